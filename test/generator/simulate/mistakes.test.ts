import { expect } from "chai";
import { readdirSync, statSync } from "node:fs";
import { compilers, needs } from "../../support/toolchains.js";
import { refuses, root, succeeds, Workspace } from "../../support/workspace.js";

const log = "accX,time[ms]\n3,0\n1,10\n2,20\n6,30\n";

function simulate(
  workspace: Workspace,
  file: string,
  flags: string[] = [],
  env: Record<string, string> = {},
) {
  const command = ["simulate", file, "--data", "acc=log.csv", "--format", "ndjson", ...flags];
  return workspace.run(process.execPath, [`${root}dist/bin/sensorloom.cjs`, ...command], { env });
}

const warningsOf = ({ stderr }: { stderr: string }) => stderr.match(/^\S.*warning: .*/gm) ?? [];

function expectWarnings(result: { stderr: string }, ...patterns: RegExp[]) {
  expect(warningsOf(result), result.stderr).to.have.length(patterns.length);
  patterns.forEach((pattern, at) => expect(warningsOf(result)[at]).to.match(pattern));
}

describe("simulate, on mistakes in TypeScript", () => {
  /** The body starts on line 4. */
  const application = (body: string, config = "{ accOdr: 100 }") =>
    `import { every, Float, merge, sensor } from "sensorloom";
    import { IIS2DLPC } from "sensorloom/sensors";
    const acc = sensor("acc", IIS2DLPC, ${config});
    ${body}`;
  const run = (text: string, rows = log, ...flags: string[]) =>
    simulate(new Workspace({ "app.ts": text, "log.csv": rows }), "app.ts", ["--no-type-check", ...flags]);

  it("warns of type errors on every run, checks again after an import changes, and can fail on them", () => {
    const workspace = new Workspace({
      "log.csv": log,
      "gain.ts": "export const gain = { level: 2 };",
      "app.ts": application(`import { gain } from "./gain.js";
        import { basename } from "node:path";
        if (process.env["NEVER_SET"]) console.log(basename(import.meta.url));
        export default acc.accX.map((x) => x * (gain.levle ?? 1)).output("v", Float);`),
    });
    const env = { SENSORLOOM_CACHE: workspace.path("cache") };
    const check = (...flags: string[]) => simulate(workspace, "app.ts", flags, env);
    const keptAt = () =>
      readdirSync(workspace.path("cache/types")).map(
        (name) => statSync(workspace.path(`cache/types/${name}`)).mtimeMs,
      );

    const first = check();
    expect(succeeds(first)).to.match(/^\{"v":3\}\n/);
    expectWarnings(first, /^app.ts:7:\d+: warning: type error: .*'levle'/);
    const kept = keptAt();
    expect(check()).to.deep.equal(first);
    expect(keptAt()).to.have.length(1).and.deep.equal(kept);
    refuses(check("--strict"), "levle", "--strict allows no warnings, and there is 1");
    expect(check("--strict", "--no-type-check")).to.include({ status: 0, stderr: "" });
    workspace.write("gain.ts", "export const gain = { levle: 2 };");
    expect(check("--strict")).to.include({ status: 0, stderr: "" });
  });

  it("says why each silent output never emitted", () => {
    const result = run(
      application(`export default merge(
        acc.accX.buffer(60).named("minute").mean().output("a", Float),
        acc.accX.filter((x) => x > 9).named("large").output("b", Float),
        every(500).output("c", Float),
        acc.accX.debounce(15).output("d", Float),
        acc.accX.output("e", Float));`),
    );
    succeeds(result);
    expectWarnings(
      result,
      /^app.ts:5: .*"a" never emitted: the buffer "minute" needs 60 values, and got 4$/,
      /^app.ts:6: .*"b" never emitted: "large" got 4 values, and passed none on$/,
      /^app.ts:7: .*"c" never emitted: the timer .* first ticks after 500 ms/,
      /^app.ts:8: .*"d" never emitted: no value held long enough/,
    );
  });

  it("warns of a source that is off, unless a configurator turns it on", () => {
    const off = (body: string) =>
      run(application(`${body} export default acc.accX.output("v", Float);`, '{ accOdr: "off" }'));
    expectWarnings(off(""), /^app.ts:3: .*accX of "acc", which is off/);
    expectWarnings(off("acc.reconfigure({ accOdr: every(10).map(() => 100) });"));
  });

  it("warns of an output or a configurator that was left out", () => {
    const result = run(
      application(`acc.accX.output("forgotten", Float);
        acc.accX.map(() => 8).named("range");
        export default acc.accX.output("v", Float);`),
    );
    expectWarnings(
      result,
      /^app.ts:4: .*"forgotten" never runs/,
      /^app.ts:5: .*"range" never runs.*configurator/,
    );
  });

  it("warns when a log's rate would move a filter's cutoff", () => {
    const text = application('export default acc.accX.lowPass(5).output("v", Float);');
    const every = (ms: number) =>
      `accX,time[ms]\n${Array.from({ length: 40 }, (_, row) => `1,${row * ms}\n`).join("")}`;
    expectWarnings(run(text, every(10)));
    expectWarnings(run(text, every(40)), /^app.ts:4: .*configured 100 Hz, but its rows come at about 25 Hz/);
  });

  it("warns of an output that is always NaN, but not of one that is NaN at first", () => {
    const result = run(
      application(`export default acc.accX.buffer(2)
        .map((pair) => ({ past: pair[2] * 2, root: Math.sqrt(pair[1] - 2) }))
        .output("v", { past: Float, root: Float });`),
    );
    expectWarnings(result, /^app.ts:6: .*"v.past" was NaN all 2 times/);
  });

  it("warns once of state that cannot be copied", () => {
    const result = run(
      application(`class Tally { #count = 0; add() { this.#count++; return this; } get count() { return this.#count; } }
        export default acc.accX.stateful(() => new Tally(), (tally) => tally.add()).map(({ count }) => count).output("v", Float);`),
    );
    succeeds(result);
    expectWarnings(result, /^app.ts:5: .*class Tally.*clone\(\)/);
  });
});

for (const CXX of compilers) {
  describe(`simulate, on mistakes in C++, with ${CXX}`, () => {
    before(function () {
      needs(this, CXX);
    });

    /** The body starts on line 4. */
    const workspaceFor = (body: string) =>
      new Workspace({
        "log.csv": log,
        "app.hpp": `#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>
          namespace part = hux::sensors::STMicroelectronics::IIS2DLPC;
          HUX_DECLARE_SENSOR(acc, part)
          ${body}`,
      });

    it("shows warnings on a cached run too, and stops at an index past a buffer or an array", () => {
      const workspace =
        workspaceFor(`HUX_DECLARE_PROCESSING(total, acc.get_accX(), { float sum; sum += hux_input; return sum; })
        HUX_DECLARE_PROCESSING(range, acc.get_accX(), { return part::configs::acc_fs_8; })
        auto widen = HUX_SENSOR_CONFIGURATOR_BUILDER(part).add_ACC_FS_cfg_chan(range).finalize();
        HUX_DECLARE_CHANNEL(pair, buffer<2>, acc.get_accX())
        HUX_DECLARE_PROCESSING(picked, pair, { return hux_input[0] < 0 ? hux_input[int(hux_input[1])] : 0; })
        HUX_DECLARE_PROCESSING(looked_up, acc.get_accX(), { const float table[] = {1, 2}; return hux_input > 9 ? table[int(hux_input)] : 0; })
        HUX_DECLARE_CHANNEL(minute, buffer<60>, total)
        HUX_DECLARE_CHANNEL(both, merge, picked, looked_up)
        HUX_REPORT("v", Float, both)
        HUX_REPORT("all", Array::Float, minute)`);
      const run = () => simulate(workspace, "app.hpp", [], { CXX });
      const first = run();
      succeeds(first);
      expectWarnings(
        first,
        /^app.hpp:4:\d+: .*'sum' .*uninitialized/,
        /^app.hpp:5: .*"range" chooses acc_fs is never registered/,
        /^app.hpp:10: .*"all" never emitted: the buffer "minute" needs 60 values, and got 4/,
      );
      expect(run()).to.deep.equal(first);
      workspace.write("log.csv", "accX\n-1\n2\n");
      refuses(run(), 'node "picked" failed on the row at log.csv:3: an index is');
      workspace.write("log.csv", "accX\n10\n");
      refuses(run(), 'node "looked_up" failed on the row at log.csv:2: an index is');
    });

    it("explains a label that the C library has taken", () => {
      const workspace = workspaceFor("HUX_DECLARE_PROCESSING(time, acc.get_accX(), { return 1; })");
      refuses(
        simulate(workspace, "app.hpp", [], { CXX }),
        "app.hpp:4:",
        'the label "time" is already a name',
      );
    });
  });
}
