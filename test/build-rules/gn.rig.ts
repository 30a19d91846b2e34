import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { needs } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";
import {
  behavesAsARule,
  type BuildSystem,
  count,
  exampleOutput,
  expectArmProgram,
  Project,
} from "./project.js";

const example = join(root, "examples/gn");
const toolchain = [".gn", "toolchain/BUILD.gn", "toolchain/BUILDCONFIG.gn"];

const buildFile = `import("//node_modules/sensorloom/build-rules/sensor.gni")
pw_sensor_library("light") {
  out_header = "gen/light.h"
  sources = [ "specs/light.yaml" ]
  generator_includes = [ "shared defs" ]
}
pw_sensor_library("probe") {
  out_header = "gen/probe.h"
  sources = [ "//specs/probe.yaml" ]
  generator_args = [ "-pkg acme.parts", "--language", "cpp" ]
  out_cpp = "probe-cpp"
  out_ts = "probe-ts"
  out_tokens = "probe.csv"
  out_docs = "probe-docs"
}
pw_sensor_library("legacy") {
  out_header = "gen/legacy.h"
  sources = [ "specs/legacy.yaml" ]
  inputs = [ "//node_modules/sensorloom/definitions/pw_sensor/triggers.yaml" ]
  generator = "my generator.py"
  generator_args = [ "--style terse", "-v" ]
  generator_includes = [ getenv("NO_PW_ROOT") ]
  public_deps = [ ":probe" ]
  visibility = [ ":app" ]
}
executable("app") {
  sources = [ "main.cc", "part.cc" ]
  deps = [ ":legacy", ":light" ]
}
pw_sensor_library("gauge") {
  out_c = "gauge-c"
  sources = [ "specs/gauge.yaml" ]
}
executable("c_app") {
  sources = [ "main.c" ]
  deps = [ ":gauge" ]
}
group("both") {
  deps = [ ":app", ":app(//toolchain:cortex_m4)" ]
}
group("tests") {
  testonly = true
  deps = [ "pigweed:with_pigweed" ]
}
`;

const subdirectory = `import("../node_modules/sensorloom/build-rules/sensor.gni")
config("public") {
  include_dirs = [ "public" ]
  cflags = [ "-Wpedantic", "-Werror" ]
}
group("types") {
  public_configs = [ ":public" ]
}
pw_sensor_library("constants") {
  testonly = true
  out_header = "gen/with_pigweed.h"
  sources = [ "../specs/legacy.yaml" ]
  like_pigweed = true
  public_deps = [ ":types" ]
}
executable("with_pigweed") {
  testonly = true
  sources = [ "../with_pigweed.cc" ]
  deps = [ ":constants" ]
}
`;

describe("the GN rule", () => {
  let system: BuildSystem;
  before(function () {
    needs(this, "gn", "ninja", "python3");
    const project = new Project("my project", {
      ...Object.fromEntries(toolchain.map((name) => [name, readFileSync(join(example, name), "utf8")])),
      "BUILD.gn": buildFile,
      "pigweed/BUILD.gn": subdirectory,
    });
    succeeds(project.exec("gn", "gen", "out", "--check"));
    system = {
      project,
      build: (target = "app") => project.exec("ninja", "-C", "out", "-j4", target),
      work: (output) => ({ generated: count(output, /ACTION/g), compiled: count(output, /Compiling/g) }),
      app: "out/app",
      generated: "out/gen",
    };
  });

  behavesAsARule(() => system);

  it("builds for the host and a Cortex-M4 in one run", function () {
    needs(this, "arm-none-eabi-g++");
    succeeds(system.build("both"));
    expectArmProgram(system.project.at("out/cortex_m4/app"));
  });

  it("says how to name Node", () => {
    succeeds(system.project.exec("gn", "gen", "other", '--args=sensorloom_node="no-such-node"'));
    const { status, stdout } = system.project.exec("ninja", "-C", "other", "light.check");
    expect(status).to.equal(1);
    expect(stdout).to.include("Sensorloom needs Node.js 20.19");
  });

  it("builds the example from a clone", () => {
    const workspace = new Workspace();
    succeeds(workspace.run("gn", ["gen", `--root=${example}`, "--check", workspace.dir]));
    succeeds(workspace.run("ninja"));
    expect(succeeds(workspace.run("./app"))).to.equal(exampleOutput);
    expect(succeeds(workspace.run("ninja"))).to.include("no work to do");
  });

  it("is formatted", () => {
    const files = ["build-rules/sensor.gni", "examples/gn/BUILD.gn", "examples/gn/toolchain/BUILD.gn"];
    succeeds(new Workspace().run("gn", ["format", "--dry-run", ...files.map((name) => join(root, name))]));
  });
});
