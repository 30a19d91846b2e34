import { expect } from "chai";
import { type Clock, Float, live, SimulatedDevice, sensor } from "sensorloom";
import { HTS221, ISM330DHCX } from "sensorloom/sensors";
import { compilers, needs, rejectsCpp, runCpp, sanitizers } from "../../support/toolchains.js";
import { Workspace } from "../../support/workspace.js";

// A sample every 100 ms, though the part is set faster. The second asks for a wider range.
const samples = [1, 3, 3, 3, 3, 0.5, 3];

/** What the application saw and did, if the bus fails in the given span of milliseconds. */
async function typeScriptRun(downFrom: number, downTo: number) {
  const imu = sensor("imu", ISM330DHCX);
  imu.reconfigure({ accFs: imu.accX.map((g) => (g > 1.5 ? 8 : 2)).onChange() });
  const device = new SimulatedDevice(ISM330DHCX);
  const log: string[] = [];
  let [nowUs, taken, isDown] = [0, 0, downFrom === 0 && downTo > 0];
  device.fails = () => isDown;
  const clock: Clock = {
    nowUs: () => nowUs,
    sleep(microseconds) {
      nowUs += microseconds;
      isDown = nowUs >= downFrom * 1000 && nowUs < downTo * 1000;
      if (nowUs >= (taken + 1.5) * 100_000) {
        if (taken === samples.length) run.stop();
        else device.setSample({ accX: samples[taken++] });
      }
      return Promise.resolve();
    },
  };
  const run = live(imu.accX.output("x", Float), {
    drivers: { imu: ISM330DHCX.driver(device.i2c()) },
    clock,
    onError: (_, label) => log.at(-1) !== `${label} failed` && log.push(`${label} failed`),
    onReconfigure: () => log.push(`range ${device.config.accFs}`),
  });
  await run.forEach(({ value }) => {
    log.push(value.toFixed(1));
    // Between a sample and the reconfiguration that it asks for.
    if (downFrom < 0 && log.length === 2) isDown = true;
  });
  return log.join(", ");
}

const application = `#include <huxon/sensors/STMicroelectronics.hpp>
#include <sensorloom/flow/live.hpp>
#include <sensorloom/simulated_device.hpp>
namespace part = hux::sensors::STMicroelectronics::ISM330DHCX;
HUX_DECLARE_SENSOR(imu, part)
HUX_DECLARE_PROCESSING(range, imu.get_accX(), { return hux_input > 1.5f ? part::configs::acc_fs_8 : part::configs::acc_fs_2; })
HUX_DECLARE_CHANNEL(ranges, on_change, range)
auto autorange = HUX_SENSOR_CONFIGURATOR_BUILDER(part).add_ACC_FS_cfg_chan(ranges).finalize();
HUX_REGISTER_SENSOR_CONFIGURATOR(imu, autorange)
HUX_DECLARE_PROCESSING(report, imu.get_accX(), { HUX_DECLARE_OUTPUT_VALUE(x, Float, "x", hux_input) return x; })
HUX_REGISTER_OUTPUT(report)
`;

const cppSource = `#include <cstdio>
${application}
struct Host {
  sensorloom::SimulatedDevice<part::Part> device;
  std::uint64_t time_us = 0;
  bool cuts_in = false, has_failed = false;
  int lines = 0;

  void set_down(bool is_down) { device.failures = is_down ? ~std::size_t{0} : 0; }
  void start_line() { std::printf("%s", lines++ ? ", " : ""), has_failed = false; }
  std::uint64_t now_us() { return time_us; }
  void output(const auto& x) {
    start_line(), std::printf("%.1f", x.value);
    if (cuts_in && lines == 2) set_down(true);
  }
  void error(const char* label, sensorloom::Status) {
    if (!has_failed) start_line(), std::printf("%s failed", label);
    has_failed = true;
  }
  void reconfigured(auto, const auto&) { start_line(), std::printf("range %s", sensorloom::describe(device.config().acc_fs).text); }
};

void run(int down_from, int down_to) {
  const float samples[] = {${samples.join(", ")}};
  Host host;
  host.cuts_in = down_from < 0;
  auto bus = host.device.i2c();
  part::Driver<decltype(bus)> driver(bus);
  auto running = sensorloom::flow::live<SENSORLOOM_APPLICATION>(host, sensorloom::flow::attach(imu, driver));
  for (std::size_t taken = 0;; host.time_us = running.poll()) {
    const int ms = static_cast<int>(host.time_us / 1000);
    host.set_down(ms >= down_from && ms < down_to);
    if (host.time_us < taken * 100'000 + 150'000) continue;
    if (taken == std::size(samples)) break;
    part::Sample sample{};
    sample.accX = samples[taken++];
    host.device.set_sample(sample);
  }
  std::puts("");
}

namespace slow {
struct hux_application;
HUX_DECLARE_SENSOR_CONFIGURATION(config, part, .acc_odr = part::configs::acc_odr_26)
HUX_DECLARE_SENSOR(imu, part, {}, config)
HUX_DECLARE_PROCESSING(report, imu.get_accX(), { HUX_DECLARE_OUTPUT_VALUE(x, Float, "x", hux_input) return x; })
HUX_REGISTER_OUTPUT(report)

struct Counter : Host {
  void output(const auto&) { ++lines; }
};

void run() {
  Counter host;
  auto bus = host.device.i2c();
  part::Driver<decltype(bus)> driver(bus);
  auto running = sensorloom::flow::live<SENSORLOOM_APPLICATION>(host, sensorloom::flow::attach(imu, driver));
  for (; host.time_us < 9'990'000; host.time_us = running.poll()) host.device.set_sample({});
  std::printf("%d\\n", host.lines);
}
}  // namespace slow

int main() { run(0, 0), run(0, 50), run(330, 470), run(-1, 0), slow::run(); }`;

const expected = [
  "1.0, 2.0, range 8, 3.0, 3.0, 3.0, 0.5, range 2, 2.0, range 8",
  "imu failed, 1.0, 2.0, range 8, 3.0, 3.0, 3.0, 0.5, range 2, 2.0, range 8",
  "1.0, 2.0, range 8, imu failed, 3.0, 3.0, 0.5, range 2, 2.0, range 8",
  "1.0, 2.0, imu failed, range 8, 3.0, 3.0, 0.5, range 2, 2.0, range 8",
];

describe("a live run", () => {
  it("reconfigures through the driver, and outlasts bus errors at the start, in a read and in a change", async () => {
    const runs = [
      await typeScriptRun(0, 0),
      await typeScriptRun(0, 50),
      await typeScriptRun(330, 470),
      await typeScriptRun(-1, 0),
    ];
    expect(runs).to.deep.equal(expected);
  });

  it("keeps the pace of the sources in use, when the ready flag follows a faster one", async () => {
    const device = new SimulatedDevice(ISM330DHCX);
    let nowUs = 0;
    const sleep = (microseconds: number) => {
      nowUs += microseconds;
      if (nowUs < 9_990_000) device.setSample({});
      else run.stop();
      return Promise.resolve();
    };
    const run = live(sensor("imu", ISM330DHCX, { accOdr: 26 }).accX.output("x", Float), {
      drivers: { imu: ISM330DHCX.driver(device.i2c()) },
      clock: { nowUs: () => nowUs, sleep },
      onError: (error) => expect.fail(error.message),
    });
    expect(await run.toArray()).to.have.length(260);
  });

  for (const compiler of compilers) {
    it(`does the same in C++, with ${compiler}`, function () {
      needs(this, compiler);
      expect(
        runCpp(new Workspace(), compiler, cppSource, ["-std=c++20", ...sanitizers])
          .trimEnd()
          .split("\n"),
      ).to.deep.equal([...expected, "260"]);
    });
  }

  it("needs a driver for each sensor", function () {
    const output = sensor("air", HTS221).humidity.output("h", Float);
    expect(() => live(output, { drivers: {}, onError: () => undefined })).to.throw('"air" has no driver');
    needs(this, "g++");
    const source = `${application} int main() { int host; sensorloom::flow::live<SENSORLOOM_APPLICATION>(host); }`;
    rejectsCpp(new Workspace(), "g++", source, "attach exactly one driver", ["-std=c++20"]);
  });

  it("runs on the system's clock, and leaves no timer or transfer behind when it is stopped in a wait", async () => {
    const device = new SimulatedDevice(ISM330DHCX);
    const driver = ISM330DHCX.driver(device.i2c());
    const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
    await new Promise(setImmediate);
    const before = timers();
    const run = live(sensor("imu", ISM330DHCX).timestamp.output("at", "Long"), {
      drivers: { imu: driver },
      onError: (error) => expect.fail(error.message),
    });
    const sampling = setInterval(() => device.setSample({ accX: 1 }), 10);
    await run.forEach(({ value }) => {
      clearInterval(sampling);
      expect(value).to.be.closeTo(Date.now(), 60_000);
      setImmediate(() => run.stop());
    });
    expect(timers()).to.equal(before);
    const { transfers } = device;
    await new Promise((resolve) => setTimeout(resolve, 30));
    expect(device.transfers).to.equal(transfers);
  });
});
