// What C programs and small boards need of the generated drivers. parity.test.ts checks what the drivers do.
import { expect } from "chai";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compilers, includeDir, needs, rejectsCpp, strictFlags } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const everyHeader = readdirSync(join(includeDir, "sensorloom/parts"), { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".h"))
  .map((path) => `#include <sensorloom/parts/${path}>\n`)
  .join("");

const arduinoMacros = `#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define abs(x) ((x) > 0 ? (x) : -(x))
#define round(x) ((x) >= 0 ? (long)((x) + 0.5) : (long)((x) - 0.5))
#define bit(b) (1UL << (b))
#define word(...) makeWord(__VA_ARGS__)
`;

/** Two chips as plain arrays of registers, on a bus that can read only 4 bytes at a time. */
const twoChips = `#include <sensorloom/parts/STMicroelectronics/ISM330DHCX.h>
#include <stdio.h>
static uint8_t chips[2][256];
static bool transfer(void* context, uint8_t address, const uint8_t* out, size_t out_length, uint8_t* in, size_t in_length) {
  uint8_t* chip = ((uint8_t(*)[256])context)[address - ISM330DHCX_I2C_ADDRESS];
  if (out_length > 1) chip[out[0]] = out[0] == 0x12 ? out[1] & 0xFE : out[1];
  for (size_t i = 0; i < in_length; ++i) in[i] = chip[out[0] + i];
  return in_length <= 4;
}
static void delay(void* context, uint32_t microseconds) { (void)context, (void)microseconds; }
int main(void) {
  const sensorloom_bus bus = {.context = chips, .i2c_transfer = transfer, .delay_us = delay, .max_transfer = 4};
  ism330dhcx imus[2];
  ism330dhcx_config config = ism330dhcx_default_config();
  ism330dhcx_sample sample;
  for (int i = 0; i < 2; ++i) {
    chips[i][0x0F] = 0x6B, chips[i][0x2D] = 0x10;
    config.acc_fs = i ? ISM330DHCX_ACC_FS_16 : ISM330DHCX_ACC_FS_2;
    if (ism330dhcx_attach(&imus[i], &bus, (uint8_t)(ISM330DHCX_I2C_ADDRESS + i)) || ism330dhcx_init(&imus[i], &config)) return 1;
  }
  for (int i = 0; i < 2; ++i) {
    if (ism330dhcx_read(&imus[i], &sample) != SENSORLOOM_OK) return 2;
    printf("%.2f ", sample.accZ);
  }
  config.acc_fs = (ism330dhcx_acc_fs_setting)4;
  puts(sensorloom_status_text(ism330dhcx_reconfigure(&imus[0], &config)));
}
`;

const reading = (
  call: string,
  type: string,
  value: string,
) => `#include <sensorloom/parts/STMicroelectronics/ISM330DHCX.h>
volatile int32_t seen;
sensorloom_bus bus;
void _start(void) {
  ism330dhcx imu;
  const ism330dhcx_config config = ism330dhcx_default_config();
  ${type} result;
  bool is_ready;
  if (ism330dhcx_attach(&imu, &bus, ISM330DHCX_I2C_ADDRESS) || ism330dhcx_init(&imu, &config)) return;
  if (ism330dhcx_reconfigure(&imu, &config) || ism330dhcx_data_ready(&imu, &is_ready)) return;
  if (!ism330dhcx_check_health(&imu) && !${call}(&imu, &result)) seen = ${value};
}
`;

describe("generated C", () => {
  for (const compiler of ["gcc", "clang"]) {
    it(`drives two chips of one part, splits long reads and refuses a made-up code, with ${compiler}`, function () {
      needs(this, compiler);
      const workspace = new Workspace({ "main.c": everyHeader + twoChips });
      const flags = [...strictFlags, "-std=c99", "-pedantic", "-O2"];
      succeeds(workspace.run(compiler, [...flags, "main.c", "-o", "main"]));
      expect(succeeds(workspace.run(workspace.path("main")))).to.equal("0.25 2.00 invalid-configuration\n");
    });
  }

  it("needs only freestanding headers, and has no variables of its own", function () {
    needs(this, "gcc", "nm");
    const workspace = new Workspace({ "parts.c": everyHeader });
    const own = succeeds(workspace.run("gcc", ["-print-file-name=include"])).trim();
    const flags = ["-std=c99", "-ffreestanding", "-nostdinc", "-isystem", own, "-fkeep-inline-functions"];
    succeeds(workspace.run("gcc", [...strictFlags, ...flags, "-c", "parts.c"]));
    const symbols = succeeds(workspace.run("nm", ["parts.o"]));
    expect(symbols)
      .to.include(" t bme280_read\n")
      .and.not.match(/ [bBdDC] /);
  });

  for (const [compiler, ...language] of [
    ["avr-gcc", "-std=c99"],
    ["avr-g++", "-xc++", "-std=gnu++11"],
  ] as const) {
    it(`builds for an AVR beside Arduino's macros, with ${compiler}`, function () {
      needs(this, compiler);
      const workspace = new Workspace({ "parts.c": arduinoMacros + everyHeader });
      succeeds(
        workspace.run(compiler, [...strictFlags, ...language, "-mmcu=atmega328p", "-Os", "-c", "parts.c"]),
      );
    });
  }

  it("links no floating point on a Cortex-M0+ if it reads counts", function () {
    needs(this, "arm-none-eabi-gcc", "arm-none-eabi-nm");
    const floatHelpers = (source: string) => {
      const workspace = new Workspace({ "main.c": source });
      const flags = "-std=c99 -Os -mcpu=cortex-m0plus -mthumb -nostartfiles --specs=nano.specs".split(" ");
      succeeds(workspace.run("arm-none-eabi-gcc", [...strictFlags, ...flags, "main.c", "-o", "main.elf"]));
      return (
        succeeds(workspace.run("arm-none-eabi-nm", ["main.elf"])).match(/__aeabi_([fd]\w+|\w+2[fd])$/gm) ?? []
      );
    };
    expect(
      floatHelpers(reading("ism330dhcx_read_counts", "ism330dhcx_counts", "result.accX.value")),
    ).to.deep.equal([]);
    expect(floatHelpers(reading("ism330dhcx_read", "ism330dhcx_sample", "result.accX > 1"))).to.include(
      "__aeabi_fmul",
    );
  });

  it("does not take another part's configuration", function () {
    needs(this, "gcc");
    const source = `${everyHeader}int start(bme280* air, const tmp105_config* config) { return bme280_init(air, config); }`;
    rejectsCpp(new Workspace(), "gcc", source, "incompatible pointer type", ["-xc", "-std=c99"]);
  });
});

describe("a generated part", () => {
  for (const extension of ["h", "hpp"]) {
    it(`of another format stops its .${extension} with "regenerate"`, function () {
      needs(this, "g++");
      const workspace = new Workspace();
      const header = readFileSync(join(includeDir, `sensorloom/parts/Bosch/BME280.${extension}`), "utf8");
      rejectsCpp(
        workspace,
        "g++",
        header.replace("#pragma once", "").replace(/(PART_FORMAT != )\d+/, "$1 99"),
        "regenerate",
      );
    });
  }

  for (const compiler of compilers) {
    it(`gives one plain error for too old a C++, with ${compiler}`, function () {
      needs(this, compiler);
      const workspace = new Workspace({ "main.cc": "#include <sensorloom/parts/Bosch/BME280.hpp>\n" });
      const { stderr } = workspace.run(compiler, [...strictFlags, "-std=c++14", "-fsyntax-only", "main.cc"]);
      expect(stderr.match(/error:.*/g)).to.have.length(1);
      expect(stderr).to.include("need C++17");
    });
  }
});
