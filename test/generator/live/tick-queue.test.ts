import { expect } from "chai";
import fc from "fast-check";
import { type Tick, TickQueue } from "../../../generator/live/tick-queue.js";
import { interleave, type Ticks } from "../../../runtime/typescript/flow/ticks.js";

function listed({ sensors, rows, starts }: Ticks) {
  const next = [...starts];
  return [...sensors].map((ticker) => {
    const { timeUs, columns } = rows[ticker];
    const row = next[ticker]++;
    return { ticker, timeUs: timeUs[row], values: columns.map((column) => column[row]) };
  });
}

describe("the queue of a live run", () => {
  const widths = [1, 1, 1];

  it("gives the ticks that a replay of its rows gives, however late the rows come", () => {
    const event = fc.record({ ticker: fc.nat(2), step: fc.nat(4), age: fc.nat(9), releases: fc.boolean() });
    const periods = fc.array(fc.integer({ min: 1, max: 7 }), { maxLength: 2 });
    const property = fc.property(
      fc.array(event, { minLength: 1, size: "medium" }),
      periods,
      (events, periodsUs) => {
        const queue = new TickQueue(widths, periodsUs);
        const ticks: Tick[] = [];
        let nowUs = 100;
        events.forEach(({ ticker, step, age, releases }, index) => {
          nowUs += step;
          if (releases) ticks.push(...listed(queue.packed(queue.release(nowUs - 3))));
          queue.add({ ticker, timeUs: nowUs - age, values: [index] });
        });
        expect(queue.isPastEnd).to.equal(false);
        ticks.push(...listed(queue.packed(queue.release(queue.endUs))));

        const rows = ticks.filter(({ ticker }) => ticker < widths.length);
        expect(rows).to.have.length(events.length);
        const logs = new TickQueue(widths, []).packed(rows).rows.map((log) => [log]);
        const timers = periodsUs.map((periodUs) => ({ periodUs }));
        const replayed: Tick[] = [];
        for (const batch of interleave(logs, timers)) replayed.push(...listed(batch));
        expect(ticks).to.deep.equal(replayed);
      },
    );
    fc.assert(property, { seed: 14, numRuns: 200 });
  });

  it("keeps the time of a row that comes late, unless a later tick has run", () => {
    const queue = new TickQueue(widths, [10]);
    const add = (ticker: number, timeUs: number) => queue.add({ ticker, timeUs, values: [0] });
    const release = (untilUs: number) =>
      queue.release(untilUs).map(({ ticker, timeUs }) => `${ticker}@${timeUs}`);
    add(1, 105);
    add(0, 100);
    expect(release(115)).to.deep.equal(["0@100", "1@105", "3@110"]);
    expect(queue.isPastEnd).to.equal(true);
    add(0, 108);
    add(1, 112);
    expect(release(119)).to.deep.equal(["0@111", "1@112"]);
  });
});
