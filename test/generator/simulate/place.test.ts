import { expect } from "chai";
import fc from "fast-check";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { needs, sanitizers, strictFlags, tsxLoader } from "../../support/toolchains.js";
import { refuses, type Result, root, succeeds, Workspace } from "../../support/workspace.js";

/** Forty windows in mg, of every size of swing about a level near the threshold. Each value is a whole count. */
const log = `accX[mg],accY[mg],accZ[mg]\n${fc
  .sample(fc.tuple(fc.nat(5000), fc.integer({ min: -300, max: 300 })), {
    seed: 3,
    numRuns: 40,
    unbiased: true,
  })
  .flatMap(([swing, level], seed) => {
    const count = fc.integer({ min: -swing, max: swing });
    return fc
      .sample(fc.tuple(count, count, count), { seed, numRuns: 26, unbiased: true })
      .map(([x, y, z]) => [x, y, z + level]);
  })
  .map((counts) => counts.map((count) => Math.fround(count * Math.fround(0.000061)) * 1000).join(","))
  .join("\n")}\n`;

/** The example, with some of each application's text replaced. */
function example(edits: Record<string, [string, string][]> = {}) {
  const workspace = new Workspace({ "log.csv": log }).linkPackage();
  cpSync(join(root, "examples/placed"), workspace.dir, { recursive: true });
  for (const [file, pairs] of Object.entries(edits)) edit(workspace, file, pairs);
  return workspace;
}

function edit(workspace: Workspace, file: string, pairs: [string, string][]) {
  for (const [from, to] of pairs) {
    expect(workspace.read(file)).to.include(from);
    workspace.write(file, workspace.read(file).replace(from, to));
  }
}

const liveTypeScript = (workspace: Workspace, ...placement: string[]) =>
  workspace.run(process.execPath, ["--import", tsxLoader, "live.ts", "log.csv", ...placement]);

function liveCpp(workspace: Workspace, compiler: string, ...flags: string[]) {
  const built = workspace.run(compiler, ["-std=c++20", ...strictFlags, ...flags, "live.cc", "-o", "live"]);
  return built.status === 0 ? workspace.run("./live", [], { input: log }) : built;
}

const simulated = (workspace: Workspace, app: string) =>
  succeeds(workspace.sensorloom("simulate", app, "--data", "imu=log.csv", "--format", "ndjson"));
const bytesOf = ({ stderr }: Result) => Number(/^(\d+) bytes on the bus/.exec(stderr)![1]);

/** Holds the bytes of two runs of forty seconds, with a placement and without, to what `place` reported. */
function expectTraffic(report: string, ...runs: [placed: Result, plain?: Result]) {
  const claims = /([\d.]+) bytes\/s with this placement and ([\d.]+) bytes\/s without/.exec(report)!.slice(1);
  runs.forEach((run, at) => expect(bytesOf(run!) / 40 / Number(claims[at])).to.be.closeTo(1, 0.05));
}

describe("place", () => {
  before(function () {
    needs(this, "c++", "g++", "clang++");
  });

  it("gives the same classes in simulation, on the driver and in the sensor, in both languages", () => {
    const workspace = example();
    const classes = simulated(workspace, "app.ts");
    expect(classes.split("\n"))
      .to.have.length(41)
      .and.include.members(['{"pose":0}', '{"pose":1}', '{"pose":2}']);
    expect(simulated(workspace, "app.hpp")).to.equal(classes);

    const reports = ["app.ts", "app.hpp"].map((app) => [
      succeeds(workspace.sensorloom("place", app, "-o", ".")),
      workspace.read("imu.ucf"),
    ]);
    expect(reports[0]).to.deep.equal(reports[1]);
    expect(reports[0][0]).to.include("pose runs in the sensor").and.include("no samples are read");

    for (const [plain, placed] of [
      [liveTypeScript(workspace), liveTypeScript(workspace, "placement.ts")],
      [liveCpp(workspace, "g++", "-O2"), liveCpp(workspace, "clang++", "-DPLACED", ...sanitizers)],
    ]) {
      expect(succeeds(plain)).to.equal(classes);
      expect(succeeds(placed)).to.equal(classes);
      expect(bytesOf(placed)).to.be.below(bytesOf(plain) / 20);
      expect(bytesOf(plain)).to.be.above(40 * 26 * 14);
      expectTraffic(reports[0][0], placed, plain);
    }

    edit(workspace, "app.ts", [["threshold: 0.3", "threshold: 0.4"]]);
    edit(workspace, "app.hpp", [["0.3f", "0.4f"]]);
    expect(liveTypeScript(workspace, "placement.ts").stderr).to.include("run `sensorloom place` again");
    refuses(liveCpp(workspace, "g++", "-DPLACED", "-fsyntax-only"), "run `sensorloom place` again");
  });

  it("places a tree on filtered features, and goes on reading the samples that another node needs", () => {
    const workspace = example({
      "app.ts": [
        ["imu.p2p_accV)", 'imu.filtered({ type: "band_pass", a2: -0.41, a3: 0.2, gain: 0.9 }).abs_max_accY)'],
        ["export default zipLatest(", "const features = zipLatest("],
        [
          "\n  .classify(pose)\n  .map((name) => pose.classes.indexOf(name))",
          ";\nexport default zipLatest(features.classify(pose), imu.crossings_accX).map(([name, n]) => pose.classes.indexOf(name) + 10 * n)",
        ],
      ],
      "app.hpp": [
        ["imu.get_p2p_accV()", "imu.get_abs_max_accY<sensorloom::flow::band_pass(-0.41, 0.2, 0.9)>()"],
        [
          "HUX_DECLARE_PROCESSING(report, pose,",
          "HUX_DECLARE_CHANNEL(both, zip_latest, pose, imu.get_crossings_accX())\nHUX_DECLARE_PROCESSING(report, both,",
        ],
        ['"pose", hux_input', '"pose", hux::get<0>(hux_input) + 10 * hux::get<1>(hux_input)'],
      ],
    });
    const classes = simulated(workspace, "app.ts");
    expect(new Set(classes.match(/\d}/g)).size).to.equal(3);
    const programs = ["app.ts", "app.hpp"].map((app) => {
      expect(succeeds(workspace.sensorloom("place", app, "-o", ".")))
        .to.include("in the sensor: ")
        .and.include("samples are still read");
      return workspace.read("imu.ucf");
    });
    expect(programs[0]).to.equal(programs[1]);
    expect(simulated(workspace, "app.hpp")).to.equal(classes);
    expect(succeeds(liveTypeScript(workspace, "placement.ts"))).to.equal(classes);
    expect(succeeds(liveCpp(workspace, "g++", "-Os", "-DPLACED"))).to.equal(classes);
  });

  it("keeps the core's pace beside a source with no rate and an unused gyroscope, and refuses a faster source", () => {
    const workspace = example({
      "app.ts": [
        ['gyrOdr: "off"', "gyrOdr: 104"],
        ["export default zipLatest(", "const features = zipLatest("],
        [
          "\n  .classify(pose)\n  .map((name) =>",
          ";\nexport default zipLatest(features.classify(pose), imu.temperature).map(([name]) =>",
        ],
      ],
      "app.hpp": [
        ["gyr_odr_off", "gyr_odr_104"],
        [
          "HUX_DECLARE_PROCESSING(report, pose,",
          "HUX_DECLARE_CHANNEL(both, zip_latest, pose, imu.get_temperature())\nHUX_DECLARE_PROCESSING(report, both,",
        ],
        ["hux_input", "hux::get<0>(hux_input)"],
      ],
    });
    const [report] = ["app.ts", "app.hpp"].map((app) =>
      succeeds(workspace.sensorloom("place", app, "-o", ".")),
    );
    const plain = liveTypeScript(workspace);
    expect(succeeds(plain).split("\n")).to.have.length(41);
    for (const placed of [liveTypeScript(workspace, "placement.ts"), liveCpp(workspace, "g++", "-DPLACED")]) {
      expect(succeeds(placed)).to.equal(plain.stdout);
      expectTraffic(report, placed, plain);
    }

    edit(workspace, "app.ts", [["imu.temperature", "imu.gyrX"]]);
    edit(workspace, "app.hpp", [["get_temperature", "get_gyrX"]]);
    expect(liveTypeScript(workspace, "placement.ts").stderr).to.include("faster than its core runs");
    refuses(liveCpp(workspace, "g++", "-DPLACED", "-fsyntax-only"), "faster than its core runs");
  });

  it("keeps time for a placed tree's timestamps without reading samples", () => {
    const workspace = example({
      "app.ts": [
        ["export default zipLatest(", "const classes = zipLatest("],
        [
          "\n  .map((name) => pose.classes.indexOf(name))",
          ".onChange();\nexport default zipLatest(classes, imu.timestamp).map(([, at]) => at)",
        ],
      ],
      "app.hpp": [
        [
          "HUX_DECLARE_PROCESSING(report, pose,",
          "HUX_DECLARE_CHANNEL(changes, on_change, pose)\nHUX_DECLARE_CHANNEL(both, zip_latest, changes, imu.get_timestamp())\nHUX_DECLARE_PROCESSING(report, both,",
        ],
        ['"pose", hux_input', '"pose", hux::get<1>(hux_input)'],
      ],
    });
    const seconds = (text: string) => text.match(/\d+/g)!.map((ms) => Math.round(Number(ms) / 1000));
    const expected = seconds(simulated(workspace, "app.ts"));
    const [report] = ["app.ts", "app.hpp"].map((app) =>
      succeeds(workspace.sensorloom("place", app, "-o", ".")),
    );
    for (const placed of [liveTypeScript(workspace, "placement.ts"), liveCpp(workspace, "g++", "-DPLACED")]) {
      expect(seconds(succeeds(placed))).to.deep.equal(expected);
      expect(bytesOf(placed)).to.be.below(40 * 26);
      expectTraffic(report, placed);
    }
  });

  it("gives no class for a window that it slept through", () => {
    const workspace = example({
      "live.ts": [["nowUs += microseconds", "nowUs += microseconds + (measured === 26 ? 2e6 : 0)"]],
      "live.cc": [
        [
          "host.time_us = running.poll();",
          "host.time_us = std::max(host.time_us, running.poll() + (measured == 26 ? 2'000'000 : 0));",
        ],
      ],
    });
    const expected = simulated(workspace, "app.ts").split("\n").toSpliced(1, 2).join("\n");
    for (const app of ["app.ts", "app.hpp"]) succeeds(workspace.sensorloom("place", app, "-o", "."));
    expect(succeeds(liveTypeScript(workspace, "placement.ts"))).to.equal(expected);
    expect(succeeds(liveCpp(workspace, "g++", "-DPLACED"))).to.equal(expected);
  });

  it("never takes the empty result of a chip that has lost power for a class", () => {
    const workspace = example({
      "live.ts": [
        [
          "else imu.setSample(sample.value);",
          "else if (measured % 186 === 30) imu.powerCycle();\nelse imu.setSample({ accZ: -1 });",
        ],
      ],
      "live.cc": [
        [
          "device.set_sample(sample);",
          "if (measured % 186 == 30) device.power_cycle();\ndevice.set_sample({0, 0, -1, 0, 0, 0, 25});",
        ],
      ],
    });
    for (const app of ["app.ts", "app.hpp"]) succeeds(workspace.sensorloom("place", app, "-o", "."));
    for (const run of [liveTypeScript(workspace, "placement.ts"), liveCpp(workspace, "g++", "-DPLACED")]) {
      expect(run.stderr.match(/^imu: /gm)).to.have.length(6);
      expect(succeeds(run)).to.match(/^({"pose":1}\n){25,}$/);
    }
  });

  /** Places both applications, and leaves out the version, as the first release did. */
  function placeAsFirstRelease(workspace: Workspace) {
    for (const app of ["app.ts", "app.hpp"]) succeeds(workspace.sensorloom("place", app, "-o", "."));
    edit(workspace, "placement.ts", [["format: 2,", ""]]);
    edit(workspace, "placement.hpp", [[", /*format=*/2", ""]]);
  }

  it("runs a placement from the first release, whose fingerprints still hold", () => {
    const workspace = example();
    placeAsFirstRelease(workspace);
    expect(workspace.read("placement.ts")).to.include("0xB7691A7B");
    expect(workspace.read("placement.hpp")).to.include("0x757DD576");
    expect(succeeds(liveTypeScript(workspace, "placement.ts"))).to.equal(simulated(workspace, "app.ts"));
    succeeds(workspace.run("g++", ["-std=c++20", ...strictFlags, "-DPLACED", "-fsyntax-only", "live.cc"]));
  });

  it("runs three trees in one sensor, and refuses the first release's placement of them", () => {
    const workspace = example({
      "app.ts": [
        [
          "export default zipLatest(imu.mean_accZ, imu.p2p_accV)\n  .classify(pose)\n  .map((name) => pose.classes.indexOf(name))",
          `const on = (axis) => zipLatest(axis, imu.p2p_accV).classify(pose).map((name) => pose.classes.indexOf(name));
          export default zipLatest(on(imu.mean_accZ), on(imu.mean_accX), on(imu.mean_accY)).map(([z, x, y]) => z + 3 * x + 9 * y)`,
        ],
      ],
      "app.hpp": [
        [
          "HUX_DECLARE_PROCESSING(report, pose,",
          `HUX_DECLARE_CHANNEL(on_x, zip_latest, imu.get_mean_accX(), imu.get_p2p_accV());
          HUX_DECLARE_CHANNEL(on_y, zip_latest, imu.get_mean_accY(), imu.get_p2p_accV());
          HUX_DECLARE_DT_ENSEMBLE(x, pose_description, on_x);
          HUX_DECLARE_DT_ENSEMBLE(y, pose_description, on_y);
          HUX_DECLARE_CHANNEL(all, zip_latest, pose, x, y);
          HUX_DECLARE_PROCESSING(report, all,`,
        ],
        ["hux_input", "hux::get<0>(hux_input) + 3 * hux::get<1>(hux_input) + 9 * hux::get<2>(hux_input)"],
      ],
    });
    const classes = simulated(workspace, "app.ts");
    for (const app of ["app.ts", "app.hpp"]) succeeds(workspace.sensorloom("place", app, "-o", "."));
    expect(succeeds(liveTypeScript(workspace, "placement.ts"))).to.equal(classes);
    expect(succeeds(liveCpp(workspace, "g++", "-DPLACED"))).to.equal(classes);

    placeAsFirstRelease(workspace);
    expect(liveTypeScript(workspace, "placement.ts").stderr).to.include("0.1.0 wrote this placement");
    refuses(liveCpp(workspace, "g++", "-DPLACED", "-fsyntax-only"), "0.1.0 wrote this placement");
  });

  const reasons: [string, string, string][] = [
    ["imu.p2p_accV)", 'imu.p2p_accV.map((g) => g * 2).named("twice"))', 'its input "twice" is not a feature'],
    ["imu.p2p_accV)", 'sensor("other", LSM6DSOX).p2p_accV)', "several sensors: "],
    ["accOdr: 26", "accOdr: 208", "acc_odr is 208"],
    [
      "export default",
      "imu.reconfigure({ accFs: imu.accX.map(() => 4 as const) });\nexport default",
      "changes acc_fs",
    ],
    [
      "export default",
      "imu.reconfigure({ gyrOdr: imu.accX.map(() => 52 as const) });\nexport default",
      "changes gyr_odr",
    ],
  ];
  it("leaves every other tree on the processor, and says why", () => {
    let workspace!: Workspace;
    for (const [from, to, reason] of reasons) {
      workspace = example({ "app.ts": [[from, to]] });
      expect(succeeds(workspace.sensorloom("place", "app.ts", "-o", ".")))
        .to.include("pose runs on the processor")
        .and.include(reason);
    }
    expect(succeeds(liveTypeScript(workspace, "placement.ts")).split("\n").length).to.be.above(30);
  });
});
