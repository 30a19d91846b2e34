// The published schemas, as yaml-language-server applies them.
import { Ajv } from "ajv";
import { expect } from "chai";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { parseYaml } from "../../../generator/input/yaml-file.js";
import { format } from "../../../generator/precompiled/sensor.js";
import { offersAt, problemsIn } from "../../support/editor.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";

const read = (path: string) => readFileSync(path, "utf8");
const besideSchemas = join(root, "schemas/unsaved.yaml");
const as = (kind: string, text: string) => `# yaml-language-server: $schema=${kind}.schema.json\n${text}\n`;
const spec = (text: string) => as("sensor", `compatible: { part: P }\n${text}`);

function yamlFilesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const paths = names.filter((name) => /^(?!.*(node_modules|bazel-|build\/|out\/)).*\.yaml$/.test(name));
  expect(paths).not.to.be.empty;
  return paths.map((name) => join(folder, name));
}

/** The file must be clean, and a wrong key must show that its own `$schema` line took effect. */
async function expectHelpIn(path: string) {
  expect(await problemsIn(path, read(path)), path).to.deep.equal([]);
  expect((await problemsIn(path, `${read(path)}wrong: 1\n`)).join(), path).to.include("wrong is not allowed");
}

describe("the published schemas", () => {
  it("use only the keywords of JSON Schema, so that any validator takes them", () => {
    const ajv = new Ajv({ strictSchema: true, strictTypes: false, code: { optimize: false } });
    const names = readdirSync(join(root, "schemas/source"));
    for (const name of names) ajv.addSchema(JSON.parse(read(join(root, "schemas", name))), name);
    for (const name of names) expect(ajv.validate(name, []), name).to.equal(false);
  });
});

describe("an editor", () => {
  it("finds no fault in the built-in files", async () => {
    for (const path of yamlFilesIn(join(root, "definitions"))) {
      const kind = /^compatible:/m.test(read(path)) ? "sensor" : "definitions";
      expect(await problemsIn(besideSchemas, as(kind, read(path))), path).to.deep.equal([]);
    }
  });

  it("helps in every example", async () => {
    for (const path of yamlFilesIn(join(root, "examples"))) await expectHelpIn(path);
  });

  it("helps in the spec of a new project", async () => {
    const workspace = new Workspace();
    for (const language of ["ts", "cpp"]) {
      succeeds(workspace.sensorloom("init", language, "--language", language));
      await expectHelpIn(workspace.path(`${language}/my-sensor.yaml`));
    }
  });

  it("accepts each spelling of a value that Sensorloom accepts", async () => {
    const places = [
      "description: ?",
      "extends: ?",
      "triggers: ?",
      "triggers: [a, ?]",
      "channels: ?",
      "channels:\n  acceleration: ?",
      "channels:\n  own:\n    - ?",
      "channels:\n  acceleration:\n    - id: ?",
      "channels:\n  acceleration:\n    - units: ?",
      "channels:\n  own:\n    - id: a\n      column: ?",
      "channels:\n  own:\n    - id: a\n      read: { at: 1 }\n      value: ?",
      "channels:\n  own:\n    - id: a\n      read:\n        at: ?",
      "channels:\n  own:\n    - id: a\n      read:\n        at: 1\n        bits: ?",
      "attributes:\n  - attribute: a\n    units: b\n    id: c\n    default: ?",
      "attributes:\n  - attribute: a\n    units: b\n    id: c\n    default: 1\n    values:\n      1: ?",
      "device:\n  spi: ?",
    ];
    const spellings = [
      ...["0", "7", "-1", "+2", "0x1F", "0X1f", "0b101", "0o17", "1_0", "1.5", ".5", "1E1", '"3"', "5:4"],
      ...["true", "False", "yes", "OFF", "'on'", "null", "~", "", '""', "text", "9250", "[]", "{}"],
    ];
    for (const place of places) {
      const accepted = spellings
        .map((spelling) => spec(place.replace("?", spelling)))
        .filter((text) => {
          const diagnostics = new Diagnostics();
          parseYaml("spec.yaml", text, format, diagnostics);
          return diagnostics.errorCount === 0;
        });
      expect(accepted, place).not.to.be.empty;
      for (const text of accepted) expect(await problemsIn(besideSchemas, text), text).to.deep.equal([]);
    }
  });

  it("still marks mistakes, and says what is wrong", async () => {
    for (const [text, message] of [
      ["device: { i2c: { addresses: [400] } }", "above the maximum"],
      ["device: { i2c: { addresses: [low] } }", 'Expected "integer"'],
      ["device: { i2c: {} }", 'Missing property "addresses"'],
      ["device: { spi: { three_wire: maybe } }", 'Expected "boolean"'],
      ["triggers: [[a]]", 'Expected "string"'],
      ["description: [a]", 'Expected "string"'],
      ["channels: { acceleration: [{ unit: dps }] }", "unit is not allowed"],
      ["channels: { own: [{ id: a, read: { at: 1, type: u9 } }] }", '"s16le"'],
      ["channels: { own: [{ id: a, read: { at: 1, bits: high } }] }", "does not match"],
    ] as const)
      expect((await problemsIn(besideSchemas, spec(text))).join(), text).to.include(message);
  });

  it("offers the built-in ids, with their meanings", async () => {
    for (const [text, id] of [
      [spec("deps:\n  - ^"), "sensorloom/all.yaml"],
      [spec("channels:\n  ^"), "acceleration"],
      [spec("channels:\n  acceleration:\n    - { id: a, units: s^ }"), "standard_gravity"],
      [spec("attributes:\n  - attribute: ^"), "sample_rate"],
      [spec("attributes:\n  - channel: ^"), "humidity"],
      [spec("attributes:\n  - units: ^"), "frequency"],
      [spec("triggers:\n  - ^"), "data_ready"],
      [as("definitions", "channels:\n  own:\n    units: ^"), "dps"],
      [as("model", "sensor: ^"), "ISM330DHCX"],
    ] as const) {
      const offers = await offersAt(besideSchemas, text);
      expect(offers.find(({ label }) => label === id)?.documentation, text).to.exist;
      expect(offers.filter(({ label }) => ["true", "null"].includes(label))).to.be.empty;
    }
  });
});
