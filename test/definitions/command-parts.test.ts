// Worked vectors for the parts that take commands or add checksums. None was measured on hardware. The MS5611's
// first is its datasheet's example, and the BME680's use the made-up calibration of its simulated device.
import { expect } from "chai";
import { findPart } from "../../generator/catalog/find-part.js";
import { Diagnostics } from "../../generator/input/diagnostics.js";
import { partOf } from "../../generator/plan/plan.js";
import { SimulatedDevice } from "../../runtime/typescript/index.js";

interface Vectors {
  /** Each source with its tolerance, in the order of the rows' counts and values. */
  within: Record<string, number>;
  /** `more` is a change of settings, or for the BME680 the low bits of register 0x2B. */
  rows: [counts: number[], values: number[], more?: Record<string, string | number> | number][];
}

// prettier-ignore
const vectors: Record<string, Vectors> = {
  SHT31: {
    within: { temperature: 0.001, humidity: 0.001 },
    rows: [
      [[26214, 32768], [25, 50.001]],
      [[3900, 6699], [-34.586, 10.222]],
      [[63663, 65040], [125.001, 99.245], { mode: "periodic" }],
      [[16850, 48879], [-0.005, 74.585], { repeatability: "low", heater: "on" }],
    ],
  },
  SHT4X: {
    within: { temperature: 0.001, humidity: 0.001 },
    rows: [
      [[26214, 32768], [25, 56.501]],
      [[3900, 6699], [-34.586, 6.778]],
      [[63663, 58368], [125.001, 100], { heater: "long_200mw" }],
      [[16850, 48879], [-0.005, 87.231], { repeatability: "low" }],
    ],
  },
  AHT20: {
    within: { temperature: 0.0001, humidity: 0.0001 },
    rows: [
      [[385959, 438724], [23.6158, 41.84]],
      [[62915, 41945], [-37.9999, 4.0002]],
      [[707777, 1038095], [84.9977, 99.0005]],
      [[262143, 524289], [-0.0002, 50.0001]],
      [[0, 0], [NaN, NaN]],
    ],
  },
  SCD41: {
    within: { co2: 0, temperature: 0.001, humidity: 0.001 },
    rows: [
      [[500, 26215, 24249], [500, 25.003, 37.002]],
      [[412, 13398, 6699], [412, -9.223, 10.222], { mode: "low_power" }],
      [[39000, 39321, 61603], [39000, 60, 94], { mode: "single_shot" }],
      [[1873, 24336, 32768], [1873, 19.985, 50.001]],
      [[0, 24336, 32768], [NaN, 19.985, 50.001]],
      [[1873, 24336, 32768], [NaN, 19.985, 50.001], { mode: "single_shot_without_co2" }],
    ],
  },
  SGP40: {
    within: { voc: 0 },
    rows: [[[30512], [30512]], [[52767], [52767], { humidity: 20.5 }]],
  },
  BH1750: {
    within: { illuminance: 0.01 },
    rows: [
      [[384], [320]],
      [[3], [2.5]],
      [[64800], [54000], { mode: "continuous" }],
      [[33681], [28067.5], { resolution: 4 }],
      [[65534], [7417.72], { resolution: 0.5, measurementTime: 254 }],
      [[65535], [NaN]],
    ],
  },
  MS5611: {
    // The vectors come from 64-bit integer arithmetic, which rounds down at each step.
    within: { pressure: 0.06, temperature: 0.02 },
    rows: [
      [[9085466, 8569150], [1000.09, 20.07]],
      [[9085466, 8069150], [965.12, 2.05]],
      [[9085466, 7369150], [906.13, -27.1], { pressureOversampling: 256 }],
      [[8900000, 10400000], [1078.94, 81.87], { temperatureOversampling: 512 }],
      [[4500000, 8600000], [122.68, 21.12]],
      [[0, 8569150], [NaN, 20.07]],
      [[9085466, 0], [NaN, NaN]],
    ],
  },
  MAX31855: {
    within: { temperature: 0, coldJunction: 0 },
    rows: [
      [[100, 377], [25, 23.5625]],
      [[-1000, -320], [-250, -20]],
      [[5488, 2000], [1372, 125]],
      [[-1, -1], [-0.25, -0.0625]],
    ],
  },
  MLX90614: {
    within: { temperature: 0.001, ambient: 0.001 },
    rows: [
      [[15058, 15071], [28.01, 28.27]],
      [[10157, 11748], [-70.01, -38.19]],
      [[32657, 19907], [379.99, 124.99]],
      [[0xbad2, 15071], [NaN, 28.27]],
      [[0, 0], [NaN, NaN]],
    ],
  },
  BME680: {
    within: { temperature: 0.001, pressure: 0.002, humidity: 0.001, gasResistance: 5 },
    rows: [
      [[495000, 350000, 20500, 600], [24.356, 1007.212, 42.294, 117243], 0x36],
      [[370123, 420456, 16001, 130], [-15.231, 829.167, 15.848, 349724], 0x35],
      [[640789, 470321, 24000, 901], [70.593, 859.919, 73.069, 3018.8], 0x3b],
      [[480500, 308000, 26500, 333], [19.758, 1072.026, 81.391, 72894], 0x37],
      [[495000, 350000, 20500, 600], [24.356, 1007.212, 42.294, NaN], 0x26],
      [[495000, 350000, 20500, 600], [24.356, NaN, 42.294, NaN], { pressureOversampling: "skip", gas: "off" }],
      [[0x80000, 0x80000, 0x8000, 0], [NaN, NaN, NaN, NaN], 0x00],
    ],
  },
};

describe("the conversions of the parts that take commands", () => {
  it("a simulated device starts with a value for every source, and a room's temperature", async () => {
    for (const name of Object.keys(vectors)) {
      const part = partOf(findPart(name, new Diagnostics()).device);
      const driver = part.driver(new SimulatedDevice(part)[part.description.i2c ? "i2c" : "spi"]());
      await driver.init();
      const sample = await driver.read();
      for (const [id, value] of Object.entries(sample)) expect(value, `${name} ${id}`).to.be.above(0);
      if ("temperature" in sample) expect(sample.temperature, name).to.be.within(20, 26);
    }
  });

  for (const [name, { within, rows }] of Object.entries(vectors)) {
    it(`the ${name} gives its worked vectors, through a simulated device on each of its buses`, async () => {
      const part = partOf(findPart(name, new Diagnostics()).device);
      const ids = Object.keys(within);
      for (const bus of (["i2c", "spi"] as const).filter((kind) => part.description[kind])) {
        const device = new SimulatedDevice(part);
        const driver = part.driver(device[bus]());
        for (const [counts, values, more = {}] of rows) {
          await driver.init(typeof more === "object" ? more : {});
          if (typeof more === "number") device.poke(0x2b, [more]);
          else if (name === "BME680") device.poke(0x2b, [0x36]);
          device.setCounts(Object.fromEntries(ids.map((id, index) => [id, counts[index]])));
          const sample = await driver.read();
          ids.forEach((id, index) => {
            const which = `${id} of ${counts.join(" ")} over ${bus}`;
            if (Number.isNaN(values[index])) expect(sample[id], which).to.be.NaN;
            else expect(sample[id], which).to.be.closeTo(values[index], within[id]);
          });
        }
      }
    });
  }
});
