import { expect } from "chai";
import { Diagnostics, InputError } from "../../../generator/input/diagnostics.js";
import { parseJson } from "../../../generator/input/json-file.js";
import { readYaml } from "../../../generator/input/yaml-file.js";
import { Workspace } from "../../support/workspace.js";

describe("a file that was pasted, edited or saved badly", () => {
  for (const [text, cause] of [
    ["\n", "it is empty"],
    ["```json\n{}\n```\n", "Markdown code fence"],
    ['{\n// note\n"a": 1}', "no comments"],
    ['{"a": [1,\n]}', "remove the comma"],
    ['{"a": 1,\n}', "remove the comma"],
  ]) {
    it(`is refused as JSON with: ${cause}`, () => {
      expect(() => parseJson("f.json", text)).to.throw(InputError, cause);
    });
  }

  for (const [text, cause] of [
    ["\n", "this file is empty"],
    ["a: 1\nb: \0\n", "line 2 holds a zero byte"],
  ]) {
    it(`is refused as YAML with: ${cause}`, () => {
      const diagnostics = new Diagnostics();
      readYaml(new Workspace().write("f.yaml", text), { schema: {}, validate: () => false }, diagnostics);
      expect(diagnostics.all[0].message).to.include(cause);
    });
  }
});
