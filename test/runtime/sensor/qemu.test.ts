import { expect } from "chai";
import { armTools, buildFirmware, heapSymbols, runFirmware } from "../../support/qemu.js";
import { needs } from "../../support/toolchains.js";
import { Workspace } from "../../support/workspace.js";

const program = `
#include <cstring>
#include <sensorloom/parts/STMicroelectronics/LSM303DLHC_MAG.hpp>
#include <sensorloom/parts/TexasInstruments/TMP105.hpp>
#include "board.hpp"

namespace tmp = hux::sensors::TexasInstruments::TMP105;
namespace mag = hux::sensors::STMicroelectronics::LSM303DLHC_MAG;
using sensorloom::Status;

void show(float value) {
  std::uint32_t bits;
  std::memcpy(&bits, &value, 4);
  board::print(bits);
  board::put(' ');
}

int main() {
  board::I2c bus;
  tmp::Driver<board::I2c> thermometer(bus), absent(bus, 0x49);
  mag::Driver<board::I2c> compass(bus), impostor(bus, 0x48);
  tmp::Sample fine, coarse;
  mag::Sample field;
  bool ready;
  if (absent.init() != Status::bus_error || impostor.probe() != Status::wrong_identity) return 1;
  if (thermometer.init() != Status::ok || thermometer.read(fine) != Status::ok) return 2;
  if (thermometer.reconfigure(tmp::Builder().resolution(tmp::configs::resolution_9).build()) != Status::ok) return 3;
  if (thermometer.read(coarse) != Status::ok) return 4;
  if (compass.init() != Status::ok || compass.data_ready(ready) != Status::ok || !ready) return 5;
  if (compass.read(field) != Status::ok) return 6;
  for (float value : {fine.temperature, coarse.temperature, field.magX, field.magY, field.magZ}) show(value);
}`;

describe("the C++ drivers on a Cortex-M4, against QEMU's own sensor models", () => {
  let elf: string;
  before(function () {
    needs(this, ...armTools);
    const workspace = new Workspace({ "main.cc": program });
    elf = buildFirmware(workspace.path("main.elf"), [workspace.path("main.cc")], ["-std=c++17"]);
  });

  it("links no heap", () => expect(heapSymbols(elf)).to.deep.equal([]));

  for (const [milliCelsius, temperatures, gauss] of [
    [25063, [25.0625, 25], [1, 0.5, 0.25]],
    [-12345, [-12.375, -12.5], [0.1, 1.2, 0.75]],
  ] as const) {
    it(`reads ${milliCelsius / 1000} °C and ${gauss.join(", ")} gauss`, () => {
      const [x, y, z] = gauss.map((value) => Math.round(value * 100_000));
      const printed = runFirmware(elf, [
        { model: "tmp105", address: 0x48, set: { temperature: milliCelsius } },
        { model: "lsm303dlhc_mag", address: 0x1e, set: { "mag-x": x, "mag-y": y, "mag-z": z } },
      ]);
      const values = [...new Float32Array(Uint32Array.from(printed.trim().split(" "), Number).buffer)];
      expect(values.slice(0, 2)).to.deep.equal(temperatures);
      gauss.forEach((value, axis) => expect(values[2 + axis]).to.be.closeTo(value, 1 / 980));
    });
  }
});
