import { expect } from "chai";
import {
  Double,
  Float,
  Integer,
  Long,
  merge,
  NodeError,
  replay,
  type Run,
  sensor,
  Tree,
  zipLatest,
} from "sensorloom";
import { logFile } from "sensorloom/node";
import { HTS221, IIS2DLPC, ISM330DHCX } from "sensorloom/sensors";
import { Workspace } from "../../support/workspace.js";

const air = (temperature: number[]) => sensor("air", HTS221).simulationData({ temperature });
const valuesOf = async <T>(run: Run<T>) => (await run.toArray()).map(({ value }) => value);
const failureOf = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.fail("it succeeded"),
    (error: Error) => error,
  );

describe("replay", () => {
  it("gives outputs by callback and by iteration, and starts each run afresh", async () => {
    const application = air([1, 2, 3])
      .temperature.scan(0, (sum, value) => sum + value)
      .output("sum", Float);
    const seen: number[] = [];
    await replay(application).forEach(async ({ value }) => seen.push(await Promise.resolve(value)));
    for await (const { value } of replay(application)) seen.push(value);
    expect(seen).to.deep.equal([1, 3, 6, 1, 3, 6]);
  });

  it("stops when asked, and cannot be consumed twice", async () => {
    const run = replay(air([1, 2, 3]).temperature.output("t", Float));
    const seen: number[] = [];
    await run.forEach(({ value }) => seen.push(value) === 2 && run.stop());
    expect(seen).to.deep.equal([1, 2]);
    expect((await failureOf(run.toArray())).message).to.include("consumed already");
  });

  it("names the node and the row of an exception, after the outputs that came before", async () => {
    const cause = new Error("too hot");
    const checked = air([1, 2, 99]).temperature.map((value) => {
      if (value > 50) throw cause;
      return value;
    });
    const seen: number[] = [];
    const error = await failureOf(
      replay(checked.named("check").output("t", Float)).forEach(({ value }) => seen.push(value)),
    );
    expect(seen).to.deep.equal([1, 2]);
    expect(error).to.be.instanceOf(NodeError).and.include({ node: "check", sensor: "air", row: 3, cause });
    expect(error.message).to.match(
      /^node "check" \(.*replay.test.ts:\d+\) failed on row 3 of "air": too hot$/,
    );
  });

  it("passes state on by value, as C++ does", async () => {
    const states = air([1, 1, 2]).temperature.stateful(
      () => ({ seen: [0] }),
      (state, value) => ((state.seen[0] = value), state),
    );
    const pairs = states
      .onChange()
      .buffer(2)
      .map(([first, second]) => first.seen[0] * 10 + second.seen[0]);
    expect(await valuesOf(replay(pairs.output("pair", Integer)))).to.deep.equal([12]);
  });

  it("shares no state of any class between runs, or with what it emitted", async () => {
    class Tally {
      readonly seen = new Set<number>();
      readonly counts = new Map([["rows", [0]]]);
      add(value: number) {
        this.seen.add(value);
        this.counts.get("rows")![0]++;
        return this;
      }
    }
    const application = air([5, 5, 6])
      .temperature.scan(new Tally(), (tally, value) => tally.add(value))
      .buffer(3)
      .map((tallies) => tallies.map(({ seen, counts }) => 10 * seen.size + counts.get("rows")![0]))
      .output("tallies", [Integer]);
    for (let run = 0; run < 2; run++)
      expect(await valuesOf(replay(application))).to.deep.equal([[11, 12, 23]]);
  });

  it("says so where code may not be made from strings", () => {
    const script = `import { every, replay } from "sensorloom";
      await replay(every(1).output("at", "Long")).toArray();`;
    const workspace = new Workspace({ "app.js": script }).linkPackage();
    const { stderr } = workspace.run(process.execPath, ["--disallow-code-generation-from-strings", "app.js"]);
    expect(stderr).to.include("EvalError: Sensorloom compiles an application with `new Function`");
  });

  it("interleaves long tables and logs across their batches", async () => {
    const count = 10_000;
    const workspace = new Workspace({
      "b.csv": `temperature,time[ms]\n${Array.from({ length: count }, (_, row) => `1,${3 * row}\n`).join("")}`,
    });
    const a = sensor("a", HTS221).simulationData({
      timestamp: Array.from({ length: count }, (_, row) => 2 * row),
    });
    const b = sensor("b", HTS221).simulationData("ignored.csv");
    const run = replay(merge(a.timestamp, b.timestamp).output("at", Long), {
      data: { b: logFile(workspace.path("b.csv")) },
    });
    const times = await valuesOf(run);
    expect(times)
      .to.have.length(2 * count)
      .and.deep.equal(times.toSorted((x, y) => x - y));
  });

  it("makes timestamps from the configured rate", async () => {
    const acc = sensor("acc", IIS2DLPC, { accOdr: 25 }).simulationData({ accX: [0, 0, 0] });
    expect(await valuesOf(replay(acc.timestamp.output("at", Long)))).to.deep.equal([0, 40, 80]);
  });

  it("restarts a window when its length or a rate changes, but not for a range", async () => {
    const meansWith = (configure: (imu: ReturnType<typeof make>) => unknown) => {
      const imu = make();
      configure(imu);
      return valuesOf(replay(imu.max_accX.output("max", Double)));
    };
    const make = () => sensor("imu", ISM330DHCX, { ws: 2 }).simulationData({ accX: [1, 2, 3, 4, 5, 6, 7] });
    expect(
      await meansWith((imu) => imu.reconfigure({ accFs: imu.accX.map((x) => (x < 3 ? 2 : 16)) })),
    ).to.deep.equal([2, 4, 6]);
    expect(
      await meansWith((imu) => imu.reconfigure({ accOdr: imu.accX.map((x) => (x < 3 ? 104 : 26)) })),
    ).to.deep.equal([2, 5, 7]);
    expect(
      await meansWith((imu) => imu.reconfigure({ ws: imu.accX.map((x) => (x < 3 ? 2 : 3)) })),
    ).to.deep.equal([2, 6]);
  });

  it("skips a configuration that the part does not allow, if told where to report it", async () => {
    const imu = sensor("imu", ISM330DHCX).simulationData({ accX: [3, 4] });
    imu.reconfigure({ accFs: imu.accX.map((x) => x as 4) });
    const application = imu.accX.output("x", Float);
    const notes: unknown[] = [];
    await replay(application, {
      onError: ({ message }) => notes.push(message),
      onReconfigure: ({ changes }) => notes.push(changes),
    }).toArray();
    expect(notes).to.deep.equal(["ISM330DHCX: accFs cannot be 3; it takes 2, 4, 8, 16", { accFs: 4 }]);
    expect((await failureOf(replay(application).toArray())).message).to.include("cannot be 3");
  });

  it("refuses at run time what JavaScript's lack of types lets through", async () => {
    const { temperature, humidity } = air([1]);
    const tree = new Tree({ name: "t", features: ["a"], classes: ["c"], trees: [[0]] });
    expect(() => replay(temperature as never)).to.throw(".output(name, schema)");
    expect(() => zipLatest(temperature, undefined as never)).to.throw("must be a stream");
    expect(() => temperature.buffer(0)).to.throw("whole number from 1");
    expect(() => zipLatest(temperature, humidity).classify(tree as never)).to.throw(
      "takes 1 features, not 2",
    );
    expect(() => replay(merge(temperature, air([1]).humidity).output("x", Float))).to.throw(
      'two sensors have the label "air"',
    );
    expect(() => replay(temperature.output("t", Float), { data: { aire: {} } })).to.throw('no sensor "aire"');
    expect((await failureOf(replay(humidity.output("h", Float)).toArray())).message).to.include(
      "no column for humidity",
    );
    expect((await failureOf(replay(temperature.output("t", String as never)).toArray())).message).to.include(
      "type string",
    );
  });

  it("refuses merges that would multiply without end", async () => {
    let stream = air([1]).temperature;
    for (let level = 0; level < 40; level++) stream = merge(stream, stream);
    expect((await failureOf(replay(stream.output("t", Float)).toArray())).message).to.include(
      "more than 1024 values",
    );
  });
});
