import { expect } from "chai";
import { tokenOf } from "../../../generator/catalog/token.js";
import { edited, lightDefinitions, lightSensor, lightWorkspace } from "../../support/specs.js";
import {
  compileCpp,
  compilers,
  needs,
  rejectsCpp,
  runCpp,
  runTypeScript,
  typeCheck,
} from "../../support/toolchains.js";
import { succeeds } from "../../support/workspace.js";

const awkward = [
  'R&D <b> "q" a\\b ??/',
  "two\nlines */ #error \\",
  "µ°€😀",
  "nul\0 and \u2028",
  "`${x}` |@x",
];
const definitions = edited(
  lightDefinitions,
  "units:\n",
  `units:\n${awkward.map((text, i) => `  odd${i}: ${JSON.stringify({ name: text, symbol: text, description: text })}\n`).join("")}`,
);

function generated() {
  const workspace = lightWorkspace({
    "light-definitions.yaml": definitions,
    "light.yaml": `${edited(lightSensor, "deps: [", "deps: [pw_sensor/units.yaml, pw_sensor/channels.yaml, ")}description: ${JSON.stringify(awkward[1])}`,
    "bare.yaml": "compatible: {part: 9250}",
  }).linkPackage();
  const outputs = "--header light.h --package acme.hw --ts ts --tokens tokens.csv --docs docs".split(" ");
  succeeds(workspace.sensorloom("generate", "light.yaml", "bare.yaml", ...outputs));
  return workspace;
}

describe("the constants", () => {
  let workspace: ReturnType<typeof generated>;
  let tokens: [path: string[], value: string][];
  before(() => {
    workspace = generated();
    workspace.write(
      "list.ts",
      `import * as all from "./ts/index.js";
      const walk = (value: object, path: string[]): unknown[] => Object.entries(value).flatMap(([key, item]) =>
        typeof item === "object" ? walk(item, [...path, key]) : typeof item === "string" ? [] : [[[...path, key], String(item)]]);
      const { sensors, ...kinds } = all;
      const instances = walk(sensors.kAcmeLumo2.attributes, ["sensors", "kAcmeLumo2", "attribute_instances"]);
      console.log(JSON.stringify([...walk(kinds, []), ...instances]));`,
    );
    tokens = JSON.parse(runTypeScript(workspace, "list.ts"));
  });

  for (const compiler of compilers) {
    it(`have the same tokens in TypeScript and under ${compiler}`, function () {
      needs(this, compiler);
      expect(tokens.length).to.be.above(60);
      const prints = tokens.map(([path]) => `std::cout << acme::hw::${path.join("::")} << ' ';`);
      const printed = runCpp(
        workspace,
        compiler,
        `#include <iostream>\n#include "light.h"\nint main() { ${prints.join("\n")} }`,
        ["-std=c++17", "-pedantic"],
      );
      expect(printed.trim().split(" ")).to.deep.equal(tokens.map(([, value]) => value));
    });

    it(`say at compile time what a part supports, and look names up, under ${compiler}`, function () {
      needs(this, compiler);
      const source = `#include <iostream>
        #include "light.h"
        using namespace acme::hw;
        using Lumo = sensors::kAcmeLumo2;
        static_assert(Lumo::kChannelCount<channels::kRed> == 2 && !Lumo::kHasChannel<channels::kBlue>);
        static_assert(Lumo::kHasTrigger<triggers::kGlare> && !Lumo::kHasTrigger<triggers::kDark>);
        static_assert(Lumo::kHasAttribute<attributes::kPollRate, channels::kRed> && !Lumo::kHasAttribute<attributes::kPollRate>);
        static_assert(Lumo::kHasAttribute<attributes::kGain> && Lumo::kHasAttribute<attributes::kGain, triggers::kGlare>);
        static_assert(Lumo::kChannels[0] == channels::kRed::kMeasurementType && sensors::k9250::kTriggers.empty());
        int main() {
          std::cout << units::NameOf(channels::kRed::kUnitType) << ' ' << units::SymbolOf(units::kOdd0::kUnitType) << !triggers::NameOf(1);
        }`;
      expect(runCpp(workspace, compiler, source)).to.equal(`illuminance ${awkward[0]}1`);
      rejectsCpp(
        workspace,
        compiler,
        `#include "light.h"\nacme::hw::sensors::kAcmeLumo2::attribute_instances::kBluePollRate x;`,
        "kBluePollRate",
      );
    });

    it(`put no names in a program that looks none up, under ${compiler}`, function () {
      needs(this, compiler);
      compileCpp(
        workspace,
        compiler,
        `#include "light.h"\nint main() { return acme::hw::units::kLux::kUnitName == 0; }`,
      );
      expect(workspace.read("main")).not.to.include("illuminance");
    });
  }

  it("give way to Pigweed's own header when that is on the include path", function () {
    needs(this, "g++");
    workspace.write("pigweed/pw_sensor/types.h", "#pragma once\n#define PW_SENSOR_UNIT_TYPE theirs\n");
    const source = `#include "pw_sensor/types.h"\nint main() { int theirs = 0; return PW_SENSOR_UNIT_TYPE; }`;
    expect(runCpp(workspace, "g++", source, ["-Ipigweed"])).to.equal("");
  });

  it("are literal types, so that misuse does not compile", () => {
    workspace.write(
      "use.ts",
      `import { channels, sensors, units } from "./ts/index.js";
      export const symbol: "lx" = sensors.kAcmeLumo2.channels.kRed.instances[1].units.symbol;
      export const token: ${tokenOf("red")} = channels.kRed.kMeasurementName;
      // @ts-expect-error
      channels.kRde;
      // @ts-expect-error
      sensors.kAcmeLumo2.channels.kBlue;
      // @ts-expect-error
      sensors.kAcmeLumo2.attributes.kBluePollRate;
      // @ts-expect-error
      units.kLux.symbol = "lx";`,
    );
    typeCheck(workspace, "use.ts");
  });

  it("go into a sorted token database", () => {
    const database = workspace.read("tokens.csv");
    const row = (token: number, rest: string) =>
      `${token.toString(16).padStart(8, "0")},          ,${rest}\n`;
    expect(database).to.include(row(tokenOf("poll rate"), `"PW_SENSOR_ATTRIBUTE_TYPE","poll rate"`));
    expect(database).to.include(
      row(tokenOf(awkward[0]!) & 0xffff, `"PW_SENSOR_UNITS_TYPE","R&D <b> ""q"" a\\b ??/"`),
    );
    const keys = [...database.matchAll(/^(\w{8}), +,"(\w+)"/gm)].map(
      ([, token, domain]) => `${domain} ${token}`,
    );
    expect(keys).to.deep.equal(keys.toSorted());
  });

  it("get reference pages in which text stays text", () => {
    expect(workspace.read("docs/index.md")).to.include(
      "| [Acme Lumo-2](sensors/Lumo_2.md) | red | i2c | two lines \\*/ \\#error \\\\ |",
    );
    expect(workspace.read("docs/sensors/Lumo_2.md")).to.match(/\| poll_rate \| red \| Hz \| 0x/);
  });
});
