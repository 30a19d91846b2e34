// Worked vectors for the parts that have registers. None was measured on hardware. The barometers' values are those
// of their makers' code, for the calibration of the simulated device.
import { expect } from "chai";
import { findPart } from "../../generator/catalog/find-part.js";
import { Diagnostics } from "../../generator/input/diagnostics.js";
import { partOf } from "../../generator/plan/plan.js";
import { SimulatedDevice } from "../../runtime/typescript/index.js";

/** The bytes from each address on, in hexadecimal. */
type Registers = Record<number, string>;

interface Vectors {
  /** Each source with its tolerance, in the order of the rows' values. */
  within: Record<string, number>;
  /** The driver must leave `written` in the registers for these settings, and turn `sample` into the values. */
  rows: [
    settings: Record<string, string | number>,
    sample: Registers,
    values: number[],
    written?: Registers,
  ][];
}

// prettier-ignore
const vectors: Record<string, Vectors> = {
  MPU6050: {
    within: { accX: 0.0005, accY: 0.0005, accZ: 0.0005, gyrX: 0.02, gyrY: 0.02, gyrZ: 0.02, temperature: 0.01 },
    rows: [
      [{ gyrFs: 250 }, { 0x3b: "01 48 FF 5C 40 00 F0 06 00 C5 FE B9 0F 5A" }, [0.02, -0.01, 1, 1.5, -2.5, 30, 24.5], { 0x19: "09 03 00 00" }],
      [{ accFs: 4, gyrFs: 500, odr: 2000, bandwidth: 256 }, { 0x3b: "C0 52 E0 00 FF F8 9D 04 C1 51 E6 6A FF DF" }, [-1.99, -1, -0.001, -245, -100, -0.5, -38], { 0x19: "03 00 08 08" }],
      [{ accFs: 8, gyrFs: 1000, odr: 4 }, { 0x3b: "1F D7 18 00 04 00 3F 0C 1F 64 0F 60 00 E6" }, [1.99, 1.5, 0.25, 245, 120, 7, 84], { 0x19: "F9 03 10 10" }],
      [{ accFs: 16 }, { 0x3b: "00 00 05 A8 FA 58 00 00 00 00 03 D8 FC 28" }, [0, 0.707, -0.707, 0, 60, -60, 36.53], { 0x19: "09 03 18 18" }],
      [{}, { 0x3b: "00 00 00 00 00 00 00 00 00 00 00 00 00 00" }, [NaN, NaN, NaN, NaN, NaN, NaN, NaN]],
      [{ mode: "sleep" }, { 0x3b: "01 48 FF 5C 40 00 F0 06 00 C5 FE B9 0F 5A" }, [NaN, NaN, NaN, NaN, NaN, NaN, NaN], { 0x6b: "41" }],
    ],
  },
  LIS3DH: {
    within: { accX: 1e-6, accY: 1e-6, accZ: 1e-6 },
    rows: [
      [{}, { 0x28: "00 0C 00 E8 00 3C" }, [0.192, -0.384, 0.96], { 0x20: "57 00 00 88" }],
      [{ accFs: 4, accMode: "normal", accOdr: 400 }, { 0x28: "00 C4 00 E2 00 FA" }, [-1.92, -0.96, -0.192], { 0x20: "77 00 00 90" }],
      [{ accFs: 8, accMode: "low_power", accOdr: 1620 }, { 0x28: "00 1E 00 1B 00 09" }, [1.92, 1.728, 0.576], { 0x20: "8F 00 00 A0" }],
      [{ accFs: 16 }, { 0x28: "00 00 00 04 00 FC" }, [0, 0.768, -0.768], { 0x20: "57 00 00 B8" }],
    ],
  },
  ADXL345: {
    within: { accX: 0, accY: 0, accZ: 0 },
    rows: [
      [{}, { 0x32: "10 00 E0 FF 00 01" }, [0.0625, -0.125, 1], { 0x2c: "0A 08", 0x31: "08" }],
      [{ accFs: 16, accOdr: 3200 }, { 0x32: "08 FE 00 FF F8 FF" }, [-1.96875, -1, -0.03125], { 0x2c: "0F 08", 0x31: "0B" }],
      [{ accFs: 8, resolution: 10 }, { 0x32: "7E 00 60 00 10 00" }, [1.96875, 1.5, 0.25], { 0x2c: "0A 08", 0x31: "02" }],
      [{ accFs: 4, justify: "left", accMode: "low_power" }, { 0x32: "00 00 00 17 00 E9" }, [0, 0.71875, -0.71875], { 0x2c: "1A 08", 0x31: "0D" }],
    ],
  },
  ICM42688P: {
    within: { accX: 0.0005, accY: 0.0005, accZ: 0.0005, gyrX: 0.03, gyrY: 0.03, gyrZ: 0.03, temperature: 0.01 },
    rows: [
      [{ gyrFs: 31.25 }, { 0x1d: "FF BE 01 48 FF 5C 40 00 06 25 F5 C3 7A E1" }, [0.02, -0.01, 1, 1.5, -2.5, 30, 24.5], { 0x4e: "0F C8 68" }],
      [{ accFs: 4, gyrFs: 125, gyrOdr: 500 }, { 0x1d: "DF 66 C0 52 E0 00 FF F8 85 1F 99 9A FF 7D" }, [-1.99, -1, -0.001, -120, -100, -0.5, -38], { 0x4e: "0F 8F 48" }],
      [{ accFs: 8, gyrFs: 500, accMode: "low_power", accOdr: 6.25 }, { 0x1d: "1E 88 1F D7 18 00 04 00 1E B8 13 33 01 CB" }, [1.99, 1.5, 0.25, 120, 75, 7, 84], { 0x4e: "0E 48 2C" }],
      [{ accFs: 16 }, { 0x1d: "05 B1 00 00 05 A8 FA 58 00 00 03 D7 FC 29" }, [0, 0.707, -0.707, 0, 60, -60, 36], { 0x4e: "0F 08 08" }],
      [{}, { 0x1d: "FF BE 01 48 FF 5C 40 00 80 00 80 00 80 00" }, [0.02, -0.01, 1, NaN, NaN, NaN, 24.5]],
    ],
  },
  BMP280: {
    within: { pressure: 0.01, temperature: 0.01 },
    rows: [
      [{}, { 0xf7: "65 5A C0 7E ED 00" }, [1006.5326, 25.0825], { 0xf4: "2F 40" }],
      [{ standby: 2000, filter: 16 }, { 0xf7: "AA E6 B0 50 91 50" }, [475.3931, -34.8206], { 0xf4: "2F D0" }],
      [{ mode: "forced", pressureOversampling: 16 }, { 0xf7: "6A EF 70 AA E6 90" }, [1050.4951, 81.1482]],
      [{ temperatureOversampling: 2 }, { 0xf7: "7A 12 30 6B 6C 10" }, [828.0474, -0.0199], { 0xf4: "4F 40" }],
      [{}, { 0xf7: "80 00 00 80 00 00" }, [NaN, NaN]],
      [{ pressureOversampling: "skip" }, { 0xf7: "80 00 00 7E ED 00" }, [NaN, 25.0825]],
    ],
  },
  BMP390: {
    within: { pressure: 0.01, temperature: 0.005 },
    rows: [
      [{}, { 0x04: "97 9F 6D 73 D8 85" }, [1008.7749, 30.4993], { 0x1b: "33 02 04" }],
      [{ odr: 200, pressureOversampling: 1 }, { 0x04: "81 8A 95 BB 4B 4C" }, [494.0337, -35.4887], { 0x1b: "33 00 00" }],
      [{ mode: "forced", pressureOversampling: 32 }, { 0x04: "29 4C 69 4B 89 B2" }, [1175.751, 81.0458]],
      [{ temperatureOversampling: 2 }, { 0x04: "E3 F7 73 E1 CF 6A" }, [874.4378, -0.3721], { 0x1b: "33 0A 04" }],
      [{}, { 0x04: "00 00 80 00 00 80" }, [NaN, NaN]],
    ],
  },
  DPS310: {
    within: { pressure: 0.01, temperature: 0.005 },
    rows: [
      [{}, { 0x00: "FE 68 17 02 63 F1" }, [1004.2229, 24.0492], { 0x06: "34 B0", 0x09: "84" }],
      [{ pressureOversampling: 8, temperatureOversampling: 16 }, { 0x00: "54 00 00 01 F9 EC" }, [344.8134, -37.41], { 0x06: "33 B4", 0x09: "88" }],
      [{ mode: "single", pressureOversampling: 128 }, { 0x00: "E6 D1 9A 00 C2 8F" }, [1184.0527, 83.355]],
      [{ pressureOversampling: 2, pressureOdr: 64 }, { 0x00: "00 4C CD 03 14 7B" }, [781.6809, -1.035], { 0x06: "61 B0", 0x09: "80" }],
      [{ mode: "temperature_only" }, { 0x00: "FE 68 17 02 63 F1" }, [NaN, 24.0492]],
      [{}, { 0x00: "00 00 00 00 00 00" }, [NaN, NaN]],
    ],
  },
  MCP9808: {
    within: { temperature: 0.001 },
    rows: [
      [{}, { 0x05: "81 77" }, [23.4375], { 0x08: "03" }],
      [{}, { 0x05: "3D 81" }, [-39.9375], { 0x08: "03" }],
      [{}, { 0x05: "87 CD" }, [124.8125], { 0x08: "03" }],
      [{}, { 0x05: "3F FF" }, [-0.0625], { 0x08: "03" }],
      [{ resolution: 0.5 }, { 0x05: "80 00" }, [0], { 0x08: "00" }],
      [{}, { 0x05: "FF FF" }, [NaN]],
    ],
  },
  MMC5983MA: {
    within: { magX: 0.00005, magY: 0.00005, magZ: 0.00005 },
    rows: [
      [{}, { 0x00: "83 38 7F 46 86 EA B0" }, [0.2013, -0.0452, 0.4321]],
      [{ odr: 200, bandwidth: 400 }, { 0x00: "08 00 6F FF 7F FF 2C" }, [-7.5, -1.00012, -0.00006]],
      [{ mode: "single" }, { 0x00: "F8 00 B0 00 80 00 38" }, [7.5, 3.00018, 0.00012]],
      [{}, { 0x00: "80 00 7B 0A 88 00 10" }, [0, -0.31, 0.5]],
      [{}, { 0x00: "00 00 00 00 00 00 00" }, [NaN, NaN, NaN]],
    ],
  },
  VEML7700: {
    within: { illuminance: 0.01 },
    rows: [
      [{}, { 0x04: "24 03" }, [432.2304], { 0x00: "00 10", 0x03: "00 00" }],
      [{ gain: 2, integration: 800 }, { 0x04: "00 02" }, [2.1504], { 0x00: "C0 08", 0x03: "00 00" }],
      [{ integration: 25 }, { 0x04: "81 3E" }, [34408.5504], { 0x00: "00 13", 0x03: "00 00" }],
      [{ standby: 500 }, { 0x04: "00 00" }, [0], { 0x00: "00 10", 0x03: "01 00" }],
      [{ gain: 1, integration: 50 }, { 0x04: "00 04" }, [137.6256], { 0x00: "00 02", 0x03: "00 00" }],
      [{}, { 0x04: "FF FF" }, [NaN]],
    ],
  },
  INA226: {
    within: { voltage: 0.001, current: 0.0001, power: 0.0046 },
    rows: [
      [{}, { 0x02: "25 80", 0x03: "13 32", 0x04: "27 FF" }, [12, 0.25, 3], { 0x00: "05 27", 0x05: "08 31" }],
      [{ averaging: 1 }, { 0x02: "0A 50", 0x03: "10 AE", 0x04: "81 9C" }, [3.3, -0.79, 2.607], { 0x00: "01 27", 0x05: "08 31" }],
      [{ mode: "single" }, { 0x02: "6E F0", 0x03: "B3 79", 0x04: "7E 64" }, [35.5, 0.79, 28.045]],
      [{ voltageTime: 140 }, { 0x02: "0F A1", 0x03: "00 04", 0x04: "00 14" }, [5.00125, 0.0005, 0.002500625], { 0x00: "04 27", 0x05: "08 31" }],
      [{}, { 0x02: "00 00", 0x03: "00 00", 0x04: "00 00" }, [0, 0, 0], { 0x00: "05 27", 0x05: "08 31" }],
      [{ shunt: 0.002, maxCurrent: 32.768 }, { 0x02: "25 70", 0x03: "12 B8", 0x04: "27 10" }, [11.98, 10, 119.8], { 0x05: "0A 00" }],
      [{}, { 0x02: "25 80", 0x05: "00 00" }, [12, NaN, NaN]],
      [{}, { 0x02: "25 80", 0x06: "00 04" }, [12, NaN, NaN]],
    ],
  },
  LSM303DLHC_MAG: {
    within: { magX: 1e-6, magY: 1e-6, magZ: 1e-6 },
    rows: [
      [{ mode: "single" }, { 0x03: "02 26 FE 16 FE ED" }, [0.5, -0.25, -0.5]],
      [{}, { 0x03: "F0 00 FE 16 FE ED" }, [NaN, -0.25, -0.5]],
      [{ mode: "sleep" }, { 0x03: "02 26 FE 16 FE ED" }, [NaN, NaN, NaN]],
    ],
  },
  IIS2MDC: {
    within: { magX: 1e-6, temperature: 0 },
    rows: [
      [{ mode: "single" }, { 0x68: "E8 03", 0x6e: "10 00" }, [1.5, 27]],
      [{ mode: "idle" }, { 0x68: "E8 03", 0x6e: "10 00" }, [NaN, NaN]],
    ],
  },
};

const load = (name: string) => partOf(findPart(name, new Diagnostics()).device);
const bytesIn = (registers: Registers) =>
  Object.entries(registers).map(
    ([at, text]) => [Number(at), text.split(" ").map((byte) => parseInt(byte, 16))] as const,
  );

describe("the parts that have registers", () => {
  for (const [name, { within, rows }] of Object.entries(vectors)) {
    it(`the ${name} gives its worked vectors, through a simulated device on each of its buses`, async () => {
      const part = load(name);
      for (const bus of (["i2c", "spi"] as const).filter((kind) => part.description[kind])) {
        for (const [settings, sample, values, written = {}] of rows) {
          const which = `${JSON.stringify([settings, sample])} over ${bus}`;
          const device = new SimulatedDevice(part);
          const driver = part.driver(device[bus]());
          await driver.init(settings);
          for (const [at, bytes] of bytesIn(written))
            expect([...device.peek(at, bytes.length)], which).to.deep.equal(bytes);
          for (const [at, bytes] of bytesIn(sample)) device.poke(at, bytes);
          const found = await driver.read();
          Object.entries(within).forEach(([id, tolerance], index) => {
            if (Number.isNaN(values[index])) expect(found[id], `${id} of ${which}`).to.be.NaN;
            else expect(found[id], `${id} of ${which}`).to.be.closeTo(values[index], tolerance);
          });
        }
      }
    });
  }

  it("the ADS1115 converts each of its inputs in turn", async () => {
    const part = load("ADS1115");
    for (const [settings, counts, volts, lastStart] of [
      [{}, [13200, 4000, 26400, 16384], [1.65, 0.5, 3.3, 2.048], [0xf3, 0x83]],
      [
        { voltageFs: 0.512, conversionRate: 860 },
        [-128, 0, 26, 16384],
        [-0.002, 0, 0.0004, 0.256],
        [0xf9, 0xe3],
      ],
      [
        { voltageFs: 6.144, inputs: "differential" },
        [533, -16000, 5333, 10667],
        [0.1, -3, 1, 2],
        [0xb1, 0x83],
      ],
    ] as const) {
      const device = new SimulatedDevice(part);
      const driver = part.driver(device.i2c());
      await driver.init(settings);
      device.setCounts(Object.fromEntries(counts.map((count, input) => [`voltage${input}`, count])));
      const found = await driver.read();
      volts.forEach((value, input) => expect(found[`voltage${input}`]).to.be.closeTo(value, 0.0001));
      expect([...device.peek(0x01, 2)]).to.deep.equal(lastStart);
    }
  });

  // The MMC5983MA's settings cannot be read back.
  const readable = [
    ...Object.keys(vectors),
    "ADS1115",
    "BMA422",
    "HTS221",
    "IIS2DLPC",
    "LPS22HB",
    "TMP105",
  ].filter((name) => name !== "MMC5983MA");
  for (const name of readable) {
    it(`the ${name} starts with numbers and shows a loss of power, also with the codes of power-on`, async () => {
      const part = load(name);
      const zeros = part.description.registers
        .flatMap(({ holds }) => holds)
        .flatMap(({ key }) =>
          part.description.settings
            .find((setting) => setting.key === key)!
            .choices.filter(({ code }) => code === 0)
            .map(({ value }) => [key, value]),
        );
      const device = new SimulatedDevice(part);
      // Its simulated device starts with no calibration, as it did in the first release.
      if (name === "HTS221") device.poke(0x30, [66, 150, 165, 26, 0, 4, 0, 0, 0, 0, 20, 211, 0, 0, 248, 2]);
      const driver = part.driver(device.i2c());
      await driver.init();
      expect(Object.values(await driver.read()).filter(Number.isNaN)).to.be.empty;
      for (const settings of [{}, Object.fromEntries(zeros)]) {
        await driver.init(settings);
        const isMeasuring = !Object.values(await driver.read()).every(Number.isNaN);
        await driver.checkHealth();
        device.powerCycle();
        if (isMeasuring)
          expect(await driver.checkHealth().catch(({ code }) => code)).to.equal("not-configured");
      }
    });
  }
});
