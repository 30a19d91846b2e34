// Each adapter runs against stand-ins for its vendor's headers, which have the same traps as the real ones.
import { expect } from "chai";
import { compilers, needs, strictFlags } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";

const here = `${root}test/runtime/platform`;
const zeros = (count: number) => " 00".repeat(count);

/** What every adapter should put on the wires, grouped by the trap that the cases would show. */
const traps: Record<string, Record<string, string>> = {
  "reads at the 7-bit address after a repeated start": {
    register: "ok 10..12 | write@48 10 read@48 x3 stop",
    command: "ok 21..22 | write@48 20 05 read@48 x2 stop",
    "long command": "ok 22..23 | write@48 20 05 06 read@48 x2 stop",
  },
  "leaves out an empty half, and ends with a stop": {
    write: "ok | write@48 10 01 02 stop",
    read: "ok 70..75 | read@48 x6 stop",
    address: "ok | write@48 stop",
  },
  "reports a refusal and a stuck bus": {
    absent: "failed | write@49 refused stop",
    "absent read": "failed | read@49 refused stop",
    "refused byte": "failed | write@48 10 ee refused stop",
    "general call": "failed | write@00 refused stop",
    stuck: "failed |",
  },
  "never cuts a long transfer short": {
    "long read": "ok 10..37 | write@48 10 read@48 x40 stop",
    "long write": `ok | write@48${zeros(40)} stop`,
    limit: "0",
  },
  "writes and then reads under one chip select, though SPI is full duplex": {
    "spi register": "ok 90..92 | select/3 90 00 00 00 release",
    "spi write": "ok | select/3 10 01 release",
    "spi read": "ok ff..01 | select/3 00 00 00 release",
    "spi long read": `ok 10..74 | select/3 10${zeros(101)} release`,
    "spi stuck": "failed |",
  },
};

const cannotFail = { "spi stuck": "ok 90..90 | select/3 90 00 release" };
const arduino = {
  folder: "arduino",
  standards: ["c++11"],
  i2c: "static TwoWire wire; return sensorloom_arduino_i2c(wire);",
  spi: `static SPIClass spi; static sensorloom_arduino_spi_port port;
    return sensorloom_arduino_spi(&port, spi, 10, 3, 1000000);`,
};
const espIdf = (flags: string) => ({
  folder: "esp-idf",
  standards: ["c99", "c++11"],
  tickUs: 10_000,
  i2c: "static sensorloom_esp_idf_i2c_port port; return sensorloom_esp_idf_i2c(&port, &i2c_devices, 100000);",
  spi: `static const spi_device_interface_config_t device = {3, 1000000, 5, ${flags}, 1};
    static sensorloom_esp_idf_spi_port port; return sensorloom_esp_idf_spi(&port, &device, device.flags);`,
});

interface Platform {
  folder: string;
  standards: string[];
  prelude?: string;
  i2c: string;
  spi: string;
  tickUs: number;
  /** The cases in which the platform cannot do as the others do. */
  differences?: Record<string, string>;
}

const platforms: Record<string, Platform> = {
  "Arduino on AVR": {
    ...arduino,
    tickUs: 10,
    differences: { ...cannotFail, "long read": "failed |", "long write": "failed |", limit: "32" },
  },
  "Arduino on an RTOS": {
    ...arduino,
    prelude: "#define RTOS",
    tickUs: 10,
    differences: { ...cannotFail, limit: "128" },
  },
  "Pico SDK": {
    folder: "pico",
    standards: ["c99", "c++11"],
    tickUs: 1,
    i2c: "return sensorloom_pico_i2c(i2c0);",
    spi: "static sensorloom_pico_spi_port port; return sensorloom_pico_spi(&port, spi0, 17, 3);",
    differences: { ...cannotFail, address: "failed |", "general call": "failed |" },
  },
  "ESP-IDF": espIdf("0"),
  "ESP-IDF in half duplex": { ...espIdf("SPI_DEVICE_HALFDUPLEX"), standards: ["c99"] },
  Zephyr: {
    folder: "zephyr",
    standards: ["c99", "c++11"],
    tickUs: 10_000,
    i2c: "return sensorloom_zephyr_i2c(DEVICE_DT_GET(i2c0));",
    spi: "static const struct spi_dt_spec spec = {SPI_MODE_CPOL | SPI_MODE_CPHA}; return sensorloom_zephyr_spi(&spec);",
  },
  "STM32 HAL": {
    folder: "stm32",
    standards: ["c99", "c++11"],
    prelude: '#include "main.h"',
    tickUs: 1000,
    i2c: "return sensorloom_stm32_i2c((I2C_HandleTypeDef*)&wires);",
    spi: `static sensorloom_stm32_spi_port port; wires.spi_mode = 3;
      return sensorloom_stm32_spi(&port, (SPI_HandleTypeDef*)&wires, NULL, 1);`,
    differences: { "long command": "failed |", "spi stuck": "failed | select/3 release", limit: "65535" },
  },
  Pigweed: {
    folder: "pigweed",
    standards: ["c++17"],
    tickUs: 7813,
    i2c: "static pw::i2c::Initiator initiator; return sensorloom_pigweed_i2c(initiator);",
    spi: "static pw::spi::Device device; wires.spi_mode = 3; return sensorloom_pigweed_spi(device);",
    differences: { address: "failed |" },
  },
};

function compile(
  workspace: Workspace,
  compiler: string,
  standard: string,
  folder: string,
  ...rest: string[]
) {
  const language = standard.replace(/\d+$/, "");
  const flags = [
    `-x${language}`,
    `-std=${standard}`,
    "-Wpedantic",
    `-I${here}`,
    `-I${here}/stand-ins/${folder}`,
  ];
  return workspace.run(compiler, [...strictFlags, ...flags, "main.c", ...rest]);
}

for (const [name, platform] of Object.entries(platforms)) {
  describe(`the adapter for ${name}`, () => {
    const { folder, standards, prelude = "", i2c, spi, tickUs, differences } = platform;
    const workspace = new Workspace({
      "main.c": `${prelude}
        #include <sensorloom/platform/${folder.replace("-", "_")}.h>
        #include "exercise.h"
        static sensorloom_bus make_i2c(void) { ${i2c} }
        static sensorloom_bus make_spi(void) { ${spi} }\n`,
    });
    let results: Record<string, string>;

    before(function () {
      needs(this, ...compilers);
      succeeds(compile(workspace, "g++", standards[0], folder, "-o", "main"));
      const lines = succeeds(workspace.run(workspace.path("main"))).trimEnd();
      results = Object.fromEntries(lines.split("\n").map((line) => line.split(": ")));
    });

    for (const [trap, cases] of Object.entries(traps)) {
      it(trap, () => {
        for (const [key, usual] of Object.entries(cases))
          expect(results[key], key).to.equal(differences?.[key] ?? usual);
      });
    }

    it("never returns early from a wait, wherever in a tick it starts, and is at most two ticks late", () => {
      expect(results["early ns"]).to.equal("0");
      expect(Number(results["late us"])).to.be.at.most(2 * tickUs);
    });

    it("has a clock in microseconds that wraps at 32 bits", () => {
      expect(Number(results["clock error us"])).to.be.at.most(tickUs);
    });

    it(`is clean under Clang as ${standards.join(" and ")}`, () => {
      for (const standard of standards)
        succeeds(compile(workspace, "clang++", standard, folder, "-fsyntax-only"));
    });
  });
}

describe("an adapter that is included in the wrong place", () => {
  for (const [folder, advice] of [
    ["stm32", "Include main.h"],
    ["arduino", "Make the bus in a .ino or .cpp file"],
  ]) {
    it(`says what to do, for ${folder}`, function () {
      needs(this, "g++");
      const workspace = new Workspace({ "main.c": `#include <sensorloom/platform/${folder}.h>\n` });
      expect(compile(workspace, "g++", "c99", folder, "-fsyntax-only").stderr).to.include(advice);
    });
  }
});

describe("a C++ driver", () => {
  it("takes an adapter's bus as it is", function () {
    needs(this, "g++");
    const workspace = new Workspace({
      "main.c": `#include <sensorloom/platform/zephyr.h>
        #include <sensorloom/parts/TexasInstruments/TMP105.hpp>
        namespace part = hux::sensors::TexasInstruments::TMP105;
        int main() {
          sensorloom_bus bus = sensorloom_zephyr_i2c(DEVICE_DT_GET(i2c0));
          part::Driver<sensorloom_bus> driver(bus);
          part::Sample sample{};
          if (driver.init() != sensorloom::Status::ok) return 1;
          wires.registers[0] = 0x19, wires.registers[1] = 0x80;
          if (driver.read(sample) != sensorloom::Status::ok) return 2;
          printf("%g", sample.temperature);
        }\n`,
    });
    succeeds(compile(workspace, "g++", "c++17", "zephyr", "-o", "main"));
    expect(succeeds(workspace.run(workspace.path("main")))).to.equal("25.5");
  });
});
