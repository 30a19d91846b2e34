import { expect } from "chai";
import fc from "fast-check";
import { builtInSpecs } from "../../../generator/installation.js";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { parseDump } from "../../../generator/input/i2cdump.js";
import { refuses, succeeds, Workspace } from "../../support/workspace.js";

const digits = (value: number, width = 2) => value.toString(16).padStart(width, "0");

/** A listing as `i2cdump -r first-last` prints it. */
function listing(bytes: Record<number, number>, first = 0, last = 255) {
  const rows = Array.from({ length: 16 }, (_, row) => row * 16).filter(
    (start) => start + 15 >= first && start <= last,
  );
  const lines = rows.map((start) => {
    const cells = Array.from({ length: 16 }, (_, i) =>
      start + i < first || start + i > last ? undefined : (bytes[start + i] ?? 0),
    );
    const text = cells.map((byte) =>
      byte === undefined ? " " : byte >= 32 && byte < 127 ? String.fromCharCode(byte) : ".",
    );
    return `${digits(start)}: ${cells.map((byte) => (byte === undefined ? "  " : digits(byte))).join(" ")}    ${text.join("")}`;
  });
  return ["     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef", ...lines, ""].join("\n");
}

describe("decode", () => {
  const imu = { 0x0f: 0x6b, 0x10: 0x48, 0x11: 0x4c, 0x22: 0x64, 0x2c: 0x00, 0x2d: 0xe0 };
  const decode = (part: string, text: string, ...args: string[]) =>
    new Workspace({ "dump.txt": text }).sensorloom("decode", part, "dump.txt", ...args);

  it("reads any range of any listing", () => {
    const bytes = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0x20, 0x31, 0x61)), {
      minLength: 256,
      maxLength: 256,
    });
    fc.assert(
      fc.property(bytes, fc.nat(255), fc.nat(255), (all, a, b) => {
        const [first, last] = [Math.min(a, b), Math.max(a, b)];
        const cells = parseDump("dump", listing(all, first, last), new Diagnostics());
        expect([...cells].map(([at, cell]) => [at, ...cell.bytes])).to.deep.equal(
          [...all.entries()].slice(first, last + 1),
        );
      }),
      { seed: 6 },
    );
  });

  it("gives settings and values, under a shell's prompt and warnings too", () => {
    const { settings, values } = JSON.parse(
      succeeds(
        decode("ism330dhcx", `$ i2cdump -y 1 0x6a\nNo size specified\n${listing(imu)}`, "--format", "json"),
      ),
    );
    expect(settings).to.include({ acc_odr: 104, acc_fs: 4, gyr_fs: 2000 });
    expect(values).to.include({ accZ: -0.999424, gyrX: 7, temperature: 25 });
    expect(succeeds(decode("ISM330DHCX", listing(imu, 0x0f, 0x2d)))).to.match(
      /fifo_mode +unknown[^]*gyrX +7 dps/,
    );
  });

  it("needs word mode for registers that are wider than a byte", () => {
    expect(
      succeeds(decode("TMP105", "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n00: 80e6 6060 004b 0050\n")),
    ).to.match(/temperature +-25.5 °C/);
    refuses(decode("TMP105", listing({})), "dump.txt:2:5", "mode w");
  });

  /** The same for `i2cdump … w`, which shows the low byte of each word first. */
  const words = (registers: Record<number, number>) =>
    Array.from({ length: 32 }, (_, row) => {
      const cells = Array.from({ length: 8 }, (_, i) => registers[8 * row + i] ?? 0);
      return `${digits(8 * row)}: ${cells.map((word) => digits(word & 0xff) + digits(word >> 8)).join(" ")}\n`;
    }).reduce((text, line) => text + line, "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n");

  it("gives only the last of the inputs that share a register", () => {
    const valuesFor = (config: number) =>
      JSON.parse(succeeds(decode("ADS1115", words({ 0: 0x4000, 1: config }), "--format", "json"))).values;
    const none = { voltage0: null, voltage1: null, voltage2: null, voltage3: null };
    expect(valuesFor(0xe383)).to.deep.equal({ ...none, voltage2: 2.048 });
    expect(valuesFor(0x4483)).to.deep.equal({ ...none, voltage0: 1.024 });
  });

  it("takes settings that no register holds, and gives no value that contradicts them", () => {
    const dump = words({ 0: 0x4127, 2: 0x2570, 3: 0x12b8, 4: 0x2710, 5: 0x0a00, 0xfe: 0x5449, 0xff: 0x2260 });
    const assumed = decode("INA226", dump);
    expect(succeeds(assumed)).to.match(/voltage +11.98\d* V\s+current +no reading\s+power +no reading/);
    expect(assumed.stderr).to.include("assume 0.1 Ω").and.include("holds 2560, but with shunt=0.1");
    const given = decode("INA226", dump, "--set", "shunt=0.002", "--set", "max_current=32.768");
    expect(succeeds(given)).to.match(/current +(10|10.00000\d+|9.99999\d+) A/);
    expect(given.stderr).to.equal("");
    refuses(decode("INA226", dump, "--set", "averaging=4"), "averaging is read from the dump");
    refuses(decode("INA226", dump, "--set", "shunt=0"), "shunt cannot be 0");
  });

  it("reads SMBus words, and says when a part has only commands", () => {
    const dump = "00: 0000 0000 0000 0000 0000 0000 3adf 3ad2\n";
    const { values } = JSON.parse(succeeds(decode("MLX90614", dump, "--format", "json")));
    expect(values.temperature).to.be.closeTo(28.01, 1e-4);
    expect(values.ambient).to.be.closeTo(28.27, 1e-4);
    refuses(decode("SHT31", dump), "the SHT31 answers commands");
  });

  it("reads the BME680's scattered calibration", () => {
    const rows = {
      0x00: "2caa164de3",
      0x1f: "55730078d98050140000009636",
      0x71: "1001004c00",
      0x8a: "df670310aa8d7dd75800861b8eff261e000097f3b5f61e",
      0xd0: "61",
      0xe1: "3fdb2f002d14789c18665ad1e212",
    };
    const registers = Object.entries(rows).flatMap(([at, bytes]) =>
      [...Buffer.from(bytes, "hex")].map((byte, index) => [Number(at) + index, byte]),
    );
    const dump = listing(Object.fromEntries(registers));
    const { settings, values } = JSON.parse(succeeds(decode("BME680", dump, "--format", "json")));
    expect(settings).to.include({ temperature_oversampling: 2, pressure_oversampling: 4, gas: "on" });
    expect(
      Object.values(values)
        .map((value) => Number(value).toPrecision(5))
        .join(" "),
    ).to.equal("24.356 1007.2 42.294 1.1724e+5");
  });

  it("refuses what it cannot decode rightly", () => {
    refuses(decode("LSM6DSOX", listing(imu)), "dump.txt:2:50", "this is not the LSM6DSOX");
    refuses(decode("ISM330DHCX", listing({ ...imu, 0x11: 0x43 })), "dump.txt:3:8", "gyr_fs has the code 3");
    refuses(decode("ISM330DHCX", listing(imu).replace("64", "XX")), "dump.txt:4:11", "could not read");
    refuses(decode("ISM330DHCX", listing(imu).replace("64", "6g")), "dump.txt:4:11", '"6g"');
    refuses(decode("ISM330DHCX", listing(imu, 0, 0x2c)), "0x2D", "lacks");
    refuses(decode("ISM330DHCX", listing(imu) + listing({})), "appears twice");
    refuses(decode("ISM330DHCX", "hello"), "not an i2cdump listing");
    refuses(decode("ISM330", listing(imu)), "no built-in part");
  });
});

describe("parts", () => {
  it("lists the parts, and shows one", () => {
    const workspace = new Workspace();
    expect(succeeds(workspace.sensorloom("parts")).trim().split("\n")).to.have.length(builtInSpecs().length);
    expect(succeeds(workspace.sensorloom("parts", "hts221"))).to.match(
      /temperature, humidity, timestamp[^]*odr +default 1 Hz +off, 1, 7, 12.5/,
    );
  });

  it("finds parts by what they measure", () => {
    const parts = (...words: string[]) => new Workspace().sensorloom("parts", ...words);
    const found = (...words: string[]) => succeeds(parts(...words)).match(/^\w+/gm);
    expect(found("Barometer", "humid"))
      .to.include("BME280")
      .and.not.include("BMP280")
      .and.not.include("HTS221");
    expect(found("temperature")).to.include("TMP105").and.not.include("MPU6050");
    expect(parts("light", "current").stderr).to.include("No built-in part measures all");
    refuses(parts("presure"), 'did you mean "pressure"');
    refuses(parts("smell"), "they measure acceleration");
  });
});
