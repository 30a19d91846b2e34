// One application on a part of each kind, run on the processor and in the simulated cores, in both languages.
import { expect } from "chai";
import fc from "fast-check";
import { needs, runCpp, runTypeScript } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const window = 5;
const windows = 30;
const [countFromUs, endUs] = [1_000_000, 8_000_000];
/** `unit` is what the part's core makes of 1 g. */
const parts = [
  { name: "ISM330DHCX", rate: 26, unit: 1 },
  { name: "LSM6DSV16X", rate: 30, unit: 1 },
  { name: "LSM6DSV16BX", rate: 480, unit: 1 },
  { name: "LIS2DUX12", rate: 25, unit: 1 },
  { name: "LSM6DSO32X", rate: 26, unit: 0.5 },
  { name: "IIS2ICLX", rate: 26, unit: 4 },
];
const each = (line: (part: (typeof parts)[number]) => string) => parts.map(line).join("\n");

/** Synthetic X and Y in g, with swings of every size about levels near the tree's threshold. */
const samples = fc
  .sample(fc.tuple(fc.nat(300), fc.integer({ min: 450, max: 550 })), {
    seed: 3,
    numRuns: windows,
    unbiased: true,
  })
  .flatMap(([swing, level], seed) => {
    const noise = fc.integer({ min: -swing, max: swing });
    return fc
      .sample(fc.tuple(noise, noise), { seed, numRuns: window, unbiased: true })
      .map(([x, y]) => [(x + level) / 1000, y / 1000]);
  });

const typeScript = {
  "app.ts": `import { Integer, merge, sensor, Tree, zipLatest } from "sensorloom";
    import * as parts from "sensorloom/sensors";
    function pose(name, accOdr, unit) {
      const imu = sensor(name, parts[name], { accOdr, ws: ${window} });
      const nodes = [{ feature: 1, threshold: 0.3 * unit, low: 1, high: 4 }, { feature: 0, threshold: 0.5 * unit, low: 2, high: 3 }, 1, 0, 2];
      const tree = new Tree({ name, features: ["level", "swing"], classes: ["0", "1", "2"], trees: [nodes] });
      return zipLatest(imu.mean_accX, imu.p2p_accV).classify(tree).map(Number).output(name, Integer);
    }
    export default merge(${each(({ name, rate, unit }) => `pose("${name}", ${rate}, ${unit}),`)});`,
  "live.ts": `import { live, SimulatedImu } from "sensorloom";
    import * as parts from "sensorloom/sensors";
    import application from "./app.js";
    import { placement } from "./placement.js";
    const samples = ${JSON.stringify(samples)};
    for (const options of [{}, { placement }]) {
      let nowUs = 0;
      const imus = ${JSON.stringify(parts)}.map((part) => ({ ...part, device: new SimulatedImu(parts[part.name]), taken: 0 }));
      const drivers = Object.fromEntries(imus.map(({ name, device }) => [name, parts[name].driver(device.i2c())]));
      const sleep = async (us) => {
        for (const imu of imus) {
          if (imu.device.config.accOdr === imu.rate) imu.startUs ??= nowUs;
          if (nowUs < ${countFromUs}) imu.earlyBytes = imu.device.bytes;
        }
        nowUs += us;
        if (nowUs > ${endUs}) run.stop();
        for (const imu of imus)
          for (; (imu.taken + 1) * 1e6 <= (nowUs - imu.startUs) * imu.rate; imu.taken++) {
            const [accX, accY] = samples[imu.taken % samples.length];
            imu.device.setSample({ accX, accY });
          }
      };
      const onError = (error) => { throw error; };
      const run = live(application, { ...options, drivers, clock: { nowUs: () => nowUs, sleep }, onError });
      for await (const output of run) console.log(output.json());
      for (const imu of imus) console.log("bytes", imu.device.bytes - imu.earlyBytes);
      console.log("end");
    }`,
};

const cppApplication = `#include <huxon/lang.hpp>
  ${each(
    ({ name, rate, unit }) => `#include <huxon/sensors/STMicroelectronics/${name}.hpp>
    namespace p_${name} = hux::sensors::STMicroelectronics::${name};
    namespace t_${name} {
    enum Class { first, second, third };
    constexpr std::string_view label = "pose";
    constexpr entree::DTEnsemble<label, 5, 1, 3, float[2], int, float, true> bdt{
        .normalisation = 1, .init_predict = {}, .n_nodes_per_tree = {{5}}, .feature = {1, 0, -2, -2, -2},
        .threshold = {${(0.3 * unit).toFixed(2)}f, ${(0.5 * unit).toFixed(2)}f}, .value = {0, 0, 1, 0, 2},
        .children_left = {1, 2}, .children_right = {4, 3}, .parent = {-1, 0, 1, 1, 0}};
    }
    HUX_DECLARE_SENSOR_CONFIGURATION(c_${name}, p_${name}, .acc_odr = p_${name}::configs::acc_odr_${rate}, .ws = ${window});
    HUX_DECLARE_SENSOR(${name}, p_${name}, {}, c_${name});
    HUX_DECLARE_CHANNEL(f_${name}, zip_latest, ${name}.get_mean_accX(), ${name}.get_p2p_accV());
    HUX_DECLARE_DT_ENSEMBLE(d_${name}, t_${name}, f_${name});
    HUX_DECLARE_PROCESSING(o_${name}, d_${name}, { HUX_DECLARE_OUTPUT_VALUE(value, Integer, "${name}", hux_input); return value; });`,
  )}
  HUX_DECLARE_CHANNEL(all, merge, ${parts.map(({ name }) => `o_${name}`).join(", ")});
  HUX_REGISTER_OUTPUT(all);`;

const cppLive = `#include <cstdio>
  #include <cstdlib>
  #include <sensorloom/flow/live.hpp>
  #include <sensorloom/mlc/simulated_imu.hpp>
  #include "app.hpp"
  #include "placement.hpp"
  namespace flow = sensorloom::flow;
  const double samples[][2] = {${samples.map((row) => `{${row}}`)}};
  struct Host {
    std::uint64_t time_us = 0;
    std::uint64_t now_us() const { return time_us; }
    void output(const auto& value) const { flow::write_json(value, [](char letter) { std::putchar(letter); }); std::puts(""); }
    void error(const char*, sensorloom::Status) const { std::abort(); }
  };
  template <class Part, template <class> class Driver, unsigned rate>
  struct Imu {
    sensorloom::SimulatedImu<Part> device;
    decltype(device.i2c()) bus = device.i2c();
    Driver<decltype(bus)> driver{bus};
    std::uint64_t taken = 0, start_us = 0, early_bytes = 0;
    void measure(std::uint64_t last_us, std::uint64_t time_us) {
      if (last_us < ${countFromUs}) early_bytes = device.bytes;
      if (!(Part::limits(0, device.config()).rate > 0)) return;
      if (start_us == 0) start_us = last_us;
      for (; (taken + 1) * 1000000 <= (time_us - start_us) * rate; ++taken) {
        typename Part::Sample sample{};
        sample.accX = float(samples[taken % std::size(samples)][0]);
        sample.accY = float(samples[taken % std::size(samples)][1]);
        device.set_sample(sample);
      }
    }
  };
  template <const auto&... placement>
  void run() {
    ${each(({ name, rate }) => `static Imu<p_${name}::Part, p_${name}::Driver, ${rate}> i_${name};`)}
    Host host;
    auto running = flow::live<SENSORLOOM_APPLICATION, placement...>(host, ${parts.map(({ name }) => `flow::attach(${name}, i_${name}.driver)`)});
    for (std::uint64_t next_us; (next_us = running.poll()) < ${endUs}; host.time_us = next_us) {
      ${each(({ name }) => `i_${name}.measure(host.time_us, next_us);`)}
    }
    ${each(({ name }) => `std::printf("bytes %d\\n", int(i_${name}.device.bytes - i_${name}.early_bytes));`)}
    std::puts("end");
  }
  int main() { run<>(); run<sensorloom::placed::placement>(); }`;

/** For each run and each part, its classes until the samples start again. */
const classesIn = (output: string) =>
  output
    .split("end\n")
    .slice(0, -1)
    .map((run) =>
      parts.map(({ name }) =>
        [...run.matchAll(new RegExp(`"${name}":(\\d)`, "g"))]
          .map(([, result]) => result)
          .slice(0, windows)
          .join(""),
      ),
    );

describe("place, on every family", () => {
  it("gives the same classes on the processor and in the simulated core, and the traffic that it reports, in both languages", function () {
    needs(this, "c++", "g++");
    const workspace = new Workspace({ ...typeScript, "app.hpp": cppApplication }).linkPackage();
    const reports = ["app.ts", "app.hpp"].map((app) =>
      succeeds(workspace.sensorloom("place", app, "-o", ".")),
    );
    for (const report of reports) expect(report.match(/runs in the sensor/g)).to.have.length(parts.length);
    const outputs = [runTypeScript(workspace, "live.ts"), runCpp(workspace, "g++", cppLive, ["-std=c++20"])];
    const runs = outputs.flatMap(classesIn);
    expect(runs).to.deep.equal(Array(4).fill(runs[0]));
    for (const classes of runs[0])
      expect(classes).to.have.length(windows).and.include("0").and.include("1").and.include("2");

    outputs.forEach((output, language) => {
      const claims = [/[\d.]+(?= bytes\/s without)/g, /[\d.]+(?= bytes\/s with this)/g].flatMap((figure) =>
        reports[language].match(figure),
      );
      const counts = output.match(/(?<=bytes )\d+/g);
      expect(counts).to.have.length(2 * parts.length);
      counts.forEach((bytes, at) =>
        expect(
          (bytes * 1e6) / (endUs - countFromUs) / claims[at],
          parts[at % parts.length].name,
        ).to.be.closeTo(1, 0.05),
      );
    });
  });
});
