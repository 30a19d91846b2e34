import { expect } from "chai";
import { buildSync } from "esbuild";
import { readdirSync } from "node:fs";
import { builtInSpecs } from "../../generator/installation.js";
import { buildFirmware, flashBytes } from "../support/qemu.js";
import { needs } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";

describe("the parts that a program does not use", () => {
  it("leave nothing in a bundle", () => {
    const bundle = (from: string) =>
      buildSync({
        stdin: { contents: `export { BMP390 } from "${from}";`, resolveDir: root },
        bundle: true,
        format: "esm",
        minify: true,
        write: false,
      }).outputFiles[0]!.text;
    const alone = bundle("./dist/sensors/parts/BMP390.js");
    expect(alone).to.include('"BMP390"');
    // The short names that the minifier chooses may differ.
    expect(bundle("sensorloom/sensors").length).to.be.closeTo(alone.length, 100);
  });

  it("take no flash, even if their C and C++ headers are included", function () {
    needs(this, "arm-none-eabi-g++");
    const headers = readdirSync(`${root}dist/include/sensorloom/parts`, { recursive: true, encoding: "utf8" })
      .filter((path) => /\.h(pp)?$/.test(path))
      .flatMap((path) => ["-include", `sensorloom/parts/${path}`]);
    expect(headers.length / 2).to.be.above(builtInSpecs().length);
    const workspace = new Workspace();
    const flash = (...flags: string[]) =>
      flashBytes(
        buildFirmware(
          workspace.path("main.elf"),
          [`${root}bench/driver/generated.cc`],
          ["-std=c++17", ...flags],
        ),
      );
    expect(flash(...headers)).to.equal(flash());
  });

  it("are still there for an application that looks through them all", () => {
    const workspace = new Workspace({
      "app.ts": `import { Long, sensor } from "sensorloom";
        import * as all from "sensorloom/sensors";
        import { TMP105, units } from "sensorloom/sensors";
        const count = Object.values(all).filter((value) => value instanceof TMP105.constructor).length;
        if (units.kLux.symbol !== "lx" || "TMP999" in all) throw new Error("wrong exports");
        export default sensor("chip", TMP105).temperature.map(() => count).output("parts", Long);`,
      "log.csv": "temperature[°C],timestamp[ms]\n20,0\n",
    });
    expect(
      JSON.parse(succeeds(workspace.sensorloom("simulate", "app.ts", "--data", "chip=log.csv"))),
    ).to.deep.equal({
      parts: builtInSpecs().length,
    });
  });
});
