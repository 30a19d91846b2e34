import { f16round } from "@petamoriken/float16";
import { expect } from "chai";
import fc from "fast-check";
import {
  add,
  fromBits,
  maxHalf,
  multiply,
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
    const on = (operation, a, b) => toBits(operation(fromBits(a), fromBits(b)));
    expect(on(add, 0x3c00, 0x1000), "a tie").to.equal(0x3c01);
    expect(on(add, 0x3fff, 0x1600), "a carry").to.equal(0x4001);
    expect(on(add, 0x3c02, 0x9001), "a lost guard bit").to.equal(0x3c02);
    expect(on(multiply, 0x3c03, 0x3e00), "a tie").to.equal(0x3e05);
    expect([26, 52, 60, 70, 104].map(reciprocal).map(toBits)).to.deep.equal([
      0x28ed, 0x24ec, 0x2445, 0x2350, 0x20ed,
    ]);
  });

  it("has two rules for its input", () => {
    expect(toBits(truncateInput(1.013, 1))).to.equal(0x3c0d);
    expect(toBits(countInput(-1.013, 1))).to.equal(0xbc0e);
  });

  it("stops at the largest half, and takes NaN for 0", () => {
    expect([add(maxHalf, maxHalf), multiply(-300, 300), truncate(Infinity), truncate(NaN)]).to.deep.equal([
      maxHalf,
      -maxHalf,
      maxHalf,
      0,
    ]);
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
