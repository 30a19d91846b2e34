import { Ajv } from "ajv";
import { expect } from "chai";
import { readFileSync } from "node:fs";
import { resolve } from "../../../generator/index.js";
import { builtInSpecs } from "../../../generator/installation.js";
import { constantName } from "../../../generator/catalog/identifiers.js";
import { tokenOf } from "../../../generator/catalog/token.js";
import { edited, lightDefinitions, lightSensor, lightWorkspace, problemsIn } from "../../support/specs.js";
import { root, Workspace } from "../../support/workspace.js";

const resolved = (workspace: Workspace, ...specs: string[]) =>
  resolve(specs.map((spec) => workspace.path(spec))).resolved;

describe("resolving specs", () => {
  it("fills in Pigweed's defaults", () => {
    const { units, attributes, sensors } = resolved(lightWorkspace(), "light.yaml");
    expect(units.hertz).to.deep.equal({ name: "Hz", description: "", symbol: "Hz" });
    expect(attributes.gain).to.deep.equal({ name: "gain", description: "" });
    expect(sensors["acme,lumo-2"]).to.deep.include({
      compatible: { org: "acme", part: "lumo-2" },
      "supported-buses": ["i2c"],
      channels: { red: ["near", "far"].map((name) => ({ name, description: "Red light", units: "lux" })) },
    });
  });

  it("gives a result that the resolved schema accepts, with no warning for the built-in parts", () => {
    const { resolved: result, warnings } = resolve(builtInSpecs());
    const ajv = new Ajv();
    ajv.validate(JSON.parse(readFileSync(`${root}schemas/resolved.schema.json`, "utf8")), result);
    expect(ajv.errors).to.equal(null);
    expect(warnings).to.deep.equal([]);
    expect(Object.keys(result.sensors)).to.have.length(builtInSpecs().length);
  });

  it("spells identifiers and tokens as Pigweed does", () => {
    expect(["i2c_addr", "myUnit", "pm2_5", "_x"].map(constantName)).to.deep.equal([
      "kI2CAddr",
      "kMyunit",
      "kPm25",
      "kX",
    ]);
    const byTheRule = (text: string) =>
      [...Buffer.from(text)].reduce(
        (sum, byte, i) => sum + BigInt(byte) * 65599n ** BigInt(i + 1),
        BigInt(Buffer.byteLength(text)),
      );
    for (const text of ["", "range", "µ°€😀"])
      expect(tokenOf(text)).to.equal(Number(byTheRule(text) % 2n ** 32n));
  });

  it("looks in each include folder in order, then beside the spec", () => {
    const unit = (symbol: string) => `units: {u: {symbol: ${symbol}}}`;
    const workspace = new Workspace({
      "s.yaml": "deps: [d.yaml]\ncompatible: {part: p}",
      "d.yaml": unit("beside"),
      "a/d.yaml": unit("a"),
      "b/d.yaml": unit("b"),
    });
    const symbol = (...folders: string[]) =>
      resolve([workspace.path("s.yaml")], { includePaths: folders.map((name) => workspace.path(name)) })
        .resolved.units.u!.symbol;
    expect([symbol("b", "a"), symbol("none", "a"), symbol()]).to.deep.equal(["b", "a", "beside"]);
  });

  it("lets a project's own copy of Pigweed's files stand beside the built-in ones", () => {
    const workspace = new Workspace({
      "s.yaml": "deps: [sensorloom/all.yaml, pw_sensor/triggers.yaml]\ncompatible: {part: p}",
      "pw_sensor/triggers.yaml": "triggers: {data_ready: {name: data ready, description: theirs}}",
    });
    expect(resolved(workspace, "s.yaml").triggers.data_ready!.description).to.equal("theirs");
  });

  it("takes what Pigweed refuses", () => {
    const workspace = new Workspace({
      "s.yaml": `deps: [vendor/pw_sensor/units.yaml, pw_sensor/channels.yaml, pw_sensor/attributes.yaml, d.yaml]
compatible: {part: 9250}
channels:
  die_temperature:
  acceleration: [{units: gee}]
attributes: [{attribute: range, units: gee, representation: signed}]
triggers: [on, off]
extras: {a: {b: [0x10, yes, "yes"]}}`,
      "d.yaml": Buffer.from("\uFEFFunits: {gee: {symbol: µg}}\r\ntriggers: {on: , off: }", "utf16le"),
    });
    const { sensors, units } = resolved(workspace, "s.yaml");
    expect(units.gee!.symbol).to.equal("µg");
    expect(sensors["9250"]).to.deep.include({
      triggers: ["on", "off"],
      extras: { a: { b: [16, true, "yes"] } },
    });
    expect(sensors["9250"]!.channels.acceleration![0]!.units).to.equal("gee");
  });
});

describe("problems in specs", () => {
  it("shows the line, a caret and the near miss", () => {
    const workspace = lightWorkspace({ "light.yaml": edited(lightSensor, "[glare]", "[glair]") });
    expect(problemsIn(workspace, "light.yaml")).to.equal(
      `light.yaml:10:12: error: unknown trigger "glair"; did you mean "glare"?\n  triggers: [glair]\n             ^`,
    );
  });

  const inSensor = [
    ["deps:", "```yaml\ndeps:", "1:1: error: this line is a Markdown code fence"],
    ["compatible: {org: Acme, part: Lumo-2}", "compatible:\n  org:\u00A0a\n  part: b", "no-break space"],
    ["channels:", "chanels:", `4:1: error: unknown key "chanels"; did you mean "channels"?`],
    ["[I2C]", "[I2C, i2c]", `3:24: error: the bus "i2c" is repeated`],
    ["[I2C]", "[]", `3:18: error: "supported-buses" cannot be empty`],
    [
      "trigger: glare,",
      "trigger: glare, channel: red,",
      "8:23: error: an attribute applies to a channel or to a trigger",
    ],
    ["light-definitions", "pw_sensor/unit", `1:8: error: cannot find "pw_sensor/unit.yaml"`],
    ["{org: Acme, part: Lumo-2}", "{org: Acme}", `2:1: error: "compatible" lacks the key "part"`],
    ["triggers: [glare]", "triggers: [glare", "error: invalid YAML"],
    ["triggers: [glare]", "extends: light.yaml", "10:10: error: this makes a file extend itself"],
    ["triggers: [glare]", `extras: ${"[".repeat(99)}${"]".repeat(99)}`, "limit of 64 levels"],
    ["triggers: [glare]", `# ${"x".repeat(2 ** 21)}`, " error: this file is larger than the limit of 2 MiB"],
    [
      "triggers: [glare]",
      `extras:\n${Array.from({ length: 30 }, (_, i) => `  a${i}: &a${i} [${i ? `*a${i - 1}, *a${i - 1}` : 1}]`).join("\n")}`,
      "aliases expand to more than the limit",
    ],
  ];
  for (const [from, to, message] of inSensor) {
    it(message!, () => {
      expect(
        problemsIn(lightWorkspace({ "light.yaml": edited(lightSensor, from!, to!) }), "light.yaml"),
      ).to.include(message);
    });
  }

  const inDefinitions = [
    ["  glare:", `13:3: error: the key "glare" is repeated`, "11:3: note"],
    ["  a_b:\n  a__b:", `14:3: error: "a__b" and "a_b" both become kAB`, "13:3: note"],
    ["  pm_1_0:\n  pm_10:", "14:3: warning:", "kPm_1_0 and kPm_10"],
    ["  pm1_0:\n  pm10:", "14:3: warning:", "kPm1_0 and kPm_10"],
    ["  night: {name: dark}", "13:3: warning:", "the same token"],
    ["  trigger_type:", "13:3: error:", "one of its own members"],
    ["  2fast:", "13:3: error:", "not a valid id"],
  ];
  for (const [added, ...parts] of inDefinitions) {
    it(parts.join(" "), () => {
      const problems = problemsIn(
        lightWorkspace({ "light-definitions.yaml": lightDefinitions + added }),
        "light.yaml",
      );
      for (const part of parts) expect(problems).to.include(part);
    });
  }

  it("refuses units whose 16-bit tokens collide", () => {
    const seen = new Map<number, string>();
    let [first, second] = ["", ""];
    for (let i = 0; !first; i++) {
      second = `u${i.toString(36)}`;
      first = seen.get(tokenOf(second) & 0xffff) ?? "";
      seen.set(tokenOf(second) & 0xffff, second);
    }
    const more = `units:\n  a: {name: ${first}, symbol: x}\n  b: {name: ${second}, symbol: x}\n`;
    const workspace = lightWorkspace({
      "light-definitions.yaml": edited(lightDefinitions, "units:\n", more),
    });
    expect(problemsIn(workspace, "light.yaml")).to.match(/3:3: error: .* have the same token/);
  });

  it("names both ends of conflicts between files, all in one run", () => {
    const workspace = lightWorkspace({
      "twin.yaml": lightSensor,
      "other.yaml": "deps: [other-definitions.yaml]\ncompatible: {part: other}",
      "both.yaml": "deps: [light-definitions.yaml, more.yaml]\ncompatible: {part: both}",
      "other-definitions.yaml": "triggers: {dark: {name: night}}",
      "more.yaml": "attributes: {gain: }",
    });
    const headings = problemsIn(
      workspace,
      "light.yaml",
      "twin.yaml",
      "other.yaml",
      "both.yaml",
      "absent.yaml",
    ).match(/^\S+ \w+/gm);
    expect(headings).to.have.members([
      ...["twin.yaml:2:13: error", "light.yaml:2:13: note", "absent.yaml: error"],
      ...["more.yaml:1:14: error", "light-definitions.yaml:8:3: note"],
      ...["other-definitions.yaml:1:12: error", "light-definitions.yaml:12:3: note"],
    ]);
  });
});
