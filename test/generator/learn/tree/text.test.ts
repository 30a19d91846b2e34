import { expect } from "chai";
import fc from "fast-check";
import { Diagnostics, formatDiagnostic } from "../../../../generator/input/diagnostics.js";
import { sortClasses } from "../../../../generator/learn/dataset.js";
import { fit } from "../../../../generator/learn/training/fit.js";
import { parseTreeText } from "../../../../generator/learn/tree/read-text.js";
import { treeText } from "../../../../generator/learn/tree/write-text.js";
import type { TreeDefinition } from "../../../../runtime/typescript/tree/tree.js";
import { awkwardName, randomTable } from "../../../support/tables.js";

function parse(text: string, features?: readonly string[]) {
  const diagnostics = new Diagnostics();
  const tree = parseTreeText("t.txt", text, diagnostics, features);
  return { tree, problems: diagnostics.all.map((each) => formatDiagnostic(each).split("\n")[0]) };
}

const named = ({ trees, classes }: TreeDefinition) =>
  trees.map((nodes) => nodes.map((node) => (typeof node === "number" ? classes[node] : node)));
const plain = "x <= 1\n|   y <= -2.5: lid open\n|   y > -2.5: shut\nx > 1: moving\n";
const nodes = [
  { feature: 0, threshold: 1, low: 1, high: 4 },
  { feature: 1, threshold: -2.5, low: 2, high: 3 },
  "lid open",
  "shut",
  "moving",
];

describe("tree text", () => {
  const spellings = {
    plain,
    "Weka's whole output": `=== Run information ===\nScheme: J48\n\nJ48 pruned tree\n------\n\n${plain}\nNumber of Leaves  : \t3\n\n  a  b   <-- classified as\n 10  0 |  a = shut\n`,
    counts: "x <= 1\n|   y <= -2.5: lid open (3.0/1.0)\n|   y > -2.5 : shut (2/0) [1/0]\nx > 1: moving (7)",
    "tight spacing and decimal commas": "x<=1,0\n|y<=-25e-1:lid open\n|\n|y>-2,5:shut\n\nx>1:moving  ",
    "high sides first": "x > 1: moving\nx <= 1\n| y > -2.5: shut\n| y <= -2.5: 'lid open'",
  };
  for (const [name, text] of Object.entries(spellings)) {
    it(`is read with ${name}`, () => {
      const { tree, problems } = parse(text);
      expect(problems).to.deep.equal([]);
      expect(tree).to.deep.include({ features: ["x", "y"], classes: ["lid open", "moving", "shut"] });
      expect(named(tree!)).to.deep.equal([nodes]);
    });
  }

  it("warns once that < is read as <=", () => {
    const { tree, problems } = parse(plain.replaceAll("<=", "<").replaceAll(">", ">="));
    expect(named(tree!)).to.deep.equal([nodes]);
    expect(problems).to.have.length(1);
    expect(problems[0]).to.include("t.txt:1:1: warning");
  });

  it("may be a single leaf", () => {
    expect(named(parse("J48 pruned tree\n------\n: shut (9.0)\n").tree!)).to.deep.equal([["shut"]]);
  });

  const refusals: [text: string, message: string][] = [
    [plain.replace("y >", "x >"), ':3: error: expected "y > -2.5", the other side of line 2'],
    [plain.replace("x > 1", "x > 2"), ':4: error: expected "x > 1"'],
    [plain.replace("x > 1", "x <= 1"), ':4: error: expected "x > 1"'],
    [plain.replace("|   y <=", "|   |   y <="), ':2: error: expected a rule with 1 "|" before it, not 2'],
    [plain.replace(": shut", ""), ':4: error: expected a rule with 2 "|"'],
    [plain.replace(": shut", ":"), ":3: error: expected a class"],
    [plain.replace("y <= -2.5", "y = red"), ":2: error: expected a rule such as"],
    [plain.replace("x <= 1", "x <= 1.2.3"), ":1: error: expected a rule such as"],
    [plain.replace("x > 1: moving", ""), ":1:1: error: the file ends before this decision is complete"],
    [plain.replaceAll("y ", "why "), ':2:5: error: there is no feature "why"'],
    [plain + plain, ":5: error: the tree above is complete"],
    ["nothing here", "holds no tree"],
  ];
  for (const [text, message] of refusals) {
    it(`is refused with: ${message}`, () => {
      const { tree, problems } = parse(text, ["x", "y"]);
      expect(tree).to.equal(undefined);
      expect(problems[0]).to.include(message);
    });
  }

  it("reads back the same, whatever the names", () => {
    const names = fc.uniqueArray(awkwardName, { minLength: 10, maxLength: 10 });
    fc.assert(
      fc.property(fc.nat(), names, names, fc.boolean(), (seed, features, classes, counts) => {
        const { trees } = fit(randomTable(seed), { trees: 1 + (seed % 3), maxDepth: 4 });
        const tree = { name: "t", features, classes: sortClasses(classes), trees };
        expect(named(parse(treeText(tree, counts ? () => "2/1" : undefined), features).tree!)).to.deep.equal(
          named(tree),
        );
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("gives a tree or a message for any text", () => {
    const noise = fc.string({ unit: fc.constantFrom(..."|<>=: \n'x1.(", "Tree 2\n"), maxLength: 12 });
    fc.assert(
      fc.property(noise, fc.nat(plain.length), fc.nat(9), (added, at, removed) => {
        const { tree, problems } = parse(plain.slice(0, at) + added + plain.slice(at + removed));
        expect(tree === undefined).to.equal(problems.some((problem) => problem.includes("error")));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
