// One project, and the tests that it must pass under every build system.
import { expect } from "chai";
import { readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Result, copyPackage, root, succeeds, Workspace } from "../support/workspace.js";

const optics = (name: string) =>
  `units:\n  lux: { symbol: lx }\nchannels:\n  illuminance: { name: ${name}, units: lux }\n`;

const light = (definitions: string) => `deps: [pw_sensor/units.yaml, ${definitions}]
compatible: { part: light }
supported-buses: [i2c]
channels: { illuminance: [] }
`;

const probe = (address: number) => `extends: sensors/ti/tmp105.yaml
compatible: { org: Acme, part: Probe }
device: { i2c: { addresses: [${address}] } }
`;

/**
 * Each build file makes `app` from main.cc and part.cc, and three libraries:
 * - `light`: only the required arguments, and the folder of its unlisted dependency;
 * - `probe`: every output, in the package `acme.parts`;
 * - `legacy`: as a Pigweed project writes it, with a generator of its own.
 * `c_app` is main.c, on a library that has only `out_c`.
 * `with_pigweed` is with_pigweed.cc, on a `like_pigweed` library that depends on pigweed/public/pw_sensor/types.h.
 */
const sources = {
  "specs/light.yaml": light("optics.yaml"),
  "shared defs/optics.yaml": optics("ambient light"),
  "specs/probe.yaml": probe(0x48),
  "specs/legacy.yaml": `deps: [pw_sensor/triggers.yaml]\ncompatible: { part: old }\nsupported-buses: [spi]\n`,
  "my generator.py": `import sys
print('#define LEGACY "%s %s"' % ("|".join(sys.argv[1:]), "data_ready" in sys.stdin.read()))
`,
  "main.cc": `#include <cstdio>
#include "gen/legacy.h"
#include "gen/light.h"
#include "gen/probe.h"
static_assert(acme::parts::units::kCelsius::kUnitType != 0);
int address();
int main() {
  using namespace pw::sensor::channels;
  std::printf("%s, %d, %s\\n", NameOf(kIlluminance::kMeasurementName), address(), LEGACY);
}
`,
  "part.cc": `#include <sensorloom/parts/Acme/Probe.hpp>
int address() { return hux::sensors::Acme::Probe::Part::i2c.address; }
`,
  "specs/gauge.yaml": probe(0x48).replace("Probe", "Gauge"),
  "main.c": `#include <sensorloom/parts/Acme/Gauge.h>
#include <stdio.h>
#ifdef __cplusplus
#error "This must be compiled as C."
#endif
int main(void) {
  const gauge_config config = gauge_default_config();
  printf("%d %d\\n", GAUGE_I2C_ADDRESS, gauge_supports(&config));
  return 0;
}
`,
  "pigweed/public/pw_sensor/types.h": `#pragma once
#define FROM_PIGWEED
#define PW_SENSOR_UNIT_TYPE(...) static_assert(true)
#define PW_SENSOR_TRIGGER_TYPE(Id, ...) struct Id { static constexpr unsigned kTriggerType = 7; }
`,
  "with_pigweed.cc": `#include "gen/with_pigweed.h"
static_assert(pw::sensor::triggers::kDataReady::kTriggerType == 7);
// Without like_pigweed, this name would be a namespace already.
namespace pw::sensor { struct sensors; }
int main() {}
`,
};

/** A project that has Sensorloom as npm installs it: the package's `files`, with ts-morph beside them. */
export class Project extends Workspace {
  constructor(
    readonly folder: string,
    buildFiles: Record<string, string>,
  ) {
    super();
    for (const [name, text] of Object.entries({ ...sources, ...buildFiles })) this.edit(name, text);
    copyPackage(this.at("node_modules/sensorloom"));
    symlinkSync(join(root, "node_modules/ts-morph"), this.at("node_modules/ts-morph"));
  }

  at(name: string) {
    return this.path(join(this.folder, name));
  }

  edit(name: string, text: string) {
    this.write(join(this.folder, name), text);
  }

  exec(command: string, ...args: string[]) {
    return this.run(command, args, { cwd: this.folder });
  }
}

export interface BuildSystem {
  project: Project;
  /** Builds `app`, or the target that is named. */
  build(target?: string): Result;
  /** What a build's output says that it did. */
  work(output: string): { generated: number; compiled: number };
  app: string;
  /** The folder of the generated files. */
  generated: string;
  /** Make cannot see that a command left its output alone. */
  recompilesOnTouch?: boolean;
  /** Bazel must be told every input. */
  listsInputs?: boolean;
}

export const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

export function expectArmProgram(path: string) {
  const elfMachine = readFileSync(path).readUInt16LE(18);
  expect(elfMachine).to.equal(40);
}

/** Each test leaves the project built. */
export function behavesAsARule(current: () => BuildSystem) {
  const build = (target?: string) => {
    const result = current().build(target);
    return current().work(succeeds(result) + result.stderr);
  };
  const edit = (name: string, text: string) => current().project.edit(name, text);
  const at = (name: string) => current().project.at(name);
  const printed = () => succeeds(current().project.exec(at(current().app)));
  const generated = (name: string) => readFileSync(at(join(current().generated, name)), "utf8");
  const nothing = { generated: 0, compiled: 0 };

  it("builds three libraries in parallel, and a program that runs", () => {
    expect(build()).to.deep.equal({ generated: 3, compiled: 2 });
    expect(printed()).to.equal("ambient light, 72, --style|terse|-v True\n");
  });

  it("makes the other outputs", () => {
    expect(generated("probe.csv")).to.include('"PW_SENSOR_MEASUREMENT_TYPE","ambient temperature"');
    expect(generated("probe-docs/index.md")).to.include("Probe");
    expect(generated("probe-ts/index.ts")).to.include("./parts/Probe.js");
  });

  it("does nothing the second time", () => expect(build()).to.deep.equal(nothing));

  it("regenerates when a dependency is edited", () => {
    edit("shared defs/optics.yaml", optics("daylight"));
    expect(build().generated).to.equal(1);
    expect(printed()).to.match(/^daylight,/);
  });

  it("recompiles the users of a part's header in the same build", () => {
    edit("specs/probe.yaml", probe(0x4a));
    build();
    expect(printed()).to.include(", 74,");
    expect(build()).to.deep.equal(nothing);
  });

  it("builds a C program, and recompiles it in the same build as its part", () => {
    const run = () => succeeds(current().project.exec(at(join(dirname(current().app), "c_app"))));
    expect(build("c_app")).to.deep.equal({ generated: 1, compiled: 1 });
    expect(run()).to.equal("72 1\n");
    edit("specs/gauge.yaml", probe(0x4b).replace("Probe", "Gauge"));
    build("c_app");
    expect(run()).to.equal("75 1\n");
    expect(build("c_app")).to.deep.equal(nothing);
  });

  it("regenerates when a generator is edited", () => {
    edit("my generator.py", `print('#define LEGACY "new"')\n`);
    build();
    expect(printed()).to.match(/new\n$/);
  });

  it("recompiles nothing after an edit to a comment, where the build tool can tell", () => {
    edit("shared defs/optics.yaml", `# A comment.\n${optics("daylight")}`);
    expect(build()).to.deep.equal({ generated: 1, compiled: current().recompilesOnTouch ? 1 : 0 });
    expect(build()).to.deep.equal(nothing);
  });

  it("settles after a dependency is renamed, or says that it is not listed", () => {
    renameSync(at("shared defs/optics.yaml"), at("shared defs/vision.yaml"));
    edit("specs/light.yaml", light("vision.yaml"));
    if (current().listsInputs) {
      edit("shared defs/optics.yaml", optics("daylight"));
      expect(current().build().stderr).to.include('cannot find "vision.yaml"');
    } else {
      expect(build().generated).to.equal(1);
      expect(build()).to.deep.equal(nothing);
    }
    edit("shared defs/optics.yaml", optics("daylight"));
    edit("specs/light.yaml", light("optics.yaml"));
    build();
  });

  it("makes a deleted header again", () => {
    rmSync(at(join(current().generated, "gen/light.h")));
    build();
    expect(generated("gen/light.h")).to.include("daylight");
  });

  it("fails the build and the check with the spec's file and line", () => {
    build("light.check");
    edit("specs/light.yaml", light("optics.yaml").replace("illuminance", "iluminance"));
    for (const target of [undefined, "light.check"]) {
      const { status, stdout, stderr } = current().build(target);
      expect(status).not.to.equal(0);
      expect(stdout + stderr).to.match(/specs\/light\.yaml:4:13: error: unknown channel "iluminance"/);
    }
    edit("specs/light.yaml", light("optics.yaml"));
    build();
  });

  it("leaves pw_sensor/types.h to Pigweed where there is one, and can add no name to Pigweed's", () => {
    expect(build("with_pigweed").compiled).to.equal(1);
  });
}

/** What each example prints. */
export const exampleOutput = "ambient light in lx\n";
