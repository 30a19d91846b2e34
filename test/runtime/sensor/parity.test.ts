// Runs one script through the TypeScript, the C and the C++ driver of every part, and compares all that can be seen.
import { expect } from "chai";
import { isPart } from "../../../generator/catalog/catalog.js";
import { loadCatalog } from "../../../generator/catalog/load-catalog.js";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { builtInSpecs } from "../../../generator/installation.js";
import { hasDriver } from "../../../runtime/typescript/sensor/description.js";
import { needs, sanitizers, strictFlags } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";
import { exercise, type Transcript } from "./parity/script.js";
import { cppSource, cSource } from "./parity/sources.js";

const oddPart = `${root}test/runtime/sensor/odd-part.yaml`;
/** One part of each kind, to keep `npm test` short. CI also tries them all, with `PARTS=.`. */
const chosen = new RegExp(process.env.PARTS ?? "^odd|ISM330DHCX|BME280|SHT31|MS5611|ADS1115");
const sensors = loadCatalog([...builtInSpecs(), oddPart], new Diagnostics())
  .sensors.filter(isPart)
  .filter(({ device }) => hasDriver(device) && chosen.test(device.name));

const toolchains = [
  { c: "gcc", cpp: "g++", flags: ["-pedantic"], standard: "-std=c++17" },
  { c: "clang", cpp: "clang++", flags: sanitizers, standard: "-std=c++20" },
];

describe("the TypeScript, C and C++ drivers", () => {
  const transcript: Transcript = { script: [], log: [] };
  /** The line of the log at which each part starts. */
  const starts: number[] = [];
  before(async () => {
    for (const [index, { device }] of sensors.entries()) {
      starts.push(transcript.log.length);
      await exercise(device, index, transcript);
    }
  });

  it("meet every kind of failure in the script", () => {
    const endings = new Set(transcript.log.map((line) => line.slice(line.lastIndexOf(" ") + 1)));
    expect([...endings]).to.include.members([
      "bus-error",
      "timeout",
      "not-configured",
      "invalid-configuration",
    ]);
  });

  for (const { c, cpp, flags, standard } of toolchains) {
    it(`give the same traffic, values and errors for every part, value, bus and fault, with ${c}`, function () {
      needs(this, c, cpp);
      const workspace = new Workspace({
        "drivers.c": cSource(sensors),
        "main.cc": cppSource(sensors),
        "script.txt": transcript.script.join("\n"),
      });
      succeeds(workspace.sensorloom("generate", oddPart, "--c", ".", "--cpp", "."));
      const common = [...strictFlags, ...flags, `-I${root}test/runtime/sensor/parity`];
      succeeds(workspace.run(c, [...common, "-std=c99", "-c", "drivers.c"]));
      succeeds(workspace.run(cpp, [...common, standard, "main.cc", "drivers.o", "-o", "main"]));
      for (const language of ["C", "C++"]) {
        succeeds(workspace.run("sh", ["-c", `./main script.txt ${language} > log.txt`]));
        const [expected, found] = [transcript.log, workspace.read("log.txt").trimEnd().split("\n")];
        const first = expected.findIndex((line, index) => line !== found[index]);
        const around = (lines: string[]) =>
          first < 0 ? [] : lines.slice(Math.max(0, first - 12), first + 3);
        const part = sensors[starts.findLastIndex((start) => start <= first)]?.part;
        expect(around(found), `the ${part} in ${language}, at line ${first}`).to.deep.equal(around(expected));
        expect(found.length).to.equal(expected.length);
      }
    });
  }
});
