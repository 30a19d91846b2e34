import { expect } from "chai";
import fc from "fast-check";
import { featureKinds } from "../../../runtime/typescript/mlc/accumulator.js";
import { Feature } from "../../../runtime/typescript/mlc/feature.js";
import {
  add,
  fromBits,
  multiply,
  round,
  squareRoot,
  toBits,
  toNumber,
} from "../../../runtime/typescript/mlc/half.js";
import { Filter, signalSuffixes } from "../../../runtime/typescript/mlc/signals.js";
import { compileCpp, compilers, needs, sanitizers } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const radians = Math.PI / 180;
const mlc = {
  inputs: [
    { name: "acc", sources: ["accX", "accY", "accZ"], factor: 1 },
    { name: "gyr", sources: ["gyrX", "gyrY", "gyrZ"], factor: radians },
  ],
};

function windows(name, window, samples) {
  const feature = new Feature(mlc, name);
  return samples.flatMap((sample) => feature.push(window, ...[sample].flat()) ?? []);
}

describe("Feature", () => {
  const wave = [1, -2, 3, -4, 1, 1, -1, 1];
  for (const [name, expected] of Object.entries({
    mean_accX: [-0.5, 0.5],
    abs_mean_accX: [2.5, 1],
    var_accX: [7.25, 0.75],
    energy_accX: [30, 4],
    p2p_accX: [7, 2],
    min_accX: [-4, -1],
    max_accX: [3, 1],
    crossings_accX: [6, 6],
    pos_crossings_accX: [2, 4],
    peaks_accX: [4, 3],
    neg_peaks_accX: [2, 2],
  })) {
    it(`computes ${name}`, () => {
      const values = windows(name, 4, wave);
      expect(values).to.have.length(2);
      values.forEach((value, index) =>
        expect(value).to.be.closeTo(expected[index], Math.abs(expected[index]) / 200),
      );
    });
  }

  it("takes norms, and the gyroscope in rad/s", () => {
    expect(windows("max_accV2", 1, [[2, 3, 6]])).to.deep.equal([49]);
    expect(windows("max_accV", 1, [[2, 3, 6]])[0]).to.be.closeTo(7, 0.01);
    expect(windows("max_gyrY", 1, [180])).to.deep.equal([3.140625]);
  });

  it("drops the unfinished window when the length changes", () => {
    const feature = new Feature(mlc, "max_accZ");
    expect([feature.push(3, 9), feature.push(2, 1), feature.push(2, 2)]).to.deep.equal([
      undefined,
      undefined,
      2,
    ]);
  });

  it("refuses a name that is not a feature", () => {
    expect(() => new Feature(mlc, "mean_magX")).to.throw("is not a feature of this part");
  });
});

describe("features in C++", () => {
  const features = featureKinds.flatMap((kind, k) =>
    signalSuffixes.map((signal, s) => ({ kind, signal, abs: (k + s) % 3 === 0, sensor: (k + s) % 2 })),
  );
  const source = `
    #include <cstdio>
    #include <sensorloom/mlc/feature.hpp>
    using namespace sensorloom::mlc;
    static_assert(sizeof(Feature<Kind::mean, Signal::Z>) == 4 && sizeof(Feature<Kind::var, Signal::V>) == 6);
    void show(std::optional<float> value) { if (value) std::printf("%.17g ", double(*value)); }
    int main() {
      ${features.map(({ kind, signal, abs }, at) => `Feature<Kind::${kind}, Signal::${signal}, ${abs}> f${at};`).join("\n")}
      Filter filters[] = {Filter::high_pass(), Filter::band_pass(Half::from_bits(0xBEA4), Half::from_bits(0x3A7B), Half::from_bits(0x2DC3)),
        Filter::iir2(Half::from_bits(0x3000), Half::from_bits(0x3411), Half::from_bits(0x2F00), Half::from_bits(0xB800), Half::from_bits(0x3222))};
      unsigned window, a, b;
      for (float x, y, z; std::scanf("%u %f %f %f %u %u", &window, &x, &y, &z, &a, &b) == 6; std::puts("")) {
        ${features.map(({ sensor }, at) => `show(f${at}.push(window, x, y, z, float(${mlc.inputs[sensor].factor})));`).join("\n")}
        const Half p = Half::from_bits(a), q = Half::from_bits(b);
        for (Half result : {p + q, p * q, square_root(p.abs())}) std::printf("%u ", result.bits());
        for (Filter& filter : filters) show(filter.next(p).to_float());
      }
    }`;
  const half = fc
    .tuple(fc.nat(0x7bff), fc.boolean())
    .map(([bits, negative]) => bits + (negative ? 0x8000 : 0));
  const sample = fc.oneof(
    fc.integer({ min: -4000, max: 4000 }).map((mg) => Math.fround(mg / 1000)),
    half.map(fromBits),
    fc.float(),
  );
  const run = fc.tuple(
    fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 255 })),
    fc.array(fc.tuple(sample, sample, sample, half, half), { minLength: 20, maxLength: 300, size: "max" }),
  );
  const rows = () =>
    fc
      .sample(run, { seed: 3, numRuns: 60 })
      .flatMap(([window, samples]) => samples.map((row) => [window, ...row]));

  for (const compiler of compilers) {
    it(`are bit-identical to TypeScript's with ${compiler}`, function () {
      needs(this, compiler);
      const workspace = new Workspace();
      const program = compileCpp(workspace, compiler, source, [
        "-std=c++17",
        ...(compiler === "g++" ? sanitizers : ["-O2"]),
      ]);
      const input = rows();
      const lines = succeeds(
        workspace.run(program, [], { input: input.map((row) => row.join(" ")).join("\n") }),
      ).split("\n");

      const mirrors = features.map(
        ({ kind, signal, abs, sensor }) =>
          new Feature(mlc, `${abs ? "abs_" : ""}${kind}_${mlc.inputs[sensor].name}${signal}`),
      );
      const [b1, b2, b3, a2, a3] = [0x3000, 0x3411, 0x2f00, 0xb800, 0x3222].map(fromBits);
      const filters = [
        new Filter("high_pass", {}),
        new Filter("band_pass", { a2: fromBits(0xbea4), a3: fromBits(0x3a7b), gain: fromBits(0x2dc3) }),
        new Filter("iir2", { b1, b2, b3, a2, a3 }),
      ];
      input.forEach(([window, x, y, z, a, b], row) => {
        const [p, q] = [a, b].map(fromBits).map(round);
        const expected = [
          ...mirrors.flatMap(
            (feature, at) => feature.push(window, { Y: y, Z: z }[features[at].signal] ?? x, y, z) ?? [],
          ),
          ...[add(p, q), multiply(p, q), squareRoot(Math.abs(p))].map(toNumber).map(toBits),
          ...filters.map((filter) => toNumber(filter.next(p))),
        ];
        expect(lines[row].trim().split(" ").map(Number), `row ${row}`).to.deep.equal(expected);
      });
    });
  }
});
