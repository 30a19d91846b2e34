// Expected bytes here come from the makers' tables and examples, not from the specs.
import { expect } from "chai";
import { findPart } from "../../../generator/catalog/find-part.js";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { partOf } from "../../../generator/plan/plan.js";
import { DriverError, SimulatedDevice } from "../../../runtime/typescript/index.js";

const inHex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex").toUpperCase();

/** `bench.reply` may replace what the simulated device answers. Time passes only while the driver waits. */
async function started(name: string, config: object = {}) {
  const part = partOf(findPart(name, new Diagnostics()).device);
  const device = new SimulatedDevice(part);
  const bus = device.i2c();
  const bench: { sent: string[]; reply: (bytes: Uint8Array, command: string) => Uint8Array } = {
    sent: [],
    reply: (bytes) => bytes,
  };
  const driver = part.driver({
    ...bus,
    nowUs: () => device.waitedUs,
    transfer: async (address, write, length) => {
      if (write.length > 0) bench.sent.push(inHex(write));
      return bench.reply(await bus.transfer(address, write, length), inHex(write));
    },
  });
  await driver.init(config);
  const sentBy = async (call: () => Promise<unknown>) => {
    bench.sent = [];
    await call();
    return bench.sent;
  };
  return { device, driver, bench, sentBy };
}

const codeOf = (call: Promise<unknown>) =>
  call.then(
    () => "no error",
    (error: DriverError) => error.code,
  );

describe("a driver that sends commands", () => {
  it("rounds its argument words, and follows each with a checksum", async () => {
    const { driver, sentBy } = await started("SGP40");
    expect(await sentBy(() => driver.read())).to.deep.equal(["260F8000A2666693"]);
    expect((await started("SCD41")).bench.sent).to.include("241D05DA29");
  });

  it("chooses a command by several settings", async () => {
    const { bench } = await started("SHT31", { mode: "periodic", odr: 10, repeatability: "low" });
    expect(bench.sent.at(-1)).to.equal("272A");
    const { driver, sentBy } = await started("BH1750", { resolution: 0.5 });
    expect(await sentBy(() => driver.read())).to.deep.equal(["42", "65", "21"]);
  });

  it("works out a field from the calibration", async () => {
    for (const [heaterTemperature, heaterTime, expected] of [
      [200, 63, [84, 0x3f]],
      [300, 100, [110, 0x59]],
      [400, 4032, [136, 0xff]],
    ] as const) {
      const { device } = await started("BME680", { heaterTemperature, heaterTime });
      expect([device.peek(0x5a)[0], device.peek(0x64)[0]]).to.deep.equal(expected);
    }
  });

  for (const [name, good] of [
    ["SHT31", "BEEF92000081"],
    ["AHT20", "186B1C45E3A7F1"],
    ["MLX90614", "D23A30"],
  ]) {
    it(`takes the ${name}'s known checksum, and refuses every flipped bit`, async () => {
      const { driver, bench } = await started(name);
      const length = good.length / 2;
      for (let bit = -1; bit < 8 * length; bit++) {
        const reply = Buffer.from(good, "hex");
        if (bit >= 0) reply[bit >> 3] ^= 1 << (bit & 7);
        bench.reply = (bytes, command) => (bytes.length === length && command !== "06" ? reply : bytes);
        expect(await codeOf(driver.read()), `bit ${bit}`).to.equal(bit < 0 ? "no error" : "bus-error");
      }
    });
  }

  it("checks a calibration that comes in several transfers, and refuses one of all zeros", async () => {
    const { driver, bench } = await started("MS5611");
    const serve = (prom: string) => {
      const bytes = Buffer.from(prom, "hex");
      bench.reply = (other, command) => {
        const at = parseInt(command, 16) - 0xa0;
        return at >= 0 ? bytes.subarray(at, at + 2) : other;
      };
      return codeOf(driver.init());
    };
    expect(await serve("3132333435363738394041424344450B")).to.equal("no error");
    expect(await serve("3132333435363738394041424345450B")).to.equal("bus-error");
    expect(await serve("00".repeat(16))).to.equal("wrong-identity");
  });

  it("waits for a part that is too busy to acknowledge, but not for ever", async () => {
    const { device, driver } = await started("SHT4X");
    const busyFor = (ms: number) => {
      const endUs = device.waitedUs + 1000 * ms;
      device.fails = () => device.waitedUs < endUs;
      return codeOf(driver.init());
    };
    expect([await busyFor(1100), await busyFor(1200)]).to.deep.equal(["no error", "bus-error"]);
  });

  it("stops a running part before it resets it", async () => {
    const { driver, sentBy } = await started("SHT31", { mode: "periodic" });
    expect(await sentBy(() => driver.reset())).to.deep.equal(["3093", "30A2"]);
  });

  it("stops the part only for the settings that need it, and then drops its sample", async () => {
    const { device, driver, sentBy } = await started("SCD41", { compensation: "pressure" });
    const commandsOf = async (changes: object) =>
      (await sentBy(() => driver.reconfigure(changes))).map((sent) => sent.slice(0, 8));
    device.setCounts({ co2: 500 });
    expect(await driver.dataReady()).to.equal(true);
    expect(await commandsOf({ pressure: 999.6 })).to.deep.equal(["E00003E8"]);
    expect(await commandsOf({ pressure: 999.6 })).to.deep.equal([]);
    expect(await driver.dataReady()).to.equal(true);
    const commands = await commandsOf({ selfCalibration: "off" });
    expect(commands.join(" ")).to.equal("3F86 3646 241D05DA 24160000 21B1 E00003E8");
    device.powerCycle(); // The real chip empties its buffer when it stops.
    expect(await driver.dataReady()).to.equal(false);
  });

  it("sends the settings again at a health check, to a part that cannot show their loss", async () => {
    const { driver, sentBy } = await started("BH1750", { mode: "continuous" });
    expect(await sentBy(() => driver.checkHealth())).to.deep.equal(["42", "65", "10"]);
    await driver.reconfigure({ mode: "once" });
    expect(await sentBy(() => driver.checkHealth())).to.deep.equal([]);
  });

  it("does not take a change that stopped halfway as known, since it cannot be read back", async () => {
    const { device, driver } = await started("BH1750", { mode: "continuous" });
    const failing = device.transfers + 2;
    device.fails = (transfer) => transfer === failing;
    expect(await codeOf(driver.reconfigure({ measurementTime: 200 }))).to.equal("bus-error");
    expect(await codeOf(driver.refresh())).to.equal("not-configured");
  });

  it("counts a single measurement towards its period", async () => {
    const { device, driver } = await started("AHT20", { odr: 5 });
    const startUs = device.waitedUs;
    await driver.read();
    device.waitedUs = startUs + 199_000;
    expect(await driver.dataReady()).to.equal(false);
    device.waitedUs = startUs + 200_000;
    expect(await driver.dataReady()).to.equal(true);
  });

  it("keeps a heater on for at most a tenth of the time", async () => {
    const { device, driver } = await started("SHT4X", { heater: "long_200mw" });
    const startUs = device.waitedUs;
    await driver.read();
    expect(device.waitedUs - startUs).to.equal(11e6);
  });
});
