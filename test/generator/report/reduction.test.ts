import { expect } from "chai";
import fc from "fast-check";
import { MersenneTwister } from "../../../generator/learn/training/random.js";
import { Bands } from "../../../generator/report/simulate/bands.js";
import { Envelope } from "../../../generator/report/simulate/envelope.js";
import { HeatGrid } from "../../../generator/report/simulate/heat-grid.js";
import { Marks } from "../../../generator/report/simulate/marks.js";
import { axisFor } from "../../../generator/report/train/axis.js";

function envelopeOf(values: ArrayLike<number>, limit: number) {
  const envelope = new Envelope();
  for (let time = 0; time < values.length; time++) envelope.add(time, values[time]);
  const flat = envelope.finish(limit);
  return Array.from({ length: flat.length / 2 }, (_, point) => [flat[2 * point], flat[2 * point + 1]]);
}

describe("reducing a signal", () => {
  const signals = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 300, size: "max" });

  it("keeps a short one whole", () => {
    fc.assert(
      fc.property(signals, (values) => {
        expect(envelopeOf(values, 300)).to.deep.equal([...values.entries()]);
      }),
      { seed: 1 },
    );
  });

  it("keeps only real points, and the extremes among them", () => {
    fc.assert(
      fc.property(signals, fc.integer({ min: 2, max: 50 }), (values, limit) => {
        const points = envelopeOf(values, limit);
        expect(points.length).to.be.at.most(limit);
        for (const [time, value] of points) expect(value).to.equal(values[time]);
        expect(points.map(([, value]) => value)).to.include.members([
          Math.min(...values),
          Math.max(...values),
        ]);
      }),
      { seed: 1 },
    );
  });

  it("keeps every lone peak of a long one", () => {
    const random = new MersenneTwister(1);
    const values = new Float64Array(1_000_000).map(() => random.below(100));
    const peaks = Array.from({ length: 99 }, (_, at) => [at * 10_007, at % 2 ? 1000 + at : -1000]);
    for (const [time, value] of peaks) values[time] = value;
    values[5] = NaN;
    expect(envelopeOf(values, 2000).filter(([, value]) => !(Math.abs(value) < 1000))).to.deep.equal(peaks);
  });
});

describe("reducing classes", () => {
  it("joins repeats, and lets the last one run to the end", () => {
    const bands = new Bands();
    [..."aabac"].forEach((label, time) => bands.add(time, label));
    expect(Object.fromEntries(bands.finish(9, 100))).to.deep.equal({
      a: [
        [0, 2],
        [3, 4],
      ],
      b: [[2, 3]],
      c: [[4, 9]],
    });
  });

  it("keeps a class that held for one tick in a million", () => {
    const bands = new Bands();
    for (let time = 0; time < 1e6; time++) bands.add(time, time === 654_321 ? "rare" : "ab"[time % 2]);
    const lanes = bands.finish(1e6, 500);
    expect(lanes.get("rare")).to.deep.equal([[654_321, 654_322]]);
    expect([...lanes.values()].flat().length).to.be.at.most(500);
  });

  it("copes with a clock that stands still", () => {
    const bands = new Bands();
    for (let tick = 0; tick < 50_000; tick++) bands.add(7, String(tick % 300));
    expect(bands.finish(7, 10).size).to.equal(257);
  });
});

describe("reducing marks", () => {
  it("counts every event in a bounded list, and keeps a lone one apart", () => {
    const marks = new Marks();
    for (let time = 0; time < 100_000; time++) marks.add(time * 10, "often");
    marks.add(2e6, "lone");
    expect(marks.clusters.length).to.be.at.most(2000);
    expect(marks.clusters.reduce((all, { count }) => all + count, 0)).to.equal(100_001);
    expect(marks.clusters.at(-1)).to.deep.equal({ time: 2e6, text: "lone", count: 1 });
  });
});

describe("a feature's axis", () => {
  it("has room for every value and tick", () => {
    fc.assert(
      fc.property(
        fc.float32Array({ minLength: 1, noNaN: true, noDefaultInfinity: true }),
        fc.boolean(),
        (drawn, positive) => {
          const values = positive ? drawn.map(Math.abs) : drawn;
          const { position, ticks } = axisFor(values);
          expect(ticks.length).to.be.within(1, 8);
          for (const value of [...values, ...ticks]) expect(position(value)).to.be.within(-1e-3, 1 + 1e-3);
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe("reducing arrays", () => {
  it("keeps a lone peak at its time and place, within the limit", () => {
    const grid = new HeatGrid();
    for (let time = 0; time < 3001; time++)
      grid.add(
        time,
        Array.from({ length: time < 2000 ? 100 : 600 }, (_, item) => (time === 777 && item === 90 ? -9 : 1)),
      );
    const columns = grid.finish(30_000);
    expect(columns.length * grid.rows).to.be.within(10_000, 30_000);
    const at = columns.findIndex(({ cells }) => cells.includes(-9));
    expect(777).to.be.within(columns[at - 1].timeUs + 1, columns[at].timeUs);
    expect(columns[at].cells.indexOf(-9)).to.equal(Math.floor(90 / grid.itemsInCell));
    expect(columns.at(-1)!.timeUs).to.equal(3000);
  });
});
