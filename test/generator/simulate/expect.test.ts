import { expect } from "chai";
import { needs } from "../../support/toolchains.js";
import { refuses, succeeds, Workspace } from "../../support/workspace.js";

describe("simulate --expect", () => {
  const workspace = new Workspace({
    "log.csv": "accX,time[ms]\n1,0\n2,10\n3,20\n",
    "app.ts": `import { Double, Float, Long, merge, sensor } from "sensorloom";
      import { IIS2DLPC } from "sensorloom/sensors";
      const { accX } = sensor("acc", IIS2DLPC).simulationData("log.csv");
      const all = accX.map((x) => ({ note: '={"a",\\n}', none: NaN, big: 2n ** 60n + 1n, list: [x, -x], yes: true, empty: "" }));
      export default merge(
        accX.output("x", Float),
        all.output("all", { note: String, none: Double, big: Long, list: [Float], yes: Boolean, empty: String }));`,
  });
  const run = (...flags: string[]) => workspace.sensorloom("simulate", "app.ts", "--no-type-check", ...flags);
  const against = (text: string | Uint8Array, ...flags: string[]) => {
    workspace.write("expected", text);
    return run("--expect", "expected", ...flags);
  };
  let lines: string;
  before(() => (lines = succeeds(run("--format", "ndjson"))));

  for (const format of ["json", "ndjson", "csv"]) {
    it(`takes what ${format} printed, and notices one changed digit`, () => {
      const recorded = succeeds(run("--format", format));
      succeeds(against(recorded));
      refuses(
        against(recorded.replace("846977", "846976")),
        "output 2 differs",
        "all.big is 1152921504606846977",
      );
    });
  }

  it("takes a file that PowerShell saved", () => {
    succeeds(against(Buffer.from(`\uFEFF${lines.replaceAll("\n", "\r\n")}\r\n`, "utf16le")));
  });

  it("takes CSV that a spreadsheet saved with its own separator and decimal commas", () => {
    workspace.write("one.csv", "accX\n1.5\n");
    const csv = succeeds(run("--data", "acc=one.csv", "--format", "csv"));
    const saved = `sep=;\n${csv.replace(/"(?:[^"]|"")*"|,/g, (text) => (text === "," ? ";" : text))}`;
    succeeds(against(saved.replaceAll("1.5", "1,5"), "--data", "acc=one.csv"));
    refuses(against(saved.replace("1.5", "1,6"), "--data", "acc=one.csv"), "x is 1.5, but 1.6 was expected");
  });

  it("says so if the records are wrapped in an array", () => {
    refuses(against(`[\n${lines}]`), "expected:1: error: this is a JSON array");
  });

  it("names the line, the node and the row of the first difference, and allows a tolerance", () => {
    const changed = lines.replace('"x":2', '"x":2.1').replace('"x":3', '"x":3.1');
    refuses(
      against(changed, "--tolerance", "0.09"),
      'expected:3: error: output 3 differs, from node "x" on the row at log.csv:3: x is 2, but 2.1 was expected',
      "app.ts:6",
    );
    succeeds(against(changed, "--tolerance", "0.1"));
    expect(run("--tolerance", "1").status).to.equal(2);
    expect(against(lines, "--tolerance", "-1").status).to.equal(2);
  });

  it("fails on too few outputs, too many, another name or a broken file", () => {
    refuses(against(`${lines}{"x":4}\n`), "expected:7: error: output 7 is missing");
    refuses(against(""), "output 1 differs", "this file ends after 0");
    refuses(against(lines.replace('"x"', '"y"')), "it has x = 1, where y was expected");
    refuses(against(lines.slice(0, -4)), "expected:6: error: this record does not end");
    refuses(run("--expect", "absent"), "absent", "no such file");
  });

  it("names the node that made the value in C++ too, on a timer's tick", function () {
    needs(this, "c++");
    workspace.write(
      "app.hpp",
      `#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>
      HUX_DECLARE_SENSOR(acc, hux::sensors::STMicroelectronics::IIS2DLPC)
      HUX_DECLARE_TIMER(beat, 10)
      HUX_DECLARE_PROCESSING(first, acc.get_accX(), { HUX_DECLARE_OUTPUT_VALUE(v, Float, "v", hux_input) return v; })
      HUX_DECLARE_PROCESSING(second, beat, { HUX_DECLARE_OUTPUT_VALUE(v, Float, "v", hux_input) return v; })
      HUX_DECLARE_CHANNEL(both, merge, first, second)
      HUX_REGISTER_OUTPUT(both)`,
    );
    workspace.write("expected", "v\n1\n2\n10\n3\n21\n");
    refuses(
      workspace.sensorloom("simulate", "app.hpp", "--data", "acc=log.csv", "--expect", "expected"),
      'expected:6: error: output 5 differs, from node "second" on tick 2 of "beat": v is 20',
    );
  });
});
