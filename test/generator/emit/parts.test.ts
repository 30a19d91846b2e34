import { expect } from "chai";
import { builtInSpecs } from "../../../generator/installation.js";
import { compilers, needs, rejectsCpp, runCpp, runTypeScript, typeCheck } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";

const prelude = `#include <sensorloom/parts/STMicroelectronics/IMP34DT05.hpp>
#include <sensorloom/parts/STMicroelectronics/ISM330DHCX.hpp>
#include <sensorloom/parts/STMicroelectronics/LSM6DSOX.hpp>
#include <sensorloom/parts/TexasInstruments/TMP105.hpp>
#include <sensorloom/simulated_device.hpp>
namespace ism = hux::sensors::STMicroelectronics::ISM330DHCX;
namespace lsm = hux::sensors::STMicroelectronics::LSM6DSOX;
namespace tmp = hux::sensors::TexasInstruments::TMP105;
using namespace ism::configs;
using Thermometer = sensorloom::SimulatedDevice<tmp::Part>;
`;

describe("a generated part in C++", () => {
  for (const compiler of compilers) {
    it(`has a builder and a checked path, under ${compiler}`, function () {
      needs(this, compiler);
      const source = `${prelude}
        constexpr auto config = ism::Builder().acc_odr(acc_odr_12_5).acc_fs(acc_fs_8).ws(26).build();
        static_assert(config.ws == 26 && config.gyr_fs == gyr_fs_2000 && config != ism::default_configuration);
        static_assert(sensorloom::from_value<AccOdr>(12.5) == acc_odr_12_5 && !sensorloom::from_value<AccOdr>(1000));
        static_assert(!sensorloom::from_value<AccOdr>(0) && sensorloom::from_text<AccOdr>("off") == acc_odr_off);
        static_assert(sensorloom::from_value<Ws>(255) && !sensorloom::from_value<Ws>(256) && !sensorloom::from_value<Ws>(1.5));
        static_assert(sensorloom::describe(acc_fs_16).number == 16);
        int main(int count, char**) {
          sensorloom::SimulatedDevice<ism::Part> device;
          auto bus = device.spi();
          ism::Driver<decltype(bus)> driver(bus);
          const bool refused = driver.init(ism::Builder().ws(count + 300).build()) == sensorloom::Status::invalid_configuration;
          return !(refused && device.transfers == 0 && driver.init(config) == sensorloom::Status::ok && device.peek(0x10) == 0x1C);
        }`;
      expect(
        runCpp(new Workspace(), compiler, source, ["-std=c++17", "-fno-exceptions", "-fno-rtti"]),
      ).to.equal("");
    });

    it(`lends its simulated device to the C driver, under ${compiler}`, function () {
      needs(this, compiler);
      const source = `#include <sensorloom/parts/STMicroelectronics/ISM330DHCX.h>
        #include <cstdio>
        ${prelude}
        int main() {
          sensorloom::SimulatedDevice<ism::Part> device;
          auto i2c = device.i2c();
          auto spi = device.spi();
          ism::Sample measured{};
          for (const sensorloom_bus& bus : {i2c.c_bus(), spi.c_bus()}) {
            ism330dhcx imu;
            ism330dhcx_sample sample;
            const ism330dhcx_config config = ism330dhcx_default_config();
            if (ism330dhcx_attach(&imu, &bus, ISM330DHCX_I2C_ADDRESS) || ism330dhcx_init(&imu, &config)) return 1;
            measured.accZ += 0.5f;
            device.set_sample(measured);
            if (ism330dhcx_read(&imu, &sample)) return 2;
            std::printf("%.2f ", sample.accZ);
          }
        }`;
      expect(runCpp(new Workspace(), compiler, source)).to.equal("0.50 1.00 ");
    });

    it(`does not compile misuse, under ${compiler}`, function () {
      needs(this, compiler);
      const misuses = {
        "auto a = lsm::configs::gyr_fs_4000;": "gyr_fs_4000",
        "auto b = ism::Builder().acc_fs(acc_odr_26);": "AccOdr",
        "constexpr auto c = ism::Builder().ws(256);": "outside_the_range",
        "constexpr auto d = ism::Builder().acc_odr(acc_odr_1_6).build();": "breaks_a_rule",
        "void e(Thermometer::Spi& bus) { tmp::Driver<Thermometer::Spi> driver(bus); }":
          "this part has no SPI interface",
        "auto f(tmp::Driver<Thermometer::I2c>& driver) { return driver.read_fifo([](auto) {}); }":
          "this part has no FIFO",
        "auto g(tmp::Driver<Thermometer::I2c>& driver) { return driver.route(ism::routes::data_ready_to_int1); }":
          "another part",
        "auto dangling(Thermometer& device) { return device.i2c().c_bus(); }":
          "(discards qualifiers|is an rvalue)",
        "void h(tmp::Driver<Thermometer::I2c>& driver) { driver.probe(); }": "nodiscard",
      };
      const reasons = new RegExp(
        Object.values(misuses)
          .map((reason) => `(?=[^]*(error|note)[^\\n]*${reason})`)
          .join(""),
      );
      rejectsCpp(new Workspace(), compiler, prelude + Object.keys(misuses).join("\n"), reasons);
    });
  }
});

describe("a generated part in TypeScript", () => {
  it("runs, and does not compile misuse", () => {
    const workspace = new Workspace({
      "use.ts": `import { SimulatedDevice } from "sensorloom";
        import { ISM330DHCX, LSM6DSOX, TMP105 } from "sensorloom/sensors";
        import { odd_1 } from "./ts/index.js";
        const device = new SimulatedDevice(ISM330DHCX);
        const driver = ISM330DHCX.driver(device.spi());
        await driver.init(ISM330DHCX.config().accOdr(12.5).accFs(8).ws(255).build());
        await driver.route("fifo_full", "int2");
        const { words } = await driver.readFifo();
        console.log(device.peek(0x10)[0], (await driver.read()).temperature, words.length, odd_1.config().gain(-0.5).build().gain);
        export async function misuse() {
          // @ts-expect-error
          LSM6DSOX.config().gyrFs(4000);
          // @ts-expect-error
          ISM330DHCX.config().ws(256);
          // @ts-expect-error
          await driver.reconfigure({ accFs: 3 });
          // @ts-expect-error
          await driver.route("tap", "int1");
          // @ts-expect-error
          (await driver.read()).pressure;
          // @ts-expect-error
          TMP105.driver(device.spi());
          // @ts-expect-error
          await TMP105.driver(device.i2c()).readFifo();
          // @ts-expect-error
          await TMP105.driver(device.i2c()).readResults();
        }`,
    }).linkPackage();
    succeeds(
      workspace.sensorloom(
        "generate",
        `${root}test/runtime/sensor/odd-part.yaml`,
        ...builtInSpecs(),
        "--ts",
        "ts",
        "--docs",
        "docs",
      ),
    );
    typeCheck(workspace, "use.ts");
    expect(runTypeScript(workspace, "use.ts")).to.equal("28 25 0 -0.5\n");
    expect(workspace.read("docs/sensors/LSM6DSOX.md"))
      .to.include("| 0x11 | 3:1 | gyr_fs |")
      .and.include("| acc_fs | 2 → 0, 4 → 2,");
  });
});
