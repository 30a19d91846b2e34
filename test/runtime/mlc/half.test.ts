import { f16round } from "@petamoriken/float16";
import { expect } from "chai";
import fc from "fast-check";
import {
  add,
  fromBits,
  largest,
  maxHalf,
  multiply,
  round,
  toNumber,
  nearestHalf,
  reciprocal,
  roundDownToHalf,
  toBits,
  truncate,
} from "../../../runtime/typescript/mlc/half.js";
import { countInput, truncateInput } from "../../../runtime/typescript/mlc/signals.js";

const inRange = fc.oneof(
  fc.double({ min: -maxHalf, max: maxHalf, noNaN: true }),
  fc
    .tuple(fc.integer({ min: -4090, max: 4090 }), fc.integer({ min: -28, max: 4 }))
    .map(([digits, power]) => digits * 2 ** power),
);

describe("the core's arithmetic", () => {
  it("differs from IEEE 754 where ST's tools do", () => {
    const on = (operation, a, b) => operation(a, b);
    expect(on(add, 0x3c00, 0x1000), "a tie").to.equal(0x3c01);
    expect(on(add, 0x3fff, 0x1600), "a carry").to.equal(0x4001);
    expect(on(add, 0x3c02, -0x1001), "a lost guard bit").to.equal(0x3c02);
    expect(on(multiply, 0x3c03, 0x3e00), "a tie").to.equal(0x3e05);
    expect([26, 52, 60, 70, 104].map(reciprocal)).to.deep.equal([0x28ed, 0x24ec, 0x2445, 0x2350, 0x20ed]);
  });

  it("agrees with its rules, worked in doubles", () => {
    const ulp = (x) => 2 ** (Math.max(Math.floor(Math.log2(Math.abs(x))), -14) - 10);
    const toStep = (x, step) => Math.sign(x) * Math.round(Math.abs(x) / step) * step;
    const nearest = (x) => Math.max(-maxHalf, Math.min(toStep(x, ulp(x)), maxHalf)) + 0;
    const sum = (a, b) => {
      const step = ulp(Math.max(Math.abs(a), Math.abs(b)));
      const exact = ((Math.trunc((64 * a) / step) + Math.trunc((64 * b) / step)) * step) / 64;
      return nearest(Math.abs(exact) >= 2048 * step ? toStep(exact, step) : exact);
    };
    const half = fc.integer({ min: -largest, max: largest });
    fc.assert(
      fc.property(half, half, (a, b) => {
        const [x, y] = [toNumber(a), toNumber(b)];
        return toNumber(add(a, b)) === sum(x, y) && toNumber(multiply(a, b)) === nearest(x * y);
      }),
      { seed: 1, numRuns: 50_000 },
    );
  });

  it("has two rules for its input", () => {
    expect(truncateInput(1.013, 1)).to.equal(0x3c0d);
    expect(countInput(-1.013, 1)).to.equal(-0x3c0e);
  });

  it("stops at the largest half, and takes NaN for 0", () => {
    expect(
      [add(largest, largest), multiply(round(-300), round(300)), truncate(Infinity), truncate(NaN)].map(
        toNumber,
      ),
    ).to.deep.equal([maxHalf, -maxHalf, maxHalf, 0]);
  });

  it("turns every half into its bits and back", () => {
    for (let bits = 0; bits < 0x10000; bits++) {
      if ((bits & 0x7c00) !== 0x7c00 && toBits(fromBits(bits)) !== bits) expect.fail(bits.toString(16));
    }
  });

  it("rounds constants as IEEE 754 does", () => {
    fc.assert(
      fc.property(inRange, (value) => Object.is(nearestHalf(value), f16round(value))),
      { seed: 1, numRuns: 5000 },
    );
  });

  it("rounds a threshold down without moving any half across it", () => {
    fc.assert(
      fc.property(inRange, fc.integer({ min: -2, max: 2 }), (threshold, offset) => {
        const rounded = roundDownToHalf(threshold);
        const neighbour = fromBits((toBits(nearestHalf(threshold)) + offset) & 0xffff);
        return f16round(rounded) === rounded && neighbour <= threshold === neighbour <= rounded;
      }),
      { seed: 1, numRuns: 5000 },
    );
  });
});
