import { expect } from "chai";
import fc from "fast-check";
import { Double, Float, Integer, Long, replay, type SchemaFor, sensor } from "sensorloom";
import { HTS221 } from "sensorloom/sensors";
import { compileCpp, needs, sanitizers } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

async function jsonOf<T>(values: readonly T[], schema: SchemaFor<T>) {
  const rows = sensor("rows", HTS221).simulationData({ timestamp: values.map((_, index) => index) });
  const outputs = await replay(rows.timestamp.map((index) => values[index]).output("v", schema)).toArray();
  return outputs.map((output) => output.json());
}

const source = `#include <bit>
#include <cinttypes>
#include <cstdio>
#include <huxon/lang.hpp>
#include <sensorloom/flow/json.hpp>
int main() {
  for (std::uint64_t bits; std::scanf("%" SCNu64, &bits) == 1; std::puts("")) {
    const double number = std::bit_cast<double>(bits);
    const char letters[] = {'<', static_cast<char>(bits % 127 + 1), '>', 0};
    HUX_DECLARE_OUTPUT_VALUE(f, Float, "f", number)
    HUX_DECLARE_OUTPUT_VALUE(d, Double, "d", number)
    HUX_DECLARE_OUTPUT_VALUE(i, Integer, "i", number)
    HUX_DECLARE_OUTPUT_VALUE(l, Long, "l", number)
    HUX_DECLARE_OUTPUT_VALUE(b, Long, "bits", bits)
    HUX_DECLARE_OUTPUT_VALUE(odd, Boolean, "odd", bits % 2)
    HUX_DECLARE_OUTPUT_VALUE(text, String, "\\"é\\"", letters)
    HUX_DECLARE_OUTPUT_VALUE(inner, Object, "inner", b, odd, text)
    HUX_DECLARE_OUTPUT_VALUE(all, Object, "v", f, d, i, l, inner)
    sensorloom::flow::write_json(all, std::putchar);
  }
}`;

describe("output values as JSON", () => {
  it("gives floats their shortest text, and null for what JSON lacks", async () => {
    const texts = ["0.1", "1e-7", "16777216", "0", "null", "null"];
    expect(await jsonOf([0.1, 1e-7, 16777217, -0, NaN, 1e39], Float)).to.deep.equal(
      texts.map((text) => `{"v":${text}}`),
    );
  });

  it("keeps 64-bit values exact, and stops whole numbers at their limits", async () => {
    expect(await jsonOf([2n ** 63n - 1n, -(2n ** 53n) - 1n], Long)).to.deep.equal([
      '{"v":9223372036854775807}',
      '{"v":-9007199254740993}',
    ]);
    expect(await jsonOf([-2.9, 1e10, NaN], Integer)).to.deep.equal([
      '{"v":-2}',
      '{"v":2147483647}',
      '{"v":0}',
    ]);
  });

  it("is the same text in both languages", async function () {
    needs(this, "g++");
    const options = { seed: 7, numRuns: 3000, unbiased: true };
    const powers = Array.from({ length: 2098 }, (_, index) => 2 ** (index - 1074));
    const tens = Array.from({ length: 90 }, (_, index) => Number(`1e${index - 45}`));
    const decimals = fc
      .sample(fc.tuple(fc.integer(), fc.nat(12)), options)
      .map(([digits, shift]) => digits / 10 ** shift);
    const ties = fc
      .sample(fc.integer({ min: 2 ** 23, max: 2 ** 24 }), options)
      .flatMap((whole) => [whole / 4, whole / 8, 2 ** 50 + whole / 4]);
    const edges = [
      NaN,
      Infinity,
      -Infinity,
      -0,
      2 ** 31,
      -(2 ** 63),
      Number.MAX_VALUE,
      3.4028234663852886e38,
      123456e15,
    ];
    const numbers = [
      ...fc.sample(fc.double(), options),
      ...fc.sample(fc.float(), options),
      ...decimals,
      ...powers,
      ...tens,
      ...ties,
      ...edges,
    ];
    const allBits = [...new BigUint64Array(Float64Array.from(numbers).buffer)];

    const records = allBits.map((bits, index) => {
      const number = numbers[index];
      const inner = {
        bits,
        odd: bits % 2n === 1n,
        '"é"': `<${String.fromCharCode(Number(bits % 127n) + 1)}>`,
      };
      return { f: number, d: number, i: number, l: number, inner };
    });
    const inner = { bits: Long, odd: Boolean, '"é"': String } as const;
    const expected = await jsonOf(records, { f: Float, d: Double, i: Integer, l: Long, inner });

    const workspace = new Workspace();
    const program = compileCpp(workspace, "g++", source, ["-std=c++20", "-O1", ...sanitizers]);
    const lines = succeeds(workspace.run(program, [], { input: allBits.join(" ") }))
      .trimEnd()
      .split("\n");
    expect(lines).to.have.length(numbers.length);
    lines.forEach((line, index) => {
      expect(line).to.equal(expected[index]);
      expect((JSON.parse(line) as { v: { d: number | null } }).v.d).to.equal(
        Number.isFinite(numbers[index]) ? numbers[index] : null,
      );
    });
  });
});
