import { expect } from "chai";
import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { parseYaml } from "../../../generator/input/yaml-file.js";
import { pythonWith } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";
import { yamlFiles } from "./yaml-layouts.js";

const anything = { schema: {}, validate: () => true };

function ours(text: string) {
  const diagnostics = new Diagnostics();
  const file = parseYaml("s.yaml", text, anything, diagnostics);
  const problem = diagnostics.all[0];
  return problem ? `${problem.line}: ${problem.message}` : JSON.parse(JSON.stringify(file.value));
}

describe("YAML that PyYAML accepts", () => {
  function compare(context: Mocha.Context, texts: string[]) {
    const script = `${root}test/generator/input/pyyaml.py`;
    const input = JSON.stringify(texts);
    const results = JSON.parse(
      succeeds(new Workspace().run(pythonWith(context, "yaml"), [script], { input })),
    );
    const accepted = texts.flatMap((text, index) =>
      results[index] ? [{ text, theirs: results[index][0] }] : [],
    );
    const differences = accepted
      .map((sample) => ({ ...sample, ours: ours(sample.text) }))
      .filter((sample) => !isDeepStrictEqual(sample.ours, sample.theirs))
      .sort((a, b) => a.text.length - b.text.length);
    expect(differences.slice(0, 3)).to.deep.equal([]);
    return accepted.length;
  }

  it("gives the same data in rare layouts", function () {
    const texts = [
      "a: &x k\n*x: 1\n",
      "a:\n|\n  text\nb: # c\n>-\n  more\nc:\n  d: &y\n  |2\n     e\n  f:\n  -\n  |\n   g\n",
      "a: [-, b, -]\n",
      "a: {b:, c: }\n",
      "a: [?b, ? c]\n",
      "a: {\"b\":1, 'c':[2],d:[3]}\n",
      "a: 1\u0085b: 'c\u0085 d'\n",
      "a: &x k\nb: {*x: 2}\n",
      '{\n"a": [\n1\n]\n}',
      "a: :b\nc: ?d\n",
      "a: !!str\nb: !!map {}\nc: !!seq\n- 1\n",
      "a: &x [\n1,\n]\nb: !!str 'c\nd'\n",
      "%YAML 1.2\n%TAG !e! tag:yaml.org,2002:\n---\na: !e!str 1\n... # end\n",
      'a: "\\ud83d\\ude00\\/\\_\\\t"\n',
      "a: |\n\nb: >+\n\n\nc: |",
    ];
    expect(compare(this, texts)).to.equal(texts.length);
  });

  it("gives the same data in random layouts", function () {
    const texts = fc.sample(yamlFiles, { seed: 16, numRuns: 2000 });
    expect(compare(this, texts)).to.be.above(1000);
  });
});

describe("YAML that is not closed", () => {
  it("is blamed on a line near the fault, however much follows", () => {
    const rest = "c: 1\n".repeat(50) + 'd: "e"\nf: [g]\n';
    expect(ours(`a: 1\nb: "open\n${rest}`)).to.match(/^2: invalid YAML/);
    expect(ours(`a: 1\nb: [open\n${rest}`)).to.match(/^3: invalid YAML/);
  });
});
