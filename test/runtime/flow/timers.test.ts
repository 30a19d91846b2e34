// Timers in live runs, in TypeScript and as firmware in QEMU.
import { expect } from "chai";
import { Double, every, live, Long, merge, replay, sensor, SimulatedDevice } from "sensorloom";
import { TMP105 } from "sensorloom/sensors";
import freezer from "../../../examples/freezer/app.js";
import { armTools, buildFirmware, heapSymbols, runFirmware } from "../../support/qemu.js";
import { needs } from "../../support/toolchains.js";
import { Workspace } from "../../support/workspace.js";

const firmware = `#include <huxon/sensors/TexasInstruments/TMP105.hpp>
#include <sensorloom/flow/live.hpp>
#include "board.hpp"
namespace part = hux::sensors::TexasInstruments::TMP105;
HUX_DECLARE_SENSOR(probe, part)
HUX_DECLARE_TIMER(beat, 100)
HUX_DECLARE_STATEFUL_PROCESSING(beats, int, beat, { return ++hux_state; })
HUX_REPORT("beat", Integer, beats)
HUX_DECLARE_CHANNEL(both, with_latest, beat, probe.get_temperature())
HUX_DECLARE_PROCESSING(celsius, both, { return hux::get<1>(hux_input); })
HUX_DECLARE_BLOCK(smooth, low_pass(1), celsius)
HUX_DECLARE_CHANNEL(pairs, buffer<2, 1>, smooth)
HUX_DECLARE_BLOCK(middle, median, pairs)
HUX_DECLARE_BLOCK(bins, spectrum, pairs)
HUX_DECLARE_BLOCK(steady, debounce(100), middle)
HUX_DECLARE_CHANNEL(new_bins, on_change, bins)
HUX_REPORT("steady", Float, steady)
HUX_REPORT("bins", Array::Float, new_bins)

struct Host {
  std::uint64_t now_us() { return board::now_us(); }
  void output(const auto& value) { sensorloom::flow::write_json(value, board::put); }
  void error(const char*, sensorloom::Status) {}
};

int main() {
  Host host;
  board::I2c bus;
  part::Driver<board::I2c> driver(bus);
  auto running = sensorloom::flow::live<SENSORLOOM_APPLICATION>(host, sensorloom::flow::attach(probe, driver));
  for (std::uint64_t due_us = 0; due_us < 1'250'000; due_us = running.poll()) board::sleep_until(due_us);
}`;

describe("timers", () => {
  it("raise the freezer's alarm and send its heartbeat while the sensor fails from the start", async () => {
    const device = new SimulatedDevice(TMP105);
    device.fails = () => true;
    let nowUs = 0;
    const sleep = (microseconds: number) => Promise.resolve(void (nowUs += microseconds));
    const seen: string[] = [];
    const run = live(freezer, {
      drivers: { probe: TMP105.driver(device.i2c()) },
      clock: { nowUs: () => nowUs, sleep },
      onError: () => undefined,
    });
    for await (const output of run) if (seen.push(`${nowUs / 1e6} s ${output.json()}`) === 3) break;
    expect(seen).to.deep.equal(['1 s {"silent":false}', '11 s {"silent":true}', '60 s {"heartbeat":60000}']);
  });

  it("tick while a transfer hangs", async () => {
    const bus = new SimulatedDevice(TMP105).i2c();
    const driver = TMP105.driver(bus);
    let release = () => {};
    const stuck = new Promise<void>((resolve) => (release = resolve));
    const init = driver.init.bind(driver);
    driver.init = (...given) => stuck.then(() => init(...given));
    const application = merge(
      every(5).output("at", Long),
      sensor("probe", TMP105).timestamp.output("row", Long),
    );
    const run = live(application, {
      drivers: { probe: driver },
      onError: (error) => expect.fail(error.message),
    });
    const times: number[] = [];
    await run.forEach(({ name, value }) => {
      if (name !== "at" || times.push(value) < 3) return;
      run.stop();
      release();
    });
    expect(times.slice(0, 3).map((time) => time - times[0])).to.deep.equal([0, 5, 10]);
  });

  it("refuse to fill a gap of years in a log", async () => {
    const probe = sensor("probe", TMP105).simulationData({ temperature: [1, 2], timestamp: [0, 1.7e12] });
    const run = replay(
      every(1)
        .withLatest(probe.temperature)
        .filter(() => false)
        .map(Number)
        .output("x", Double),
    );
    expect(await run.toArray().catch((error: Error) => error.message)).to.include("the time jumps by");
  });

  it("drive blocks in firmware with no heap, and go on when the sensor does not answer", function () {
    needs(this, ...armTools);
    const workspace = new Workspace({ "main.cc": firmware });
    const elf = buildFirmware(workspace.path("main.elf"), [workspace.path("main.cc")]);
    expect(heapSymbols(elf)).to.deep.equal([]);
    const beats = Array.from({ length: 12 }, (_, beat) => `{"beat":${beat + 1}}`).join("");
    expect(runFirmware(elf)).to.equal(beats);
    const printed = runFirmware(elf, [{ model: "tmp105", address: 0x48, set: { temperature: 4500 } }]);
    expect(printed.match(/{"beat":\d+}/g)!.join("")).to.equal(beats);
    expect(printed.replace(/{"beat":\d+}/g, "")).to.equal('{"bins":[4.5,4.5]}{"steady":4.5}');
  });
});
