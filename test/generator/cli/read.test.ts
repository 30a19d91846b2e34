import { expect } from "chai";
import { fakeBoard } from "../../support/fake-board.js";
import { refuses, succeeds } from "../../support/workspace.js";

describe("read", () => {
  const board = fakeBoard(`
    const device = new SimulatedDevice(parts.IIS2DLPC);
    const measuring = (bus) => (...args) => (device.setCounts({ accX: 1024, accZ: -2048 }), bus.transfer(...args));
    kernel.devices["i2c-1"] = { transfer: measuring(device.i2c(0x19)) };
    kernel.devices["i2c-2"] = { transfer: (address, write, length) => new Uint8Array(length) };
    kernel.devices["spidev0.0"] = { transfer: measuring(device.spi()), mode: 0 };`);
  const read = (line: string, env = {}) => board.sensorloom(`read iis2dlpc ${line}`, env);

  for (const [bus, transaction] of [
    ["--i2c i2c-1 --address 0x19", "w1 r1 @19"],
    ["--spi spidev0.0", "mode 3 w1@1000000 r1@1000000"],
  ]) {
    it(`prints a log from ${bus}`, () => {
      const [title, header, ...rows] = succeeds(read(`${bus} --set acc_fs=4 --count 3`))
        .trim()
        .split("\n");
      expect(title).to.include("acc_fs=4");
      expect(header).to.equal("timestamp[us],accX[g],accY[g],accZ[g],temperature[°C]");
      expect(rows.map((row) => row.replace(/^\d{16},/, ""))).to.deep.equal(
        Array(3).fill("0.499712,0,-0.999424,25"),
      );
      expect(board.transactions()).to.include(transaction);
    });
  }

  it("explains what is wrong", () => {
    refuses(read("--i2c i2c-1 --set acc_fs=3"), "acc_fs cannot be 3; it takes 2, 4, 8, 16");
    refuses(read("--i2c i2c-1"), "nothing acknowledged address 0x18 on i2c-1", "try --address 0x19", "wires");
    refuses(read("--i2c i2c-2"), "The chip at 0x18 on i2c-2 does not answer as the IIS2DLPC would");
    refuses(read("--i2c i2c-1", { NO_KOFFI: "1" }), "cannot open i2c-1", "npm install koffi");
    expect(read("--count 1").status).to.equal(2);
  });
});
