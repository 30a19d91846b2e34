// What a simulation's report plots for each kind of output, read from the data in the page.
import { expect } from "chai";
import type { Timeline } from "../../../generator/report/simulate/timeline.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const application = `import { Float, every, Long, merge, sensor, Tree, zipLatest } from "sensorloom";
import { ISM330DHCX } from "sensorloom/sensors";
const imu = sensor("imu", ISM330DHCX, { accOdr: 104, ws: 10 });
const tree = new Tree({ name: "t", features: ["a"], classes: ["low", "high"], trees: [[0]] });
const kind = zipLatest(imu.accX).classify(tree);
const spectrum = imu.accX.buffer(16, 8).spectrum();
export default merge(
  spectrum.output("spectrum", [Float]),
  spectrum.filter(() => true).output("some spectra", [Float]),
  imu.accX.buffer(8).output("window", [Float]),
  zipLatest(imu.accX, imu.accY).output("axes", [Float]),
  imu.accX.buffer(4).median().debounce(0).output("steady", Float),
  imu.var_accX.output("variance", Float),
  imu.accX.map((g) => 9.8 * g).output("own", Float),
  merge(imu.accX.output("mixed", Float), imu.temperature.output("mixed", Float)),
  every(100).output("beat", Long),
  kind.onChange().output("same", String),
  kind.debounce(50).output("later", String),
);`;

/** The plots by title, for a 50 Hz sine in a log with these times. */
function plotsFor(timeMs: (row: number) => number) {
  const rows = Array.from(
    { length: 400 },
    (_, row) => `${Math.sin((Math.PI * row) / 2)},0,20,${timeMs(row)}\n`,
  );
  const here = new Workspace({
    "app.ts": application,
    "log.csv": `accX,accY,temperature,timestamp\n${rows.join("")}`,
  });
  succeeds(
    here.sensorloom(..."simulate app.ts --data imu=log.csv --no-type-check --report r.html".split(" ")),
  );
  const { plots }: Timeline = JSON.parse(/id="data"[^>]*>(.*?)<\/script>/s.exec(here.read("r.html"))![1]);
  return Object.fromEntries(plots.map((plot) => [plot.title, plot]));
}

describe("the outputs in a simulation's report", () => {
  let plots: ReturnType<typeof plotsFor>;
  before(() => (plots = plotsFor((row) => 5 * row)));

  it("have units as far as the graph tells them", () => {
    const units = {
      spectrum: "g",
      window: "g",
      axes: "g",
      steady: "g",
      variance: "g²",
      beat: "ms",
      own: "",
      mixed: "",
    };
    for (const [title, unit] of Object.entries(units)) expect(plots[title], title).to.include({ unit });
  });

  it("show a spectrum at the log's own rate, and by bin where that is not steady", () => {
    expect(plots.spectrum).to.deep.include({ items: { count: 9, inCell: 1, step: 12.5, unit: "Hz" } });
    expect(plots["some spectra"]).to.nested.include({ "items.unit": "" });
    const uneven = plotsFor((row) => (row < 200 ? 5 * row : 10 * row - 1000));
    expect(uneven.spectrum).to.nested.include({ "items.unit": "", "items.step": 1 });
  });

  it("show a short array as lines, and a long one as a picture", () => {
    expect(plots.axes).to.have.property("lines").with.length(2);
    expect(plots.window).to.deep.include({ scale: { low: -1, high: 1, isLogarithmic: false } });
  });

  it("repeat a tree's band only where they differ from it", () => {
    expect(plots).to.include.keys("t", "later").and.not.to.include.keys("same");
  });
});
