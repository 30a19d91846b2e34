import { expect } from "chai";
import fc from "fast-check";
import { compileCpp, needs, sanitizers } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const program = `
  #include <sensorloom/log.h>
  #include <stdio.h>
  int main(void) {
    static uint32_t now;
    sensorloom_bus bus = {};
    bus.now_us = [](void*) { return now; };
    sensorloom_log log;
    sensorloom_log_start(&log, &bus, [](const char* text) { fputs(text, stdout); }, "header");
    for (uint32_t bits; scanf("%u %u", &now, &bits) == 2;) {
      float value;
      memcpy(&value, &bits, sizeof value);
      sensorloom_log_row(&log, &value, 1);
    }
  }`;

const bitsOf = (value: number) => new Uint32Array(Float32Array.of(value).buffer)[0];

describe("a log that a board prints", () => {
  const workspace = new Workspace();
  const rowsOf = (rows: [clockUs: number, bits: number][]) =>
    succeeds(workspace.run(workspace.path("main"), [], { input: rows.flat().join(" ") }))
      .split("\n")
      .slice(1, -1)
      .map((line) => line.split(","));
  const printed = (bits: number[]) => rowsOf(bits.map((each) => [0, each])).map(([, text]) => text);

  before(function () {
    needs(this, "g++");
    compileCpp(workspace, "g++", program, ["-std=c++11", "-Wconversion", ...sanitizers]);
  });

  it("writes numbers as people do", () => {
    const texts = "0 -0 1 -12 100 0.1 25.08 1006.53 6.1e-5 0.0001 123456790 1e9 1e-45 3.4028235e38".split(
      " ",
    );
    expect(printed(texts.map((text) => bitsOf(Number(text))))).to.deep.equal(texts);
    expect(printed([NaN, Infinity, -Infinity].map(bitsOf))).to.deep.equal(["NaN", "NaN", "NaN"]);
  });

  it("reads back as the same floats, at each power of two and of ten, and at random", () => {
    const edges = [
      ...Array.from({ length: 277 }, (_, index) => bitsOf(2 ** (index - 149))),
      ...Array.from({ length: 84 }, (_, index) => bitsOf(Number(`1e${index - 45}`))),
    ].flatMap((bits) => [bits - 1, bits, bits + 1]);
    const random = fc.sample(fc.noBias(fc.integer({ min: 0, max: 0x7f7fffff })), {
      seed: 1,
      numRuns: 50_000,
    });
    const all = [...edges, ...random].flatMap((bits) => [bits, bits + 2 ** 31]);
    const texts = printed(all);
    expect(
      all.filter((bits, at) => bitsOf(Number(texts[at])) !== bits || texts[at].length > 15),
    ).to.deep.equal([]);
  });

  it("keeps counting time when the clock wraps", () => {
    const times = [0, 7, 999_999, 1_000_005, 2 ** 32 - 1, 2 ** 32 + 3, 7e9, 11e9, 15e9];
    expect(rowsOf(times.map((time) => [time % 2 ** 32, 0])).map(([time]) => time)).to.deep.equal(
      times.map(String),
    );
  });
});
