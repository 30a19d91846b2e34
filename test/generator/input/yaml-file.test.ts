import { expect } from "chai";
import fc from "fast-check";
import { stringify } from "yaml";
import { resolvedYaml } from "../../../generator/emit/resolved.js";
import { resolve } from "../../../generator/index.js";
import { pythonWith } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const tricky = fc.constantFrom(
  "on",
  "No",
  "y",
  "010",
  "0x1F",
  "1e3",
  "1_0",
  "~",
  "null",
  "12:30",
  "2026-01-02",
  "=",
  "<<",
  "a: b",
  "\u0085",
);
const text = fc.oneof(tricky, fc.string({ unit: "grapheme", minLength: 1 }));

describe("reading YAML", () => {
  const workspace = new Workspace();
  const read = (content: string | Uint8Array) => resolve([workspace.write("s.yaml", content)]).resolved;

  it("gives back any text, in any encoding and with any line ends", () => {
    const encode = fc.constantFrom<(yaml: string) => string | Uint8Array>(
      (yaml) => yaml,
      (yaml) => `\uFEFF${yaml.replaceAll("\n", "\r\n")}`,
      (yaml) => Buffer.from(yaml, "utf16le"),
      (yaml) => Buffer.from(`\uFEFF${yaml}`, "utf16le").swap16(),
    );
    fc.assert(
      fc.property(text, encode, (description, save) => {
        // Unescaped, U+0085 is a line end, as it is in PyYAML.
        const yaml = stringify({ compatible: { part: "p" }, description }).replaceAll("\u0085", "\\N");
        expect(read(save(yaml)).sensors.p!.description).to.equal(description);
      }),
      { seed: 3, numRuns: 200 },
    );
  });

  it("keeps text as typed where the schema expects text", () => {
    for (const typed of ["on", "y", "010", "0x1F", "1e3", "1.50", "null"]) {
      expect(read(`compatible: {part: p}\ndescription: ${typed}`).sensors.p!.description).to.equal(typed);
    }
  });

  it("writes a result that PyYAML, which existing generators use, reads as the same values", function () {
    const python = pythonWith(this, "yaml");
    const extras = {
      texts: fc.sample(text, { seed: 5, numRuns: 200 }),
      on: [1e21, 1e-7, -0.5, 7, true, null, {}, []],
    };
    const result = read("compatible: {part: 9250}");
    result.sensors["9250"]!.extras = extras;
    const script = "import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin.buffer), sys.stdout)";
    const echoed = succeeds(workspace.run(python, ["-c", script], { input: resolvedYaml(result) }));
    expect(JSON.parse(echoed)).to.deep.equal(result);
  });
});
