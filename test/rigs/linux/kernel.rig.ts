// The commands on a real kernel's i2c-dev and spidev, from a tarball that is installed with its scripts off.
import { expect } from "chai";
import { installTarball } from "../../support/tarball.js";
import { needs } from "../../support/toolchains.js";
import { refuses, succeeds, Workspace } from "../../support/workspace.js";
import { bme280 } from "../chips.js";
import { type GuestResult, guestTimeoutMs, guestTools, runInGuest } from "./guest.js";

const fillBme280 = Object.entries(bme280.registers)
  .map(([at, bytes]) => `i2ctransfer -y 1 w${bytes.length + 1}@0x77 ${at} ${bytes.join(" ")}`)
  .join("\n");

const commands = {
  setUp: `${fillBme280}
    insmod /run/modules/i2c-stub.ko chip_addr=0x48
    insmod /run/modules/lm75.ko
    echo lm75 0x49 > /sys/bus/i2c/devices/i2c-1/new_device
    i2cset -y 0 0x48 0 0x8019 w`,
  readI2c: "sensorloom read BME280 --i2c /dev/i2c-1 --address 0x77 --count 2",
  readSpi: "sensorloom read BME280 --spi /dev/spidev0.0 --count 2",
  readSmbus: "sensorloom read TMP105 --i2c 0 --count 1",
  absent: "sensorloom read BME280 --i2c /dev/i2c-1",
  library: "node library.mjs",
  i2cdetect: "i2cdetect -y 1",
  scan: "sensorloom scan --i2c /dev/i2c-1 --identify",
  run: "sensorloom run app.ts --i2c 1 --at outside=/dev/spidev0.0 --format ndjson --duration 2 --record logs",
};

const application = `
  import { Float, merge, sensor } from "sensorloom";
  import { BME280, TMP105 } from "sensorloom/sensors";
  export default merge(
    sensor("outside", BME280).pressure.output("pressure", Float),
    sensor("inside", TMP105).temperature.output("temperature", Float),
  );`;

const library = `
  import { openI2c, openSpi } from "sensorloom/node";
  import { BME280 } from "sensorloom/sensors";
  const report = (name, work) => work.then((reply) => [...reply].slice(0, 2), (error) => error.message)
    .then((result) => console.log(name + ": " + result));
  const bus = await openI2c(1);
  await report("long", bus.transfer(0x77, Uint8Array.of(0x88), 40));
  await report("command", bus.transfer(0x48, Uint8Array.of(0x10, 7, 8), 1));
  await bus.transfer(0x48, Uint8Array.of(0x10), 0);
  await report("read alone", bus.transfer(0x48, new Uint8Array(), 2));
  await report("claimed", bus.transfer(0x49, Uint8Array.of(0), 1));
  await report("claimed again", bus.transfer(0x49, Uint8Array.of(0), 1));
  await report("missing", openI2c(99));
  await report("wrong kind", openI2c("/dev/spidev0.0"));
  await report("smbus", (await openI2c(0)).transfer(0x4a, Uint8Array.of(0), 1));
  const spi = await openSpi("0.0", BME280, { speedHz: 250000 });
  await report("spi read alone", spi.transfer(new Uint8Array(), 2));
  await report("spi longest", spi.transfer(Uint8Array.of(0xd0), spi.maxTransfer));
  await report("spi too long", spi.transfer(Uint8Array.of(0xd0), spi.maxTransfer + 1));
  await report("three wires", openSpi("0.0", { description: { spi: { mode: 3, threeWire: true } } }));
  process.setuid(65534);
  await report("forbidden", openI2c(1));`;

/** The rows of a log, by the names in its header. */
function rowsOf(log: string) {
  const [header, ...rows] = log.match(/^[^#\n].*/gm)!.map((line) => line.split(","));
  return rows.map((row) =>
    Object.fromEntries(header.map((name, at) => [name.split("[")[0], Number(row[at])])),
  );
}

describe("on a real kernel", () => {
  const workspace = new Workspace({ "app.ts": application, "library.mjs": library });
  let results: Record<keyof typeof commands, GuestResult>;

  before(function () {
    this.timeout(guestTimeoutMs + 300_000);
    needs(this, ...guestTools);
    installTarball(workspace, ["--ignore-scripts"]);
    results = runInGuest(workspace, commands);
    succeeds(results.setUp);
  });

  for (const [name, transaction] of [
    ["readI2c", "w1 r8 @77"],
    ["readSpi", "w1 r8 mode 3 at 1000000"],
  ] as const) {
    it(`read gives the datasheet's values through ${transaction}`, () => {
      const rows = rowsOf(succeeds(results[name]));
      expect(rows).to.have.length(2);
      expect(rows[1].temperature).to.be.closeTo(bme280.temperature, 0.01);
      expect(rows[1].pressure).to.be.closeTo(bme280.pressure, 0.01);
      expect(results[name].wires).to.include(transaction);
    });
  }

  it("read configures and reads a part on an SMBus controller", () => {
    expect(rowsOf(succeeds(results.readSmbus))[0].temperature).to.equal(25.5);
  });

  it("read names the device, the address, the part's other address and the cure", () => {
    refuses(results.absent, "nothing acknowledged address 0x76 on /dev/i2c-1", "try --address 0x77", "wires");
  });

  it("the library keeps a repeated start, leaves a kernel driver's chip alone, and explains each failure", () => {
    const lines = succeeds(results.library).trimEnd().split("\n");
    const expected = [
      /^long: 112,107$/,
      /^command: 0$/,
      /^read alone: 7,8$/,
      /^claimed: a kernel driver owns address 0x49 on \/dev\/i2c-1.*1-0049\/driver\/unbind/,
      /^claimed again: a kernel driver owns/,
      /^missing: cannot open \/dev\/i2c-99: it does not exist. This machine has \/dev\/i2c-0, \/dev\/i2c-1$/,
      /^wrong kind: .*it is not an I2C device/,
      /^smbus: nothing acknowledged address 0x4A on \/dev\/i2c-0/,
      /^spi read alone: 255,0$/,
      /^spi longest: 96,0$/,
      /^spi too long: .*at most 4096 bytes/,
      /^three wires: .*does not support SPI mode 3 on three wires/,
      /^forbidden: .*permission denied.*usermod -aG i2c/,
    ];
    expect(lines).to.have.length(expected.length);
    lines.forEach((line, index) => expect(line).to.match(expected[index]));
    expect(results.library.wires).to.deep.equal([
      ...["w1 r40 @77", "w3 r1 @48", "w1 @48", "r2 @48"],
      ...["r2 mode 3 at 250000", "w1 r4096 mode 3 at 250000"],
    ]);
  });

  it("scan makes the same transfers as i2cdetect before it reads identities", () => {
    const { wires } = results.i2cdetect;
    expect(wires).to.have.length(111);
    expect(results.scan.wires.slice(0, wires.length)).to.deep.equal(wires);
    expect(succeeds(results.scan)).to.match(
      /^0x48 {2}may be .*TMP105.*\n0x49 {2}belongs to a kernel driver.*\n0x77 {2}has the identity of BME280\n$/,
    );
  });

  it("run reads both buses, and its recording replays to the same output", () => {
    const output = succeeds(results.run);
    expect(output)
      .to.match(/^{"pressure":1006\.5\d*}$/m)
      .and.to.match(/^{"temperature":[\d.]+}$/m);
    expect(results.run.wires).to.include.members(["w1 r2 @48", "w1 r8 mode 3 at 1000000"]);
    const logs = ["--data", "outside=logs/outside.csv", "--data", "inside=logs/inside.csv"];
    expect(succeeds(workspace.sensorloom("simulate", "app.ts", ...logs, "--format", "ndjson"))).to.equal(
      output,
    );
  });
});
