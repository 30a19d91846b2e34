// Expected bytes and values here come from the datasheets' tables, not from the specs.
import { expect } from "chai";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { findPart } from "../../../generator/catalog/find-part.js";
import { partOf } from "../../../generator/plan/plan.js";
import { type Bus, DriverError, SimulatedDevice } from "../../../runtime/typescript/index.js";
import { hex } from "../../../runtime/typescript/hex.js";
import { root } from "../../support/workspace.js";

async function started(name: string, config: object = {}, kind: Bus["kind"] = "i2c") {
  const part = partOf(findPart(name, new Diagnostics()).device);
  const device = new SimulatedDevice(part);
  const bus = device[kind]();
  const traffic: string[] = [];
  const transfer = (...args: unknown[]) => {
    const [write, length] = args.slice(-2) as [Uint8Array, number];
    const bytes = Array.from(write, (byte) => hex(byte).slice(2));
    traffic.push(length > 0 ? `${bytes[0]}?${length}` : bytes.join("="));
    return Reflect.apply(bus.transfer, bus, args);
  };
  const driver = part.driver({ ...bus, transfer });
  await driver.init(config);
  const during = async (work: () => Promise<unknown>) => {
    traffic.length = 0;
    await work();
    return traffic.join(" ");
  };
  return { part, device, driver, during };
}

const outcome = (work: Promise<unknown>) =>
  work.then(
    () => "ok",
    (error) => (error instanceof DriverError ? error.code : error),
  );

describe("a simulated device", () => {
  it("keeps the calibration that a test gave it through a power dip", async () => {
    const { device } = await started("BME280");
    device.poke(0x88, [1, 2, 3, 4]);
    device.powerCycle();
    expect([...device.peek(0x88, 4)]).to.deep.equal([1, 2, 3, 4]);
  });
});

describe("a driver", () => {
  const registers = [
    [
      "ISM330DHCX",
      { accOdr: 833, accFs: 16, gyrOdr: 833, gyrFs: 4000 },
      { 0x10: 0x74, 0x11: 0x71, 0x12: 0x44 },
    ],
    [
      "ISM330DHCX",
      { fifoMode: "continuous", fifoWatermark: 300, accBatch: 104 },
      { 7: 0x2c, 8: 1, 9: 4, 0x0a: 6 },
    ],
    ["LSM6DSOX", { accOdr: 26, accFs: 4, gyrOdr: 26, gyrFs: 125 }, { 0x10: 0x28, 0x11: 0x22 }],
    ["IIS2DLPC", { accOdr: 25, accFs: 8, accMode: "low_power_1" }, { 0x20: 0x30, 0x21: 0x0c, 0x25: 0x20 }],
    ["IIS2MDC", {}, { 0x60: 0x80, 0x61: 0x02, 0x62: 0x10 }],
    ["LSM303DLHC_MAG", { odr: 75, magFs: 4 }, { 0: 0x98, 1: 0x80, 2: 0 }],
    ["LPS22HB", {}, { 0x10: 0x22, 0x11: 0 }],
    ["HTS221", {}, { 0x10: 0x1b, 0x20: 0x85 }],
    ["TMP105", {}, { 1: 0x60 }],
    ["BMA422", {}, { 0x40: 0xa8, 0x41: 0, 0x7d: 4 }],
    ["BME280", { standby: 10 }, { 0xf2: 1, 0xf4: 0x27, 0xf5: 0xc0 }],
  ] as const;
  for (const [name, config, expected] of registers) {
    it(`sets the ${name} to ${JSON.stringify(config)}`, async () => {
      const { device } = await started(name, config);
      expect(Object.fromEntries(Object.keys(expected).map((at) => [at, device.peek(+at)[0]]))).to.deep.equal(
        expected,
      );
    });
  }

  const reads = [
    ["HTS221", "i2c", "A8?4"],
    ["HTS221", "spi", "E8?4"],
    ["BMA422", "spi", "92?7 A2?2"],
    ["IIS2MDC", "i2c", "68?6 6E?2"],
    ["LPS22HB", "i2c", "2B?1 2C?1 28?1 29?1 2A?1"],
    ["ISM330DHCX", "spi", "A0?14"],
  ] as const;
  for (const [name, kind, expected] of reads) {
    it(`reads the ${name} over ${kind} as ${expected}`, async () => {
      const { driver, during } = await started(name, {}, kind);
      // The first read also waits for the first sample.
      await driver.read();
      expect(await during(() => driver.read())).to.equal(expected);
    });
  }

  it("writes only what changed, and keeps other bits", async () => {
    const { device, driver, during } = await started("ISM330DHCX");
    device.poke(0x10, [0x42]);
    expect(await during(() => driver.reconfigure({ accOdr: 26 }))).to.equal("10?1 10=22");
    expect(await during(() => driver.reconfigure({ accOdr: 26, ws: 5 }))).to.equal("");
  });

  it("reads a part with the read_twice quirk twice", async () => {
    const { driver, during } = await started(`${root}test/runtime/sensor/odd-part.yaml`);
    await driver.read();
    const transfers = (await during(() => driver.read())).split(" ");
    expect(transfers).to.deep.equal([...new Set(transfers), ...new Set(transfers)]);
  });

  it("gives NaN for a source that is off, and for a chip that has never measured", async () => {
    const imu = await started("ISM330DHCX", { gyrOdr: "off" });
    imu.device.setCounts({ accX: 1000, gyrX: 1000 });
    expect(await imu.driver.read()).to.deep.include({
      accX: Math.fround(1000 * Math.fround(0.000061)),
      gyrX: NaN,
    });
    const air = await started("BME280");
    air.device.poke(0xf7, [0x80, 0, 0, 0x80, 0, 0, 0x80, 0]);
    expect(await air.driver.read()).to.deep.equal({ pressure: NaN, temperature: NaN, humidity: NaN });
  });

  it("waits for the BME280 only as long as its settings take", async () => {
    const waitedMs = async (config: object) => {
      const { device, driver } = await started("BME280", config);
      await driver.read();
      return device.waitedUs / 1000;
    };
    expect(await waitedMs({})).to.be.within(13.3, 14);
    expect(await waitedMs({ pressureOversampling: 16 })).to.be.within(47.8, 49);
  });

  it("measures on each read in a one-shot mode, and leaves the wait to a caller who asks for that", async () => {
    const { device, driver, during } = await started("BME280", { mode: "forced" });
    device.poke(0xf4, [0x24]);
    const { waitedUs } = device;
    const call = driver.begin.read();
    expect(await during(async () => expect(await call.resume()).to.include({ isDone: false }))).to.equal(
      "F4?1 F4=25",
    );
    expect(await during(async () => expect(await call.resume()).to.include({ isDone: true }))).to.equal(
      "F3?1 F7?8",
    );
    expect(device.waitedUs).to.equal(waitedUs);
  });

  it("starts a part that was left in another bank, and notices when it loses power", async () => {
    const { device, driver } = await started("ISM330DHCX");
    device.poke(0x01, [0x80]);
    await driver.init();
    expect([device.peek(0x01)[0], await outcome(driver.checkHealth())]).to.deep.equal([0, "ok"]);
    device.powerCycle();
    expect([await outcome(driver.checkHealth()), await outcome(driver.read())]).to.deep.equal([
      "not-configured",
      "not-configured",
    ]);
  });

  it("changes the BME280 while it sleeps, and writes 0xF4 last", async () => {
    const { driver, during } = await started("BME280", {}, "spi");
    expect(await during(() => driver.reconfigure({ humidityOversampling: 4 }))).to.equal(
      "F4?1 74=24 F3?1 F2?1 72=03 74=27",
    );
  });

  it("follows a change of range, and drops what was measured before it", async () => {
    const { part, device, driver } = await started("LSM6DSOX", { gyrFs: 125, fifoMode: "continuous" });
    device.setCounts({ gyrX: 1000 });
    device.pushFifo({ gyrX: 1, gyrY: 2, gyrZ: 3 });
    const frame = await driver.readFrame();
    device.setCounts({ gyrX: 1000 });
    await driver.reconfigure({ gyrFs: 2000 });
    expect([await driver.dataReady(), (await driver.readFifo()).words]).to.deep.equal([false, []]);
    device.setCounts({ gyrX: 1000 });
    expect([part.decode(frame).gyrX, (await driver.read()).gyrX, device.peek(0x11)[0]]).to.deep.equal([
      4.375, 70, 0x4c,
    ]);
  });

  it("gives no value with a stale scale, wherever a reconfiguration fails", async () => {
    let failures = 0;
    for (let step = 0; step < 6; step++) {
      const { device, driver } = await started("ISM330DHCX");
      const fault = device.transfers + step;
      device.fails = (transfer) => transfer === fault;
      if ((await outcome(driver.reconfigure({ accFs: 16, gyrFs: 250 }))) === "ok") break;
      failures++;
      expect(await outcome(driver.read())).to.equal("not-configured");
      await driver.reconfigure({});
      device.setSample({ accZ: 1 });
      expect((await driver.read()).accZ).to.be.closeTo(1, 0.001);
    }
    expect(failures).to.equal(4);
  });

  it("takes calls in turn, so that a read cannot come between a write and its scale", async () => {
    const { device, driver } = await started("ISM330DHCX");
    device.setCounts({ accX: 1000 });
    const [, sample] = await Promise.all([driver.reconfigure({ accFs: 16 }), driver.read()]);
    expect(sample.accX).to.be.closeTo(0.488, 1e-6);
  });

  it("reads the FIFO by tag, passing over tags it does not know", async () => {
    const { device, driver } = await started("ISM330DHCX", { accFs: 4, fifoMode: "continuous" });
    device.poke(0x3a, [1, 0x40]);
    device.poke(0x78, [0x12, 0x00, 0xe0, 0x64, 0x00, 0x00, 0x20]);
    const { words, overrun } = await driver.readFifo();
    expect([Object.keys(words[0]!), overrun]).to.deep.equal([["accX", "accY", "accZ"], true]);
    expect(words[0]!.accX).to.be.closeTo(-8192 * 0.000122, 1e-6);
    device.poke(0x78, [0x04 << 3]);
    expect((await driver.readFifo()).words).to.deep.equal([]);
  });

  it("fails with a typed error, in bounded time", async () => {
    const { part, device, driver } = await started("ISM330DHCX");
    device.hangs = true;
    device.waitedUs = 0;
    expect([await outcome(driver.reset()), device.waitedUs, await outcome(driver.read())]).to.deep.equal([
      "timeout",
      100_000,
      "not-configured",
    ]);
    expect(await outcome(part.driver(device.i2c(), { address: 0x6b }).probe())).to.equal("bus-error");
    device.poke(0x0f, [0x6c]);
    expect(await outcome(driver.probe())).to.equal("wrong-identity");
  });

  it("writes a signed setting in two's complement, and reads a FIFO without tags", async () => {
    const { device, driver } = await started(`${root}test/runtime/sensor/odd-part.yaml`, {
      trim: -3,
      fifoMode: "continuous",
    });
    device.pushFifo({ heat: -2 });
    await driver.refresh();
    expect([device.peek(7)[0], driver.config.trim]).to.deep.equal([0b0_1_11101_0, -3]);
    expect(await driver.readFifo()).to.deep.equal({ words: [{ heat: -2 }], overrun: false });
  });

  it("checks values that are known only at run time", async () => {
    const { part } = await started("ISM330DHCX");
    expect(part.parseConfig({ acc_fs: "4", gyrOdr: "off" })).to.include({
      accFs: 4,
      gyrOdr: "off",
      accOdr: 104,
    });
    expect(() => part.parseConfig({ acc_odr: 1000 })).to.throw(
      DriverError,
      "acc_odr cannot be 1000; it takes off, 1.6, 12.5",
    );
    expect(() => part.parseConfig({ acc_odr: 1.6 })).to.throw(DriverError, "needs acc_mode low_power");
    expect(() => part.parseConfig({ odr: 1 })).to.throw(DriverError, 'no setting is named "odr"');
  });

  it("converts to SI", async () => {
    const si = async (name: string, values: Record<string, number>) =>
      Object.values((await started(name)).part.toSi(values));
    const found = [
      await si("LSM6DSOX", { accX: 1, gyrX: 180 }),
      await si("IIS2MDC", { magX: 1 }),
      await si("LPS22HB", { pressure: 1 }),
    ];
    [9.80665, Math.PI, 1e-4, 100].forEach((value, index) =>
      expect(found.flat()[index]).to.be.closeTo(value, value * 1e-6),
    );
  });
});
