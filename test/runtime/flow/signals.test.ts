// The signal blocks of both runtimes against scipy, on seeded random signals.
import { expect } from "chai";
import { Double, merge, replay, sensor, type Stream } from "sensorloom";
import { IIS2DLPC } from "sensorloom/sensors";
import { compileCpp, needs, pythonWith, sanitizers } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

/** The sensor's rate is 100 Hz. `step` thins the input, and `rate` is given where it is not 100 / step. */
const filters = [
  { passes: "low", hz: 5, step: 1 },
  { passes: "low", hz: 0.02, step: 1 },
  { passes: "low", hz: 49, step: 1 },
  { passes: "low", hz: 3, step: 4 },
  { passes: "high", hz: 0.5, step: 1 },
  { passes: "high", hz: 30, step: 1 },
  { passes: "high", hz: 40, step: 1, rate: 6660 },
] as const;

const windows = [
  ...(["mean", "rms", "median", "min", "max"] as const).flatMap((block) => [
    { block, size: 7, hop: 1 },
    { block, size: 100, hop: 30 },
  ]),
  ...[2, 4, 8, 64, 1024].map((size) => ({ block: "spectrum" as const, size, hop: size < 8 ? 97 : size / 2 })),
];

const reference = `
import json, sys
import numpy as np
from scipy import signal
filters, windows = json.load(sys.stdin)
cases = []
for seed, (offset, scale) in enumerate([(0, 1), (1000, 0.5), (-1, 0.01)]):
    random = np.random.default_rng(seed)
    sine = np.sin(np.arange(2100) * random.uniform(0.1, 3))
    x = (offset + scale * (sine + random.normal(size=2100))).astype(np.float32).astype(float)
    results = {}
    for at, each in enumerate(filters):
        thinned = x[each["step"] - 1 :: each["step"]]
        sos = signal.butter(2, each["hz"], each["passes"], fs=each.get("rate", 100 / each["step"]), output="sos")
        results[f"f{at}"] = signal.sosfilt(sos, thinned, zi=signal.sosfilt_zi(sos) * thinned[0])[0]
    for at, each in enumerate(windows):
        rows = np.lib.stride_tricks.sliding_window_view(x, each["size"])[:: each["hop"]]
        if each["block"] == "spectrum":
            # scipy gives the mean square of each bin, and a sine's is half its amplitude squared.
            power = signal.periodogram(rows, window="hann", detrend=False, scaling="spectrum")[1]
            power[:, 1:-1] *= 2
            results[f"w{at}"] = np.sqrt(power)
        elif each["block"] == "rms":
            results[f"w{at}"] = np.sqrt(np.mean(rows**2, axis=1))
        else:
            results[f"w{at}"] = getattr(np, each["block"])(rows, axis=1)
    cases.append({"x": x.tolist(), "results": {name: r.ravel().tolist() for name, r in results.items()}})
print(json.dumps(cases))`;

interface Case {
  x: number[];
  results: Record<string, number[]>;
}

function typeScriptOf(accX: number[]) {
  const source = sensor("acc", IIS2DLPC, { accOdr: 100 }).simulationData({ accX }).accX;
  const outputs = [
    ...filters.map((each, at) => {
      const thinned = source.buffer(each.step).map((values) => values.at(-1)!);
      return thinned[`${each.passes}Pass`](each.hz, "rate" in each ? each.rate : undefined).output(
        `f${at}`,
        Double,
      );
    }),
    ...windows.map(({ block, size, hop }, at) =>
      block === "spectrum"
        ? source.buffer(size, hop).spectrum().output(`w${at}`, [Double])
        : source.buffer(size, hop)[block]().output(`w${at}`, Double),
    ),
  ] as Stream<never>[];
  return merge(outputs[0], ...outputs.slice(1));
}

const cppSource = `#include <cstdio>
#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>
#include <sensorloom/flow/json.hpp>
namespace part = hux::sensors::STMicroelectronics::IIS2DLPC;
HUX_DECLARE_SENSOR_CONFIGURATION(config, part, .acc_odr = part::configs::acc_odr_100)
HUX_DECLARE_SENSOR(acc, part, {}, config)
${filters
  .map(
    (each, at) => `HUX_DECLARE_CHANNEL(some${at}, buffer<${each.step}>, acc.get_accX())
      HUX_DECLARE_PROCESSING(thinned${at}, some${at}, { return hux_input.back(); })
      HUX_DECLARE_BLOCK(f${at}, ${each.passes}_pass(${each.hz}${"rate" in each ? `, ${each.rate}` : ""}), thinned${at})
      HUX_REPORT("f${at}", Double, f${at})`,
  )
  .join("\n")}
${windows
  .map(
    ({ block, size, hop }, at) => `HUX_DECLARE_CHANNEL(window${at}, buffer<${size}, ${hop}>, acc.get_accX())
      HUX_DECLARE_BLOCK(w${at}, ${block}, window${at})
      HUX_REPORT("w${at}", ${block === "spectrum" ? "Array::" : ""}Double, w${at})`,
  )
  .join("\n")}
int main() {
  for (part::Sample sample{}; std::scanf("%f", &sample.accX) == 1;) {
    sensorloom::flow::Graph<SENSORLOOM_APPLICATION>::tick(acc, sample, 0, [](const auto& output) {
      sensorloom::flow::write_json(output, std::putchar);
      std::puts("");
    });
  }
}`;

/** `tolerance` is a share of the signal's largest value. */
function expectResults(records: string[], { x, results }: Case, tolerance: number) {
  const got: Record<string, number[]> = {};
  for (const record of records) {
    for (const [name, value] of Object.entries<number>(JSON.parse(record)))
      (got[name] ??= []).push(...[value].flat());
  }
  const largest = Math.max(...x.map(Math.abs));
  for (const [name, wanted] of Object.entries(results)) {
    expect(got[name], name).to.have.length(wanted.length);
    const error = Math.max(...wanted.map((value, at) => Math.abs(got[name][at] - value)));
    expect(error / largest, name).to.be.below(tolerance);
  }
}

describe("filters, statistics and spectra", () => {
  let cases: Case[];
  before(function () {
    const input = JSON.stringify([filters, windows]);
    cases = JSON.parse(
      succeeds(new Workspace().run(pythonWith(this, "scipy"), ["-c", reference], { input })),
    );
  });

  it("equal scipy's in TypeScript", async () => {
    for (const each of cases) {
      const outputs = await replay(typeScriptOf(each.x)).toArray();
      expectResults(
        outputs.map((output) => output.json()),
        each,
        1e-9,
      );
    }
  });

  it("equal scipy's to a float's precision in C++", function () {
    needs(this, "clang++");
    const workspace = new Workspace();
    const program = compileCpp(workspace, "clang++", cppSource, ["-std=c++20", ...sanitizers]);
    for (const each of cases) {
      const printed = succeeds(workspace.run(program, [], { input: each.x.join(" ") }));
      expectResults(printed.trimEnd().split("\n"), each, 2e-6);
    }
  });
});
