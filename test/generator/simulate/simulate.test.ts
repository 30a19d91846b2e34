import { expect } from "chai";
import { join } from "node:path";
import { needs } from "../../support/toolchains.js";
import { refuses, root, succeeds, Workspace } from "../../support/workspace.js";

const records = (text: string) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
const example = (name: string) => join(root, "examples", name);

const typeScript = (
  body: string,
) => `import { Double, Float, Long, merge, sensor, zipLatest } from "sensorloom";
import { IIS2DLPC, ISM330DHCX } from "sensorloom/sensors";
${body}`;

describe("simulate", () => {
  for (const name of ["autorange", "comfort"]) {
    it(`gives the ${name} example the same output and notes in both languages`, function () {
      needs(this, "c++");
      for (const flags of [[], ["--emulate", "--format", "csv"]]) {
        const [ts, cpp] = ["ts", "hpp"].map((end) =>
          new Workspace().sensorloom("simulate", example(`${name}/app.${end}`), ...flags),
        );
        expect(succeeds(ts).split("\n")).to.have.length.above(3);
        expect(cpp).to.deep.equal(ts);
      }
    });
  }

  it("prints Huxon's indented JSON by default, and each reconfiguration on standard error", () => {
    const { stdout, stderr } = new Workspace().sensorloom("simulate", example("autorange/app.ts"));
    expect(stdout).to.match(/^\{\n {4}"peak":\{\n {8}"g":1\.\d+,\n {8}"at":160\n {4}\}\n\}\n\n\{/);
    expect(stderr).to.equal(
      "acc reconfigured at 560 ms: acc_odr = 100 Hz, acc_fs = 8 g\nacc reconfigured at 1160 ms: acc_odr = 25 Hz, acc_fs = 2 g\n",
    );
  });

  it("gives CSV a column for every output, and keeps text from becoming a formula", () => {
    const workspace = new Workspace({
      "app.ts":
        typeScript(`const { accX } = sensor("acc", IIS2DLPC).simulationData({ accX: Array.from({ length: 5000 }, (_, row) => row) });
        const late = accX.buffer(5000).map(() => ({ note: '=1,"2"', none: NaN }));
        export default merge(accX.buffer(2500).map(([x]) => -x).output("x", Float), late.output("late", { note: String, none: Double }));`),
    });
    expect(succeeds(workspace.sensorloom("simulate", "app.ts", "--format", "csv"))).to.equal(
      `x,late.note,late.none\n0,,\n-2500,,\n,"'=1,""2""",\n`,
    );
  });

  describe("with --data", () => {
    const workspace = new Workspace({
      "app.ts": typeScript(`const acc = sensor("acc", IIS2DLPC, { accOdr: 25 });
        export default zipLatest(acc.accX, acc.timestamp).map(([x, at]) => {
          console.log("seen");
          if (x > 50) throw new Error("too large");
          return { x, at };
        }).named("check").output("r", { x: Float, at: Long });`),
    });
    const run = (log: string, ...flags: string[]) =>
      workspace.sensorloom(
        "simulate",
        "app.ts",
        "--format",
        "ndjson",
        "--data",
        `acc=${workspace.write("log.csv", log) && "log.csv"}`,
        ...flags,
      );

    it("reads by header, converts units and makes timestamps", () => {
      expect(records(succeeds(run("# title\nA_Y [mg];A_X [mg]\n1;250\n2;-500\n")))).to.deep.equal([
        { r: { x: 0.25, at: 0 } },
        { r: { x: -0.5, at: 40 } },
      ]);
    });

    it("clips, quantises and drops rows with --emulate", () => {
      const log = `accX,time[ms]\n${Array.from({ length: 9 }, (_, row) => `${row / 2 + 0.00001},${row * 10}\n`).join("")}`;
      const rows = records(succeeds(run(log, "--emulate"))).map(({ r }) => r);
      expect(rows.map(({ at }) => at)).to.deep.equal([0, 40, 80]);
      expect(rows[0].x).to.equal(0);
      expect(rows[2].x)
        .to.be.closeTo(8191 * 0.000244, 1e-6)
        .and.equal(rows[1].x);
    });

    it("names the file and line of a bad cell, and warns of time running backwards", () => {
      refuses(run("accX,accY\n1,2\nx,3\n"), "log.csv:3", '"x"');
      expect(run("accX,time[ms]\n1,20\n1,10\n").stderr).to.include("log.csv:3: warning: time runs backwards");
    });

    it("names the node, its line and the row of an exception, after the outputs before it", () => {
      const result = run("accX\n1\n99\n");
      refuses(result, 'app.ts:6: error: node "check" failed on the row at log.csv:3: too large');
      expect(records(result.stdout)).to.have.length(1);
    });

    it("refuses an unknown label and a malformed option, and only warns of no data", () => {
      refuses(workspace.sensorloom("simulate", "app.ts", "--data", "ac=log.csv"), 'did you mean "acc"');
      expect(workspace.sensorloom("simulate", "app.ts", "--data", "log.csv").status).to.equal(2);
      const silent = workspace.sensorloom("simulate", "app.ts");
      expect(succeeds(silent)).to.equal("");
      expect(silent.stderr).to.include('app.ts:3: warning: "acc" has no data');
    });

    it("ends quietly when its reader goes away", function () {
      needs(this, "c++", "bash");
      for (const end of ["ts", "hpp"]) {
        const command = `"${process.execPath}" "${root}dist/bin/sensorloom.cjs" simulate "${example(`autorange/app.${end}`)}"`;
        const script = `(echo accX,accY,accZ; yes 0,0,1) | ${command} --data acc=/dev/stdin --format ndjson | head -1; echo "\${PIPESTATUS[1]}"`;
        expect(workspace.run("bash", ["-c", script])).to.include({
          stdout: '{"peak":{"g":1,"at":160}}\n0\n',
          stderr: "",
        });
      }
    });
  });

  it("says what is wrong with a TypeScript file, at its line", () => {
    const failing = (text: string) =>
      new Workspace({ "app.ts": typeScript(text) }).sensorloom("simulate", "app.ts");
    refuses(failing("const x = ;"), "app.ts:3:11: error: Unexpected token");
    refuses(
      failing(`\nsensor("imu", ISM330DHCX, { accFs: 3 });`),
      "app.ts:4: error: ISM330DHCX: accFs cannot be 3",
    );
    refuses(failing("export const x = 1;"), "default export");
    refuses(failing(`export default sensor("imu", ISM330DHCX).accX;`), ".output(name, schema)");
    refuses(
      failing(
        `export default sensor("a", IIS2DLPC).simulationData({ accX: [1], timestamp: [] }).accX.output("x", Float);`,
      ),
      "app.ts:3",
      "1 values for accX, but 0",
    );
    refuses(new Workspace().sensorloom("simulate", "absent.ts"), "absent.ts", "no such file");
  });
});

describe("init and huxc create", () => {
  it("make projects that run, and replace nothing", function () {
    needs(this, "c++");
    const workspace = new Workspace();
    succeeds(workspace.sensorloom("init", "one"));
    succeeds(workspace.huxc("create", "-n", "two"));
    const ts = workspace.sensorloom("simulate", "one/app.ts", "--format", "ndjson");
    const cpp = workspace.huxc("simulate", "-n", "two", "--format", "ndjson");
    const peaks = (text: string) => records(text).map(({ peak_g }) => peak_g.toFixed(4));
    expect(peaks(succeeds(cpp)))
      .to.have.length(5)
      .and.deep.equal(peaks(succeeds(ts)));
    expect(cpp.stderr).to.include("acc_fs = 8 g");

    succeeds(workspace.sensorloom("init", "three", "--language", "cpp"));
    expect(workspace.read("three/three.hpp")).to.equal(workspace.read("huxapp_two/src_two/two.hpp"));
    workspace.write("one/app.ts", "mine");
    refuses(workspace.sensorloom("init", "one"), "exists already");
    expect(workspace.read("one/app.ts")).to.equal("mine");
    refuses(workspace.huxc("simulate", "-n", "four"), "src_four/four.hpp");
    expect(workspace.sensorloom("init", "a b").status).to.equal(2);
  });
});
