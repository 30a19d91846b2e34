import { expect } from "chai";
import { cpSync, readdirSync } from "node:fs";
import { needs, runCpp, runTypeScript, strictFlags, tsxLoader } from "../support/toolchains.js";
import { type Result, succeeds, Workspace } from "../support/workspace.js";
import { firstRelease } from "./first-release.js";

describe("what the first release stored", () => {
  const here = new Workspace().linkPackage();
  before(() => cpSync(firstRelease, here.dir, { recursive: true }));
  const sensorloom = (line: string) => succeeds(here.sensorloom(...line.split(" ")));
  const lines = (file: string) => here.read(file).trim().split("\n");
  const writes = (file: string) => lines(file).filter((line) => line.startsWith("Ac "));

  it("specs generate every output, with the same tokens", () => {
    const specs = readdirSync(here.path("specs")).map((name) => `specs/${name}`);
    sensorloom(`generate ${specs.join(" ")} --header new/c.h --tokens new/t.csv --cpp new/cpp --ts new/ts`);
    expect(lines("new/t.csv")).to.include.members(lines("tokens.csv"));
    expect(readdirSync(here.path("new/ts/parts"))).to.have.length(specs.length);
  });

  for (const part of ["ism330dhcx", "bme280"]) {
    it(`the spec of the ${part} decodes a dump to the same values`, () => {
      const decoded = sensorloom(`decode specs/${part}.yaml dumps/${part}.txt --format json`);
      expect(JSON.parse(decoded)).to.deep.equal(JSON.parse(here.read(`dumps/${part}.json`)));
    });
  }

  it("a constants header compiles, and has the same tokens", function () {
    needs(this, "g++");
    const source = `#include <cstdio>
      #include "constants.h"
      int main() { std::printf("%08x", pw::sensor::units::kCelsius::kUnitType >> 16); }`;
    const celsius = lines("tokens.csv").find((line) => line.endsWith('"degrees Celsius"'))!;
    expect(runCpp(here, "g++", source)).to.equal(celsius.slice(0, 8));
  });

  it("a model gives the same table, tree and program", () => {
    expect(sensorloom("features model/model.yaml")).to.equal(here.read("model/windows.arff"));
    expect(sensorloom("train model/model.yaml")).to.include(here.read("model/tree.txt"));
    sensorloom("mlc compile model/model.yaml -o new/program.ucf");
    expect(writes("new/program.ucf")).to.deep.equal(writes("model/program.ucf"));
  });

  it("a tree's text is read with its table", () => {
    expect(sensorloom("train model/windows.arff --from model/tree.txt")).to.include("100% (6 of 6 rows)");
  });

  for (const format of ["ucf", "json", "h"]) {
    it(`a .${format} program is imported whole`, () => {
      sensorloom(`mlc import model/program.${format} --sensor LSM6DSOX -o new/${format}`);
      sensorloom(`mlc compile new/${format}/model.yaml -o new/${format}/program.ucf`);
      expect(writes(`new/${format}/program.ucf`)).to.deep.equal(writes("model/program.ucf"));
      expect(here.read(`new/${format}/program.ucf`)).to.include("0='still',4='shaken'");
    });
  }

  it("a .ts program loads into a driver, and classifies", () => {
    here.write(
      "load.ts",
      `import { SimulatedImu } from "sensorloom";
      import { LSM6DSOX } from "sensorloom/sensors";
      import { classes, writes } from "./model/program.js";
      const imu = new SimulatedImu(LSM6DSOX);
      const driver = LSM6DSOX.driver(imu.i2c());
      await driver.init();
      await driver.loadProgram(writes);
      for (let row = 0; row < 260; row++) imu.setSample({ accX: 0, accY: 0, accZ: row & 2 });
      console.log(classes[0][(await driver.readResults(1))[0]]);`,
    );
    expect(runTypeScript(here, "load.ts")).to.equal("shaken\n");
  });

  it("a generated part either still works, or says to generate it again", function () {
    needs(this, "g++");
    const worksOrSaysSo = ({ status, stderr }: Result) =>
      status === 0 || expect(stderr).to.match(/regenerate|generate (it |them )?again/i);
    here.write("part.cc", '#include "generated/TMP105.hpp"\n');
    worksOrSaysSo(here.run("g++", ["-std=c++17", ...strictFlags, "-fsyntax-only", "part.cc"]));
    worksOrSaysSo(here.run(process.execPath, ["--import", tsxLoader, "generated/TMP105.ts"]));
  });

  it("every name that it exported is still exported", () => {
    const script = `import exported from "./exports.json" with { type: "json" };
      for (const [entry, names] of Object.entries(exported)) {
        const today = await import(entry);
        for (const name of names) if (!(name in today)) console.log(entry, name);
      }`;
    expect(succeeds(here.run(process.execPath, [here.write("exports.js", script)]))).to.equal("");
  });
});
