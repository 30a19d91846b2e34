import { expect } from "chai";
import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { needs } from "../../support/toolchains.js";
import { refuses, root, succeeds, Workspace } from "../../support/workspace.js";

const command = join(root, "dist/bin/sensorloom.cjs");
const units = (symbol: string) => `units:\n  lux: { symbol: ${symbol} }\n`;
const spec = (dependency: string) =>
  `deps: ["${dependency}"]\ncompatible: { part: light }\nsupported-buses: [i2c]\n`;

describe("generate --depfile", () => {
  const odd = "a b#c$d:e.yaml";
  const buildFiles = {
    make: ["Makefile", `out.h:\n\t"${process.execPath}" "${command}" $$ARGS\n-include out.d\n`],
    ninja: [
      "build.ninja",
      `rule r\n  command = "${process.execPath}" "${command}" $$ARGS\n  depfile = out.d\nbuild out.h: r\n`,
    ],
  };

  for (const [tool, [name, text]] of Object.entries(buildFiles)) {
    it(`lets ${tool} follow a dependency with an odd name`, function () {
      needs(this, tool);
      const workspace = new Workspace({ [name]: text, "light.yaml": spec(odd), [odd]: units("first") });
      const env = { ARGS: "generate light.yaml --header out.h --depfile out.d" };
      const build = () => succeeds(workspace.run(tool, [], { env }));
      build();
      expect(build()).to.match(/up to date|no work to do/);
      workspace.write(odd, units("second"));
      build();
      expect(workspace.read("out.h")).to.include('"second"');
      rmSync(workspace.path(odd));
      workspace.write("light.yaml", spec("pw_sensor/units.yaml"));
      build();
      expect(workspace.read("out.h")).to.include('"Hz"');
    });
  }

  it("is not written by a run that fails", () => {
    const workspace = new Workspace({ "light.yaml": spec("units.yaml"), "units.yaml": units("lx") });
    const generator = `"${process.execPath}" -e process.exit(3)`;
    const args = [
      "generate",
      "light.yaml",
      "--header=a.h",
      "--depfile=a.d",
      "--tokens=a.csv",
      "-g",
      generator,
    ];
    refuses(workspace.sensorloom(...args), "exit code 3");
    expect(readdirSync(workspace.dir)).to.have.members(["light.yaml", "units.yaml"]);
  });
});

describe("generate's output", () => {
  const specs = ["ti/tmp105", "st/hts221"].map((name) => join(root, `definitions/sensors/${name}.yaml`));
  const outputs = (folder: string) =>
    ["header", "cpp", "ts", "tokens", "docs", "stamp"].map((kind) => `--${kind}=${folder}/${kind}`);

  it("is the same in any folder and order, so that --check can compare it", () => {
    const workspace = new Workspace();
    succeeds(workspace.sensorloom("generate", ...specs, ...outputs("first")));
    renameSync(workspace.path("first"), workspace.path("second"));
    const check = ["generate", "--check", ...outputs(workspace.path("second")), ...specs.toReversed()];
    succeeds(workspace.sensorloom(...check));
    workspace.write("second/docs/index.md", "edited");
    refuses(workspace.sensorloom(...check), "index.md: error: this file is missing or out of date");
    expect(workspace.read("second/docs/index.md")).to.equal("edited");
  });
});

describe("generate --watch", () => {
  let workspace: Workspace;
  let watcher: ChildProcess;
  let said: string;

  async function until(text: string) {
    for (const deadline = Date.now() + 30_000; !said.includes(text); await sleep(10))
      expect(Date.now(), `waiting for "${text}" after:\n${said}`).to.be.below(deadline);
    const all = said;
    said = "";
    return all;
  }

  async function headerHas(symbol: string) {
    await until("wrote out.h\nwatching 2 files");
    expect(workspace.read("out.h")).to.include(`"${symbol}"`);
  }

  function start(files: Record<string, string>) {
    workspace = new Workspace(files);
    said = "";
    const args = [command, "generate", "light.yaml", "--header", "out.h", "--watch"];
    watcher = spawn(process.execPath, args, { cwd: workspace.dir });
    watcher.stderr!.on("data", (chunk) => (said += chunk));
  }

  afterEach(() => watcher.kill());

  it("follows a dependency through saves by rename, and through a replaced folder", async () => {
    start({ "light.yaml": spec("defs/units.yaml"), "defs/units.yaml": units("first") });
    await headerHas("first");
    for (const symbol of ["second", "third"]) {
      renameSync(workspace.write("defs/draft", units(symbol)), workspace.path("defs/units.yaml"));
      await headerHas(symbol);
    }
    rmSync(workspace.path("defs"), { recursive: true });
    await until('cannot find "defs/units.yaml"');
    workspace.write("defs/units.yaml", units("fourth"));
    await headerHas("fourth");
  });

  it("keeps the last good output while the input is broken, and picks up a new dependency", async () => {
    start({ "light.yaml": spec("a.yaml"), "a.yaml": units("first"), "b.yaml": units("second") });
    await headerHas("first");
    workspace.write("a.yaml", "units: [");
    expect(await until("watching for a fix")).to.match(/a\.yaml:1:\d+: error/);
    expect(workspace.read("out.h")).to.include('"first"');
    workspace.write("light.yaml", spec("b.yaml"));
    await headerHas("second");
    workspace.write("b.yaml", units("third"));
    await headerHas("third");
  });

  it("starts on broken input, and tells a problem once", async () => {
    start({ "light.yaml": spec("later.yaml") });
    await until("watching for a fix");
    await sleep(1200);
    expect(said).to.equal("");
    expect(existsSync(workspace.path("out.h"))).to.equal(false);
    workspace.write("later.yaml", units("first"));
    await headerHas("first");
  });
});
