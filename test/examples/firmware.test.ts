import { expect } from "chai";
import { join } from "node:path";
import { armTools, flashBytes, heapSymbols, runFirmware } from "../support/qemu.js";
import { needs } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";

const example = join(root, "examples/firmware");

describe("the firmware example", () => {
  let workspace: Workspace;
  let elf: string;
  let buildLog: string;
  before(function () {
    needs(this, "cmake", "ninja", ...armTools);
    workspace = new Workspace();
    succeeds(workspace.run("cmake", ["-G", "Ninja", "-S", example, "-B", "my build"]));
    buildLog = succeeds(workspace.run("cmake", ["--build", "my build", "--target", "freezer.size"]));
    elf = workspace.path("my build/freezer.elf");
  });

  it("reports its flash and RAM", () => {
    const sections = succeeds(workspace.run("arm-none-eabi-size", ["-A", elf]));
    const ram = [...sections.matchAll(/^\.(?:data|bss) +(\d+)/gm)].reduce((sum, [, size]) => sum + +size, 0);
    expect(buildLog).to.include(`freezer: ${flashBytes(elf)} bytes of flash, ${ram} bytes of RAM`);
  });

  it("links no heap", () => expect(heapSymbols(elf)).to.deep.equal([]));

  // The sensor cuts downwards: to a half at 9 bits, and to a sixteenth at 12.
  for (const [milliCelsius, readings] of [
    [-17_800, [-18, -17.8125, -17.8125]],
    [-18_300, [-18.5, -18.3125, -18.3125]],
    [-25_300, [-25.5, -25.5, -25.5]],
    [4_900, [4.5, 4.5, 4.5]],
  ] as const) {
    it(`prints what the simulation does at ${milliCelsius / 1000} °C`, () => {
      const printed = runFirmware(elf, [
        { model: "tmp105", address: 0x49, set: { temperature: milliCelsius } },
      ]);
      const rows = readings.map((celsius, index) => `${300 * index},${celsius}\n`);
      workspace.write("log.csv", `timestamp,temperature\n${rows.join("")}`);
      const options = ["-I", "my build/generated", "--data", "probe=log.csv", "--format", "ndjson"];
      const simulated = workspace.sensorloom("simulate", join(example, "app.hpp"), ...options);

      expect(printed).to.equal(succeeds(simulated));
      expect(printed.match(/(?<="celsius":)[^,]+/g)!.map(Number)).to.deep.equal(readings);
      expect(simulated.stderr.includes("resolution = 12")).to.equal(readings[0] !== readings[1]);
    });
  }

  it("runs from run.sh, which fails on a temperature that the sensor's model refuses", () => {
    const run = (milliCelsius: string) => workspace.run(join(example, "run.sh"), [elf, milliCelsius]);
    expect(succeeds(run("4500"))).to.equal('{"freezer":{"celsius":4.5,"too_warm":true}}\n'.repeat(3));
    expect(run("200000").status).to.equal(1);
  });

  it("names the sensor that does not answer", () => {
    expect(() => runFirmware(elf, [{ model: "tmp105", address: 0x48, set: {} }])).to.throw();
    expect(workspace.read("my build/freezer.elf.out")).to.equal("probe: bus-error\n");
  });
});
