// Live runs as they go in the field: with power dips, a bus that fails, a clock that wraps and a slow host.
import { expect } from "chai";
import { type Clock, Float, live, merge, SimulatedDevice, sensor } from "sensorloom";
import { BME280, ISM330DHCX } from "sensorloom/sensors";
import { compilers, needs, runCpp, sanitizers } from "../../support/toolchains.js";
import { Workspace } from "../../support/workspace.js";

const events = ["imu dips", "air dips", "bus fails", "bus recovers", "host stalls"] as const;

interface World {
  /** The 32-bit clock's value at the start. */
  startUs: number;
  lengthUs: number;
  /** The host wakes only at multiples of this. */
  wakeUs: number;
  /** The IMU's true period. Each of its samples holds its own number as the count of `accX`. */
  periodUs: number;
  events: [atUs: number, event: (typeof events)[number]][];
}

const stallUs = 1_000_000;

async function run(world: World, accOdr: 104 | 1667) {
  const imu = sensor("imu", ISM330DHCX, { accOdr, gyrOdr: "off" });
  const air = sensor("air", BME280, { mode: "forced" });
  air.reconfigure({
    filter: air.temperature.scan(0, (count) => count + 1).map((count) => (count & 4 ? 2 : 4)),
  });
  const [imuDevice, airDevice] = [new SimulatedDevice(ISM330DHCX), new SimulatedDevice(BME280)];
  // With T1 = 0, T2 = 2¹⁴ and T3 = 0, the temperature is its count divided by 5120.
  airDevice.poke(0x88, [0, 0, 0, 0x40, 0, 0]);
  let [nowUs, samples, nextEvent, isDown] = [0, 0, 0, false];
  imuDevice.fails = airDevice.fails = () => isDown;
  const clock: Clock = {
    nowUs: () => (world.startUs + nowUs) % 2 ** 32,
    sleep(microseconds) {
      nowUs = Math.ceil((nowUs + microseconds) / world.wakeUs) * world.wakeUs;
      for (; (world.events[nextEvent]?.[0] ?? Infinity) <= nowUs; nextEvent++) {
        const event = world.events[nextEvent]![1];
        if (event === "imu dips") imuDevice.powerCycle();
        else if (event === "air dips") airDevice.powerCycle();
        else if (event === "host stalls") nowUs += stallUs;
        else isDown = event === "bus fails";
      }
      while ((samples + 1) * world.periodUs <= nowUs) {
        samples++;
        if (imuDevice.config.accOdr !== "off") imuDevice.setCounts({ accX: samples });
      }
      if (airDevice.config.mode !== "sleep") airDevice.setCounts({ temperature: 1024 + (samples % 1000) });
      if (nowUs >= world.lengthUs) running.stop();
      return Promise.resolve();
    },
  };
  const log: string[] = [];
  const rows: { name: string; timeUs: number; value: number }[] = [];
  const errors: { label: string; timeUs: number; message: string }[] = [];
  const outputs = [
    imu.timestamp.map((ms) => ms % 100_000).output("ms", Float),
    imu.accX.map((g) => Math.round(g / 0.000061)).output("imu", Float),
    air.temperature.map((celsius) => Math.round(celsius * 5120)).output("air", Float),
  ] as const;
  const running = live(merge(...outputs), {
    drivers: { imu: ISM330DHCX.driver(imuDevice.i2c()), air: BME280.driver(airDevice.i2c()) },
    clock,
    onError(error, label) {
      errors.push({ label, timeUs: nowUs, message: error.message });
      log.push(`${nowUs} ${label} ${(error as Error & { code: string }).code}`);
    },
    onReconfigure: () => log.push(`${nowUs} reconfigured`),
    ...{
      onOutput({ name, value }: { name: string; value: unknown }, timeUs: number) {
        rows.push({ name, timeUs: timeUs - world.startUs, value: value as number });
        log.push(`${nowUs} ${value as number}`);
      },
    },
  });
  await running.forEach(() => undefined);
  log.push(`${imuDevice.transfers} ${airDevice.transfers}`);
  const rowsOf = (label: string) => rows.filter(({ name }) => name === label);
  return { log, errors, imu: rowsOf("imu"), air: rowsOf("air"), transfers: imuDevice.transfers };
}

const calm: World = { startUs: 0, lengthUs: 4_000_000, wakeUs: 1, periodUs: 9615, events: [] };
const slowHost: World = { ...calm, lengthUs: 2_000_000, wakeUs: 10_000, periodUs: 600 };
const steps = (numbers: number[]) => numbers.slice(1).map((number, index) => number - numbers[index]!);

function randomWorld(seed: number, base: World): World {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const moments = Array.from({ length: 8 }, () => Math.floor(random() * base.lengthUs)).sort((a, b) => a - b);
  return {
    ...base,
    startUs: 2 ** 32 - Math.floor(random() * base.lengthUs),
    events: moments.map((atUs) => [atUs, events[Math.floor(random() * events.length)]!]),
  };
}

function cppSource(worlds: World[], accOdr: number) {
  const literal = (world: World) =>
    `{${world.startUs}, ${world.lengthUs}, ${world.wakeUs}, ${world.periodUs}, {${world.events.map(([at, event]) => `{${at}, ${events.indexOf(event)}}`).join(", ")}}}`;
  return `#include <cstdio>
#include <vector>
#include <huxon/sensors/Bosch.hpp>
#include <huxon/sensors/STMicroelectronics.hpp>
#include <sensorloom/flow/live.hpp>
#include <sensorloom/simulated_device.hpp>
namespace st = hux::sensors::STMicroelectronics::ISM330DHCX;
namespace bosch = hux::sensors::Bosch::BME280;
HUX_DECLARE_SENSOR_CONFIGURATION(fast, st, .acc_odr = st::configs::acc_odr_${accOdr}, .gyr_odr = st::configs::gyr_odr_off)
HUX_DECLARE_SENSOR_CONFIGURATION(forced, bosch, .mode = bosch::configs::mode_forced)
HUX_DECLARE_SENSOR(imu, st, {}, fast)
HUX_DECLARE_SENSOR(air, bosch, {}, forced)
int air_rows;
HUX_DECLARE_PROCESSING(filter, air.get_temperature(), { return ++air_rows & 4 ? bosch::configs::filter_2 : bosch::configs::filter_4; })
auto tuning = HUX_SENSOR_CONFIGURATOR_BUILDER(bosch).add_FILTER_cfg_chan(filter).finalize();
HUX_REGISTER_SENSOR_CONFIGURATOR(air, tuning)
#define SHOW(node, input, number) HUX_DECLARE_PROCESSING(node, input, { HUX_DECLARE_OUTPUT_VALUE(x, Float, "x", static_cast<float>(number)) return x; })
SHOW(ms, imu.get_timestamp(), hux_input % 100000)
SHOW(counted, imu.get_accX(), std::round(hux_input / 0.000061))
SHOW(heat, air.get_temperature(), std::round(hux_input * 5120.0))
HUX_DECLARE_CHANNEL(all, merge, ms, counted, heat)
HUX_REGISTER_OUTPUT(all)

struct Event { std::uint64_t at_us; int kind; };
struct World { std::uint64_t start_us, length_us, wake_us, period_us; std::vector<Event> events; };
struct Host {
  std::uint64_t start_us, time_us = 0;
  std::uint32_t now_us() { return static_cast<std::uint32_t>(start_us + time_us); }
  void output(const auto& x) { std::printf("%lu %.0f\\n", time_us, x.value); }
  void error(const char* label, sensorloom::Status status) { std::printf("%lu %s %s\\n", time_us, label, to_string(status)); }
  void reconfigured(auto, const auto&) { std::printf("%lu reconfigured\\n", time_us); }
};

void run(const World& world) {
  constexpr float nan = sensorloom::detail::nan;
  sensorloom::SimulatedDevice<st::Part> imu_device;
  sensorloom::SimulatedDevice<bosch::Part> air_device;
  air_device.poke(0x88, {0, 0, 0, 0x40, 0, 0});
  auto imu_bus = imu_device.i2c();
  auto air_bus = air_device.i2c();
  st::Driver<decltype(imu_bus)> imu_driver(imu_bus);
  bosch::Driver<decltype(air_bus)> air_driver(air_bus);
  Host host{world.start_us};
  air_rows = 0;
  using sensorloom::flow::attach;
  auto running = sensorloom::flow::live<SENSORLOOM_APPLICATION>(host, attach(imu, imu_driver), attach(air, air_driver));
  auto event = world.events.begin();
  for (std::uint64_t samples = 0; host.time_us < world.length_us;) {
    const auto wait_us = static_cast<std::int32_t>(running.poll() - host.now_us());
    if (wait_us <= 0) continue;
    host.time_us = (host.time_us + wait_us + world.wake_us - 1) / world.wake_us * world.wake_us;
    for (; event != world.events.end() && event->at_us <= host.time_us; ++event) {
      if (event->kind == 0) imu_device.power_cycle();
      else if (event->kind == 1) air_device.power_cycle();
      else if (event->kind == 4) host.time_us += ${stallUs};
      else imu_device.failures = air_device.failures = event->kind == 2 ? ~std::size_t{0} : 0;
    }
    while ((samples + 1) * world.period_us <= host.time_us) {
      const auto count = static_cast<float>(++samples);
      if (imu_device.config().acc_odr != st::configs::acc_odr_off) imu_device.set_counts({count, nan, nan, nan, nan, nan, nan});
    }
    if (air_device.config().mode != bosch::configs::mode_sleep) air_device.set_counts({nan, 1024.0f + samples % 1000, nan});
  }
  std::printf("%zu %zu\\n", imu_device.transfers, air_device.transfers);
}

int main() {
  for (const World& world : std::vector<World>{${worlds.map(literal).join(",\n")}}) run(world);
}`;
}

describe("a live run in the field", () => {
  it("loses no sample of one sensor while another converts", async () => {
    const { imu, air, errors } = await run(calm, 104);
    expect(errors).to.deep.equal([]);
    expect(new Set(steps(imu.map(({ value }) => value)))).to.deep.equal(new Set([1]));
    expect([imu.length > 400, air.length > 25]).to.deep.equal([true, true]);
  });

  it("gives no rows for a part that has no ready flag and is off", async () => {
    let nowUs = 0;
    const sleep = (microseconds: number) =>
      Promise.resolve((nowUs += microseconds) > 3e6 ? running.stop() : undefined);
    const running = live(sensor("air", BME280, { mode: "sleep" }).temperature.output("air", Float), {
      drivers: { air: BME280.driver(new SimulatedDevice(BME280).i2c()) },
      clock: { nowUs: () => nowUs, sleep },
      onError: (error) => expect.fail(error.message),
    });
    await running.forEach(({ value }) => expect.fail(`it gave ${value}`));
    expect(nowUs).to.be.above(3e6);
  });

  it("gives no rows for such a part in C++ either", function () {
    needs(this, "g++");
    const source = `#include <cstdio>
      #include <huxon/sensors/Bosch/BME280.hpp>
      #include <sensorloom/flow/live.hpp>
      #include <sensorloom/simulated_device.hpp>
      namespace part = hux::sensors::Bosch::BME280;
      HUX_DECLARE_SENSOR_CONFIGURATION(asleep, part, .mode = part::configs::mode_sleep)
      HUX_DECLARE_SENSOR(air, part, {}, asleep)
      HUX_DECLARE_PROCESSING(heat, air.get_temperature(), { HUX_DECLARE_OUTPUT_VALUE(x, Float, "x", hux_input) return x; })
      HUX_REGISTER_OUTPUT(heat)
      struct Host {
        std::uint64_t time_us = 0;
        std::uint64_t now_us() { return time_us; }
        void output(const auto&) { std::puts("row"); }
        void error(const char*, sensorloom::Status) { std::puts("error"); }
      };
      int main() {
        sensorloom::SimulatedDevice<part::Part> device;
        auto bus = device.i2c();
        part::Driver<decltype(bus)> driver(bus);
        Host host;
        auto running = sensorloom::flow::live<SENSORLOOM_APPLICATION>(host, sensorloom::flow::attach(air, driver));
        while (host.time_us < 3'000'000) host.time_us = running.poll();
        std::puts(device.transfers > 0 ? "done" : "never started");
      }`;
    expect(runCpp(new Workspace(), "g++", source, ["-std=c++20"])).to.equal("done\n");
  });

  it("goes on evenly when a 32-bit clock wraps", async () => {
    const [plain, wrapped] = [await run(calm, 104), await run({ ...calm, startUs: 2 ** 32 - 1e6 }, 104)];
    expect([wrapped.imu, wrapped.air]).to.deep.equal([plain.imu, plain.air]);
  });

  for (const label of ["imu", "air"] as const) {
    it(`reports a power dip of the ${label} once, and has rows again within 2 s`, async () => {
      const result = await run({ ...calm, events: [[1_200_000, `${label} dips`]] }, 104);
      expect(result.errors.map((error) => error.label)).to.deep.equal([label]);
      const later = result[label].filter(({ timeUs }) => timeUs > result.errors[0]!.timeUs);
      expect(later[0]!.timeUs).to.be.below(3_200_000);
      expect(Math.min(...later.map(({ value }) => value))).to.be.above(100);
    });
  }

  it("reports a dead bus once, backs off, and recovers", async () => {
    const outage: World["events"] = [
      [500_000, "bus fails"],
      [20_000_000, "bus recovers"],
    ];
    const down = await run({ ...calm, lengthUs: 19_000_000, events: outage }, 104);
    expect(down.errors.map(({ label }) => label).sort()).to.deep.equal(["air", "imu"]);
    expect(down.transfers).to.be.below(400);
    const { imu } = await run({ ...calm, lengthUs: 24_000_000, events: outage }, 104);
    expect(imu.at(-1)!.timeUs).to.be.above(23_900_000);
  });

  for (const periodUs of [600, 590, 610]) {
    it(`drains the FIFO for a host that wakes every 10 ms, with a sample every ${periodUs} µs`, async () => {
      const { imu, errors } = await run({ ...slowHost, periodUs }, 1667);
      expect(errors).to.deep.equal([]);
      expect(new Set(steps(imu.map(({ value }) => value)))).to.deep.equal(new Set([1]));
      // Only the samples from before the part was configured, and from after the last wake, are missing.
      expect(imu.length).to.be.above((slowHost.lengthUs - 31_000) / periodUs);
      for (const stepUs of steps(imu.map(({ timeUs }) => timeUs))) expect(stepUs).to.be.closeTo(600, 12);
      for (const { timeUs, value } of imu) expect(timeUs).to.be.closeTo(value * periodUs, 8000);
    });
  }

  it("reports an overrun, and gives the samples that are left their own times", async () => {
    const { imu, errors } = await run({ ...slowHost, events: [[500_000, "host stalls"]] }, 1667);
    expect(errors.map(({ message }) => message)).to.deep.equal([
      "ISM330DHCX: its FIFO overflowed before the host emptied it, so samples were lost",
    ]);
    for (const { timeUs, value } of imu) expect(timeUs).to.be.closeTo(value * 600, 2000);
  });

  const cases = [
    [104, { ...calm, lengthUs: 6_000_000 }, compilers[0]!, []],
    [1667, { ...slowHost, lengthUs: 3_000_000 }, compilers[1]!, sanitizers],
  ] as const;
  for (const [accOdr, base, compiler, flags] of cases) {
    it(`gives the same rows and errors in C++ at ${accOdr} Hz, with faults at random moments`, async function () {
      needs(this, compiler);
      const worlds = [base, ...[1, 2, 3, 4].map((seed) => randomWorld(seed * 7919 + accOdr, base))];
      const expected: string[] = [];
      for (const world of worlds) expected.push(...(await run(world, accOdr)).log);
      expect(expected.join("\n"))
        .to.match(/imu not-configured/)
        .and.match(/air not-configured/)
        .and.match(/bus-error/);
      const source = cppSource(worlds, accOdr);
      const found = runCpp(new Workspace(), compiler, source, ["-std=c++20", ...flags])
        .trimEnd()
        .split("\n");
      const first = expected.findIndex((line, index) => line !== found[index]);
      const around = (lines: string[]) => (first < 0 ? [] : lines.slice(Math.max(0, first - 6), first + 3));
      expect(around(found), `line ${first}`).to.deep.equal(around(expected));
      expect(found.length).to.equal(expected.length);
    });
  }
});
