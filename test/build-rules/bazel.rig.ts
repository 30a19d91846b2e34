import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { findTool, needs } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";
import {
  behavesAsARule,
  type BuildSystem,
  count,
  exampleOutput,
  expectArmProgram,
  Project,
} from "./project.js";

const example = join(root, "examples/bazel");
const offline = "--experimental_repository_disable_download";
const quickJava = ["--host_jvm_args=-XX:TieredStopAtLevel=1", "--host_jvm_args=-XX:+UseSerialGC"];

const loads = `load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library", "cc_toolchain", "cc_toolchain_suite")
load("@sensorloom//build-rules:sensor.bzl", "pw_sensor_library")
`;

const buildFile = `${loads}
exports_files(["specs/legacy.yaml", "with_pigweed.cc"])
pw_sensor_library(
    name = "light", out_header = "gen/light.h", srcs = ["specs/light.yaml"],
    inputs = ["shared defs/optics.yaml"], generator_includes = ["shared defs"],
)
pw_sensor_library(
    name = "probe", out_header = "gen/probe.h", srcs = ["specs/probe.yaml"],
    generator_args = ["-pkg acme.parts", "--language", "cpp"],
    out_cpp = "probe-cpp", out_ts = "probe-ts", out_tokens = "probe.csv", out_docs = "probe-docs",
)
pw_sensor_library(
    name = "legacy", out_header = "gen/legacy.h", srcs = ["specs/legacy.yaml"],
    generator = "my generator.py", generator_args = ["--style terse", "-v"], deps = [":probe"],
)
cc_binary(name = "app", srcs = ["main.cc", "part.cc"], deps = [":legacy", ":light"])
pw_sensor_library(name = "gauge", out_c = "gauge-c", srcs = ["specs/gauge.yaml"])
cc_binary(name = "c_app", srcs = ["main.c"], deps = [":gauge"])
cc_library(name = "layered", srcs = ["main.cc", "part.cc"], deps = [":legacy", ":light", ":probe"])
cc_library(name = "unlayered", srcs = ["main.cc"], deps = [":legacy", ":light"])
alias(name = "with_pigweed", actual = "//pigweed:with_pigweed")
`;

const otherPackage = `${loads}
cc_library(name = "types", hdrs = ["public/pw_sensor/types.h"], includes = ["public"])
pw_sensor_library(
    name = "constants", out_header = "gen/with_pigweed.h", srcs = ["//:specs/legacy.yaml"], deps = [":types"],
    like_pigweed = True,
)
cc_binary(
    name = "with_pigweed", srcs = ["//:with_pigweed.cc"], deps = [":constants"],
    copts = ["-Wpedantic", "-Werror"], visibility = ["//visibility:public"],
)

py_binary(name = "tool", srcs = ["tool.py", "helper.py"], imports = ["."])
pw_sensor_library(
    name = "documented", out_header = "gen/documented.h", srcs = ["sensor.yaml"], generator = ":tool",
    inputs = ["@vendor//defs:units.yaml"], generator_includes = ["@vendor//"],
)
cc_library(name = "by_package_path", srcs = ["by_package_path.cc"], deps = [":documented"])
`;

const pigweedStyle = {
  "vendor/WORKSPACE": "",
  "vendor/defs/BUILD": 'exports_files(["units.yaml"])',
  "vendor/defs/units.yaml": "units:\n  furlong: { symbol: fur }\n",
  "pigweed/sensor.yaml": "deps: [defs/units.yaml]\ncompatible: { part: tape }\nsupported-buses: [spi]\n",
  "pigweed/helper.py": "import sys\nFOUND = 'furlong' in sys.stdin.read()\n",
  "pigweed/tool.py": `import sys, helper
print("#define OK %d" % (helper.FOUND and sys.argv[1:] == ["--package", "pw.sensor"]))
`,
  "pigweed/by_package_path.cc": '#include "pigweed/gen/documented.h"\nstatic_assert(OK);\n',
};

const armToolchain = () => ({
  "arm/BUILD": `${loads}load(":config.bzl", "config")
config(name = "config")
filegroup(name = "none")
cc_toolchain(
    name = "m4", toolchain_config = ":config", all_files = ":none", compiler_files = ":none",
    dwp_files = ":none", linker_files = ":none", objcopy_files = ":none", strip_files = ":none",
)
cc_toolchain_suite(name = "arm", toolchains = {"m4": ":m4"})
`,
  "arm/config.bzl": `load("@bazel_tools//tools/cpp:cc_toolchain_config_lib.bzl", "tool_path")
def _impl(ctx):
    return cc_common.create_cc_toolchain_config_info(
        ctx = ctx, toolchain_identifier = "m4", host_system_name = "", target_system_name = "", target_cpu = "m4",
        target_libc = "", compiler = "gcc", abi_version = "", abi_libc_version = "",
        cxx_builtin_include_directories = ["/"],
        tool_paths = [
            tool_path(name = name, path = "${findTool("arm-none-eabi-g++")}")
            for name in ["gcc", "ld", "ar", "cpp", "gcov", "nm", "objdump", "strip"]
        ],
    )
config = rule(implementation = _impl, provides = [CcToolchainConfigInfo])
`,
});

describe("the Bazel rule", () => {
  let system: BuildSystem;
  let bazel: ((...args: string[]) => ReturnType<Project["exec"]>) | undefined;
  let startup: string[];

  before(function () {
    needs(this, "bazel", "python3");
    // Bazel itself refuses a workspace whose path has a space.
    const project = new Project("project", {
      WORKSPACE: `${readFileSync(join(example, "WORKSPACE"), "utf8").replace('"../.."', '"node_modules/sensorloom"')}
local_repository(name = "vendor", path = "vendor")`,
      ".bazelrc": `common ${offline}\nbuild --cxxopt=-std=c++17 --incompatible_strict_action_env --subcommands`,
      BUILD: buildFile,
      "pigweed/BUILD": otherPackage,
      ...pigweedStyle,
      ...armToolchain(),
    });
    startup = [`--output_user_root=${project.path("cache")}`, "--nohome_rc", ...quickJava];
    const run = (...args: string[]) => project.exec("bazel", ...startup, "--max_idle_secs=60", ...args);
    bazel = run;
    system = {
      project,
      build: (target = "app") => run("build", "--jobs=4", `//:${target}`),
      work: (output) => ({
        generated: count(output, /^SUBCOMMAND.*Running Sensorloom/gm),
        compiled: count(output, /^SUBCOMMAND.*Compiling/gm),
      }),
      app: "bazel-bin/app",
      generated: "bazel-bin",
      listsInputs: true,
    };
  });

  // This stops the server, and removes the read-only folders among its outputs.
  after(() => bazel && succeeds(bazel("clean", "--expunge")));

  behavesAsARule(() => system);

  it("takes a py_binary, inputs from another repository, and includes by package", () => {
    succeeds(bazel!("build", "//pigweed:by_package_path"));
  });

  it("builds for a Cortex-M4", function () {
    needs(this, "arm-none-eabi-g++");
    const cross = [
      "--crosstool_top=//arm",
      "--cpu=m4",
      "--host_crosstool_top=@bazel_tools//tools/cpp:toolchain",
    ];
    succeeds(bazel!("build", ...cross, "--linkopt=--specs=nosys.specs", "//:app"));
    expectArmProgram(system.project.at("bazel-bin/app"));
  });

  it("passes Clang's layering check, and leaves the C++20 headers unparsed", function () {
    needs(this, "clang");
    const strict = [
      "--features=layering_check",
      "--features=parse_headers",
      "--process_headers_in_dependencies",
    ];
    const build = (target: string) => bazel!("build", "--repo_env=CC=clang", ...strict, target);
    succeeds(build("//:layered"));
    expect(build("//:unlayered").stderr).to.include("does not depend on a module exporting 'gen/probe.h'");
  });

  it("says how to name Node", () => {
    const { status, stderr } = bazel!("build", "--repo_env=SENSORLOOM_NODE=no-such-node", "//:light");
    expect(status).to.equal(1);
    expect(stderr).to.include("Sensorloom needs Node.js 20.19");
  });

  it("builds the example from a clone", () => {
    const { project } = system;
    const args = [...startup, "--batch", "run", offline, "--symlink_prefix=/", "//:app"];
    const printed = project.run("bazel", args, { cwd: relative(project.dir, example) });
    expect(succeeds(printed)).to.equal(exampleOutput);
  });
});

describe("the Starlark files", () => {
  it("are clean under buildifier", () => {
    const buildifier = [join(root, "node_modules/.bin/buildifier"), "-mode=check", "-lint=warn", "-r"];
    const files = ["BUILD.bazel", "MODULE.bazel", "WORKSPACE.bazel", "build-rules", "examples/bazel"];
    succeeds(
      new Workspace().run(process.execPath, [...buildifier, ...files.map((name) => join(root, name))]),
    );
  });
});
