// The sketches for Arduino are built and run in test/rigs/uno. The other examples run here, on stand-in headers.
import { expect } from "chai";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { parse } from "yaml";
import { gauge, gaugeSpec, readOutput } from "../../support/examples.js";
import { needs } from "../../support/toolchains.js";
import { refuses, root, succeeds, Workspace } from "../../support/workspace.js";

const specs = { "i2c.yaml": gaugeSpec("Gauge", "i2c"), "spi.yaml": gaugeSpec("3.3 V gauge", "spi") };
const folders = { i2c: "Gauge", spi: "3_3_V_gauge" };
const standIns = `${root}test/runtime/platform/stand-ins`;

const handle = "(void*)&wires";
const programs = {
  pico: { source: () => "main.c", i2c: "", spi: "" },
  "esp-idf": { source: () => "main/main.c", i2c: "app_main();", spi: "app_main();" },
  zephyr: { source: () => "src/main.c", i2c: "", spi: "" },
  stm32: {
    source: (folder: string) => `${folder}.c`,
    i2c: `gauge_example(${handle}, ${handle});`,
    spi: `wires.spi_mode = 3; part_3_3_v_gauge_example(${handle}, NULL, 1, ${handle});`,
  },
};

describe("export", () => {
  for (const [platform, program] of Object.entries(programs)) {
    it(`writes examples for ${platform} whose output is a log, from the library's own files alone`, function () {
      needs(this, "gcc");
      const workspace = new Workspace(specs);
      succeeds(workspace.sensorloom("export", platform, "i2c.yaml", "spi.yaml", "-o", "library"));
      for (const bus of ["i2c", "spi"] as const) {
        workspace.write(
          "board.c",
          `#include "library/examples/${folders[bus]}/${program.source(folders[bus])}"
          __attribute__((constructor)) static void power_on(void) {
            static const uint8_t bytes[] = {${gauge.bytes.join()}};
            memcpy(wires.registers + ${bus === "i2c" ? 0x10 : 0x90}, bytes, sizeof bytes);
            wires.end_ns = 2000000000;
          }
          ${program[bus] && `int main(void) { ${program[bus]} }`}\n`,
        );
        const flags = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-Ilibrary/include"];
        succeeds(workspace.run("gcc", [...flags, `-I${standIns}/${platform}`, "board.c", "-o", "board"]));
        const rows = readOutput(workspace, `${bus}.yaml`, succeeds(workspace.run(workspace.path("board"))));
        // The part makes 50 samples a second, and the program ends after two seconds.
        expect(rows.length, bus).to.be.within(60, 101);
        expect(rows.at(-1)!.timeUs).to.be.within(1.9e6, 2e6);
        expect(new Set(rows.map(({ level }) => level))).to.deep.equal(new Set([gauge.level]));
      }
    });
  }

  it("gives each platform's tools a manifest that parses", () => {
    const workspace = new Workspace();
    const { version } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));
    for (const platform of ["arduino", "esp-idf", "zephyr"])
      succeeds(workspace.sensorloom("export", platform, "tmp105", "TMP105", "-o", platform));
    expect(JSON.parse(workspace.read("arduino/library.json"))).to.include({ name: "Sensorloom", version });
    expect(workspace.read("arduino/library.properties")).to.include(`\nversion=${version}\n`);
    expect(parse(workspace.read("esp-idf/idf_component.yml"))).to.include({ version });
    expect(parse(workspace.read("zephyr/zephyr/module.yml")).build).to.deep.equal({ cmake: "." });
    expect(readdirSync(workspace.path("arduino/examples"))).to.deep.equal(["TMP105"]);
    expect(readdirSync(workspace.path("zephyr/include/sensorloom/platform"))).to.deep.equal([
      "common.h",
      "zephyr.h",
    ]);
  });

  it("renews its own files, keeps an edited example, and names a driver that is left over", () => {
    const workspace = new Workspace(specs);
    const again = (...parts: string[]) => workspace.sensorloom("export", "arduino", ...parts, "-o", "out");
    const sketch = "out/examples/Gauge/Gauge.ino";
    succeeds(again("i2c.yaml", "TMP105"));
    workspace.write(sketch, workspace.read(sketch).replaceAll("\n", "\r\n"));
    const manifest = workspace.read("out/library.json");
    workspace.write("out/library.json", manifest.replace(/"version": ".*"/, '"version": "0.0.1"'));
    workspace.write("i2c.yaml", specs["i2c.yaml"].replace("id: level", "id: height"));
    const renewed = again("i2c.yaml");
    succeeds(renewed);
    expect(renewed.stderr).to.match(/TMP105\.h: warning: this driver is left from an earlier export/);
    expect(workspace.read(sketch)).to.include("sample.height");
    expect(workspace.read("out/library.json")).to.equal(manifest);

    const edited = workspace.read(sketch).replace("begin(115200)", "begin(9600)");
    workspace.write(sketch, edited);
    const kept = again("i2c.yaml", "TMP105");
    succeeds(kept);
    expect(kept.stderr).to.include("Gauge.ino: warning: this example was kept");
    expect(workspace.read(sketch)).to.equal(edited);
    rmSync(workspace.path(sketch));
    expect(again("i2c.yaml", "TMP105").stderr).not.to.include("warning");
    expect(workspace.read(sketch)).to.include("begin(115200)");
  });

  it("writes nothing for a part that it cannot export, or over somebody else's project", () => {
    const workspace = new Workspace({
      "a.yaml": gaugeSpec("Gauge", "i2c"),
      "b.yaml": gaugeSpec("GAUGE", "spi"),
      "mine/CMakeLists.txt": "project(mine)\n",
    });
    const pico = (...args: string[]) => workspace.sensorloom("export", "pico", ...args);
    refuses(pico("BME280", "IMP34DT05", "-o", "out"), "IMP34DT05 has no driver to export");
    refuses(pico("BME28", "-o", "out"), "BME280");
    refuses(pico("a.yaml", "b.yaml", "-o", "out"), "two different parts are named GAUGE", "a.yaml", "b.yaml");
    expect(workspace.sensorloom("export", "mbed", "-o", "out")).to.include({ status: 2 });
    expect(existsSync(workspace.path("out"))).to.equal(false);
    refuses(pico("BME280", "-o", "mine"), "CMakeLists.txt", "Sensorloom did not write");
    expect(readdirSync(workspace.path("mine"))).to.deep.equal(["CMakeLists.txt"]);
  });
});
