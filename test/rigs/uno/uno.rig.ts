// The exported Arduino library, through the real builder, core and Wire library.
import { expect } from "chai";
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { builtInSpecs } from "../../../generator/installation.js";
import { gauge, gaugeSpec, readOutput } from "../../support/examples.js";
import { needs } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";
import { bme280, littleEndian } from "../chips.js";
import { buildSketch, runOnUno, unoTools } from "./board.js";
import { registerChip, sht31, sht31Readings, spiChip } from "./chips.js";

const withDrivers = builtInSpecs()
  .map((path) => basename(path, ".yaml").toUpperCase())
  .filter((name) => name !== "IMP34DT05");

/** A user's own spec for the SHT31's single measurements. */
const hygrometer = `
deps: [sensorloom/all.yaml]
compatible: { org: Acme, part: Hygrometer }
supported-buses: [i2c]
channels:
  ambient_temperature:
    - { id: temperature, units: celsius, read: { byte: 0, type: u16be }, value: -45 + 175 * raw / 65535 }
  humidity:
    - { id: humidity, read: { byte: 3, type: u16be }, value: 100 * raw / 65535 }
device:
  i2c: { addresses: [0x44] }
  checksum: { crc8: { polynomial: 0x31, start: 0xFF }, every: 2 }
  measure: [{ send: [0x24, 0x00] }, { wait_ms: 16 }, { receive: 6 }]
`;

/** Its sample is 20 words, which are more bytes than Wire's buffer holds. */
const words = Array.from({ length: 20 }, (_, index) => index);
const wide = gaugeSpec("Wide", "i2c").replace(
  / {4}- \{ id: level.*\n/,
  words
    .map(
      (index) =>
        `    - { id: w${index}, units: millivolt, read: { at: ${2 * index}, type: s16le }, value: raw, rate: 10 }\n`,
    )
    .join(""),
);

describe("on an Uno", () => {
  const specs = { "hygrometer.yaml": hygrometer, "wide.yaml": wide, "gauge.yaml": gaugeSpec("Gauge", "spi") };
  const workspace = new Workspace(specs);
  const library = "libraries/Sensorloom";
  const programs = new Map<string, Uint8Array>();
  let examples: string[];

  function programOf(name: string) {
    if (programs.has(name)) return programs.get(name)!;
    const folder = examples.find((each) => each.toUpperCase() === name.toUpperCase());
    const { program, report } = buildSketch(workspace, `${library}/examples/${folder}/${folder}.ino`);
    // The core and Wire have warnings of their own.
    expect(
      report.split("\n").filter((line) => /warning|low memory/i.test(line) && !line.startsWith("/usr/")),
    ).to.deep.equal([]);
    programs.set(name, program);
    return program;
  }

  function expectEveryRow(rows: Record<string, number>[], readings: Record<string, number>, within: number) {
    expect(rows.length).to.be.at.least(2);
    for (const row of rows)
      for (const [id, value] of Object.entries(readings)) expect(row[id], id).to.be.closeTo(value, within);
  }

  before(function () {
    needs(this, ...unoTools);
    succeeds(workspace.sensorloom("export", "arduino", "-o", library));
    expect(readdirSync(workspace.path(`${library}/examples`))).to.have.length(withDrivers.length);
    succeeds(workspace.sensorloom("export", "arduino", ...Object.keys(specs), "-o", library));
    examples = readdirSync(workspace.path(`${library}/examples`));
  });

  for (const name of withDrivers) {
    it(`the sketch for the ${name} builds without a warning, and says when no chip answers`, () => {
      const { output } = runOnUno(programOf(name), 12, {}, 2);
      expect(output).to.match(
        /^timestamp\[us\],.*\n# (bus-error: check .* address|[a-z-]+: check .* chip select)\n$/,
      );
    });
  }

  it("a register part gives the datasheet's values, with a repeated start", () => {
    const { output, transactions } = runOnUno(programOf("BME280"), 1.5, {
      i2c: registerChip(0x76, bme280.registers),
    });
    const { temperature, pressure } = bme280;
    expectEveryRow(readOutput(workspace, "BME280", output), { temperature, pressure }, 0.01);
    expect(transactions).to.include("w1 r8");
  });

  const imu = { 0x0f: [0x6c], 0x1e: [0x07], 0x20: littleEndian(1280, 1000, -1000, 1, 16393, -16393, 32767) };
  const imuReadings = { gyrX: 70, gyrY: -70, gyrZ: 0.07, accX: 0.999973, accY: -0.999973, accZ: 1.998787 };
  const selfClearing = { 0x12: 0x81 };

  it("the sketch keeps up with an IMU's 104 Hz", () => {
    const { output } = runOnUno(programOf("LSM6DSOX"), 1.5, {
      i2c: registerChip(0x6a, imu, { selfClearing }),
    });
    const rows = readOutput(workspace, "LSM6DSOX", output);
    expectEveryRow(rows, imuReadings, 1e-5);
    expect(rows.filter(({ timeUs }) => timeUs >= 0.4e6 && timeUs < 1.4e6).length).to.be.at.least(104);
  });

  it("the sketch reports a loss of power, and starts the chip again", () => {
    const chip = registerChip(0x6a, imu, { selfClearing, unpoweredMs: [400, 500] });
    const { output } = runOnUno(programOf("LSM6DSOX"), 2, { i2c: chip });
    expect(output.match(/^#.*?:/gm)).to.deep.equal(["# bus-error:"]);
    const rows = readOutput(workspace, "LSM6DSOX", output);
    expectEveryRow(
      rows.filter(({ timeUs }) => timeUs > 1.4e6),
      imuReadings,
      1e-5,
    );
  });

  for (const [name, part] of [
    ["SHT31", "SHT31"],
    ["Hygrometer", "hygrometer.yaml"],
  ]) {
    it(`the ${name}, which takes commands, gives its values, and none with a wrong checksum`, () => {
      const { output } = runOnUno(programOf(name), 3.5, { i2c: sht31({ corruptsUntilMs: 500 }) });
      expect(output.match(/^#.*?:/gm)).to.deep.equal(["# bus-error:"]);
      expectEveryRow(readOutput(workspace, part, output), sht31Readings, 1e-4);
    });
  }

  it("a sample that is longer than Wire's buffer arrives whole", () => {
    const values = words.map((index) => 1000 * index - 9999);
    const { output, transactions } = runOnUno(programOf("Wide"), 0.5, {
      i2c: registerChip(0x48, { 0: littleEndian(...values) }),
    });
    expectEveryRow(
      readOutput(workspace, "wide.yaml", output),
      Object.fromEntries(values.map((value, index) => [`w${index}`, value])),
      0,
    );
    expect(transactions).to.include.members(["w1 r32", "w1 r8"]);
  });

  it("a part on SPI gives its value, however small", () => {
    const { output } = runOnUno(programOf("Gauge"), 0.2, { spi: spiChip(3, { 0x10: gauge.bytes }) });
    expectEveryRow(readOutput(workspace, "gauge.yaml", output), { level: gauge.level }, 0);
  });
});
