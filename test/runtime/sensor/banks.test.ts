import { expect } from "chai";
import { findPart } from "../../../generator/catalog/find-part.js";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { partOf } from "../../../generator/plan/plan.js";
import { SimulatedDevice } from "../../../runtime/typescript/index.js";
import { Workspace } from "../../support/workspace.js";

const spec = `deps: [sensorloom/all.yaml]
compatible: { org: Acme, part: Banked }
supported-buses: [i2c, spi]
channels:
  voltage: [{ id: volts, read: { at: 0x10 }, value: raw * gain + trim, ready: { at: 0x11, bits: 0 } }]
attributes:
  - { id: gain, attribute: gain, units: unitless, field: { at: 0x10, bank: 1, bits: 0 }, default: 2, values: { 1: 0, 2: 1 } }
device:
  i2c: { addresses: [0x20] }
  spi: {}
  banks: { at: 0x7F }
  identity: { at: 0x00, equals: 0x42 }
  calibration: { trim: { at: 0x10, bank: 2 } }
  typical: { trim: 5, volts: 10 }
`;

describe("a part with banks of registers", () => {
  const start = async () => {
    const part = partOf(findPart(new Workspace({ "a.yaml": spec }).path("a.yaml"), new Diagnostics()).device);
    const device = new SimulatedDevice(part);
    const driver = part.driver(device.i2c());
    device.poke(0x7f, [2]);
    await driver.init();
    return { device, driver };
  };

  it("starts from any bank, and tells registers at one address apart", async () => {
    const { device, driver } = await start();
    expect(await driver.read()).to.deep.equal({ volts: 25 });
    device.powerCycle();
    expect(await driver.checkHealth().catch(({ code }) => code)).to.equal("not-configured");
  });

  it("finds its way back after a failure in another bank", async () => {
    for (let transfer = 0; transfer < 3; transfer++) {
      const { device, driver } = await start();
      const failing = device.transfers + transfer;
      device.fails = (number) => number === failing;
      expect(await driver.checkHealth().catch(({ code }) => code)).to.equal("bus-error");
      device.fails = () => false;
      expect(await driver.read()).to.deep.equal({ volts: 25 });
    }
  });
});
