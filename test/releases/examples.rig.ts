// These builds are too slow for `npm test`, so `.ci/run releases` runs them.
import { expect } from "chai";
import { exampleOutput } from "../build-rules/project.js";
import { armTools } from "../support/qemu.js";
import { compilers, needs, strictFlags, tsxLoader, typeCheck } from "../support/toolchains.js";
import { succeeds, type Workspace } from "../support/workspace.js";
import { upgradedClone } from "./first-release.js";

describe("the first release's examples", () => {
  let clone: Workspace;
  const run = (example: string, command: string, args: string[] = [], input?: string) =>
    succeeds(clone.run(command, args, { cwd: `examples/${example}`, input }));
  const logs = { autorange: [], comfort: [], classify: ["imu=out/story.csv"], placed: ["imu=synthetic.csv"] };

  before(() => {
    clone = upgradedClone();
    run("classify", process.execPath, ["make-logs.mjs"]);
  });

  it("pass the type checker", () => {
    const applications = Object.keys(logs).map((example) => `examples/${example}/app.ts`);
    const stored = ["placement/placement.ts", "model/program.ts"];
    typeCheck(clone, "--types", "node", ...applications, "examples/placed/live.ts", ...stored);
  });

  for (const [example, data] of Object.entries(logs)) {
    for (const app of ["app.ts", "app.hpp"]) {
      it(`${example}/${app} prints what it did`, function () {
        if (app.endsWith(".hpp")) needs(this, "c++");
        const options = ["--format", "ndjson", ...data.flatMap((log) => ["--data", log])];
        const command = [clone.path("dist/bin/sensorloom.cjs"), "simulate", app, ...options];
        expect(run(example, process.execPath, command)).to.equal(clone.read(`outputs/${example}.ndjson`));
      });
    }
  }

  it("placed/live.ts runs with and without its stored placement", () => {
    for (const placement of [[], [clone.path("placement/placement.ts")]]) {
      const command = ["--import", tsxLoader, "live.ts", "synthetic.csv", ...placement];
      expect(run("placed", process.execPath, command)).to.equal(clone.read("outputs/placed.ndjson"));
    }
  });

  for (const compiler of compilers) {
    it(`placed/live.cc runs with and without its stored placement, under ${compiler}`, function () {
      needs(this, compiler);
      const log = clone.read("examples/placed/synthetic.csv");
      for (const placement of [[], ["-DPLACED", "-I../../placement"]]) {
        run("placed", compiler, ["-std=c++20", ...strictFlags, ...placement, "live.cc", "-o", "live"]);
        expect(run("placed", "./live", [], log)).to.equal(clone.read("outputs/placed.ndjson"));
      }
    });
  }

  it("firmware builds, and reads QEMU's sensor", function () {
    needs(this, "cmake", "ninja", ...armTools);
    run("firmware", "cmake", ["-G", "Ninja", "-B", "build"]);
    run("firmware", "cmake", ["--build", "build", "--target", "freezer.size"]);
    expect(run("firmware", "./run.sh", ["build/freezer.elf", "4500"])).to.equal(
      '{"freezer":{"celsius":4.5,"too_warm":true}}\n'.repeat(3),
    );
  });

  it("cmake builds and runs", function () {
    needs(this, "cmake", "make");
    run("cmake", "cmake", ["-B", "build"]);
    run("cmake", "cmake", ["--build", "build"]);
    expect(run("cmake", "build/app")).to.equal(exampleOutput);
  });

  it("gn builds and runs", function () {
    needs(this, "gn", "ninja");
    run("gn", "gn", ["gen", "out"]);
    run("gn", "ninja", ["-C", "out"]);
    expect(run("gn", "out/app")).to.equal(exampleOutput);
  });

  it("bazel builds and runs", function () {
    needs(this, "bazel");
    const startup = [`--output_user_root=${clone.dir}-bazel`, "--nohome_rc", "--batch"];
    const offline = "--experimental_repository_disable_download";
    expect(run("bazel", "bazel", [...startup, "run", offline, "//:app"])).to.equal(exampleOutput);
  });
});
