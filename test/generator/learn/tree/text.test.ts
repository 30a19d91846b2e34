import { expect } from "chai";
import fc from "fast-check";
import { Diagnostics, formatDiagnostic } from "../../../../generator/input/diagnostics.js";
import { sortClasses } from "../../../../generator/learn/dataset.js";
import { fit } from "../../../../generator/learn/training/fit.js";
import { parseTreeText, type TreeContext } from "../../../../generator/learn/tree/read-text.js";
import { treeText } from "../../../../generator/learn/tree/write-text.js";
import { nearestHalf } from "../../../../runtime/typescript/mlc/half.js";
import type { TreeDefinition } from "../../../../runtime/typescript/tree/tree.js";
import { awkwardName, randomTable } from "../../../support/tables.js";

function parse(text: string, features?: readonly string[], context?: TreeContext) {
  const diagnostics = new Diagnostics();
  const tree = parseTreeText("t.txt", text, diagnostics, features, context);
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

/** The same tree as scikit-learn's export_text lays it out. */
const exported = (spacing = 3, weights = "") =>
  ["0x <= 1.00", "1y <= -2.50", "2*lid open", "1y >  -2.50", "2*shut", "0x >  1.00", "1*moving"]
    .map(
      (line) =>
        `|${" ".repeat(spacing)}`.repeat(Number(line[0])) + `|${"-".repeat(spacing)} ${line.slice(1)}`,
    )
    .join("\n")
    .replaceAll("*", `${weights}class: `);
const stump = (low: string, high: string) => `x <= 1: ${low}\nx > 1: ${high}`;

describe("tree text", () => {
  const spellings = {
    plain,
    "Weka's whole output": `=== Run information ===\nScheme: J48\n\nJ48 pruned tree\n------\n\n${plain}\nNumber of Leaves  : \t3\n\n  a  b   <-- classified as\n 10  0 |  a = shut\n`,
    counts: "x <= 1\n|   y <= -2.5: lid open (3.0/1.0)\n|   y > -2.5 : shut (2/0) [1/0]\nx > 1: moving (7)",
    "counts that touch the class":
      "x <= 1\n|  y <= -2.5: lid open(3.0/1.0)\n|  y > -2.5: shut(2/0)\nx > 1: moving(7.0)",
    "RapidMiner's signs and braces":
      "Tree\nx > 1.000: moving {shut=0, moving=7}\nx ≤ 1.000\n|   y > −2.500: shut {shut=2, moving=0}\n|   y ≤ -2.500: lid open {lid open=3}",
    export_text: exported(),
    "export_text's other options": exported(1, "weights: [0.00, 3.00] "),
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

  it("takes signs in a feature's name and in a class", () => {
    const { tree } = parse("peaks>0.5g <= 1: <5\npeaks>0.5g > 1\n|   a<b <= 2: a > 5\n|   a<b > 2: <5");
    expect(tree).to.deep.include({ features: ["peaks>0.5g", "a<b"], classes: ["<5", "a > 5"] });
  });

  it("takes export_text's numbered features by position", () => {
    const text = exported().replaceAll("x ", "feature_2 ").replaceAll("y ", "feature_0 ");
    for (const features of [undefined, ["a", "b", "c"]]) {
      const { tree } = parse(text, features);
      expect(tree!.features).to.have.length(3);
      expect(tree!.trees[0].slice(0, 2)).to.deep.equal([
        { ...Object(nodes[0]), feature: 2 },
        { ...Object(nodes[1]), feature: 0 },
      ]);
    }
    expect(parse(text, ["a", "b"]).problems[0]).to.include('there is no feature "feature_2"');
  });

  it("lets the data say whether a number in brackets is a count", () => {
    const text = stump("gear(1)", "idle(2)");
    expect(parse(text, ["x"], { classes: ["gear(1)", "idle"] })).to.nested.deep.include({
      "tree.classes": ["gear(1)", "idle"],
      problems: [],
    });
    expect(parse(text).problems[0]).to.include('"gear(1)" is read as the name of a class');
  });

  it("takes fractions for classes where something says that they are", () => {
    const text = stump("0.5 (3.0)", "1.5 (4.0)");
    for (const { tree } of [
      parse(text, ["x"], { classes: ["0.5", "1.5"] }),
      parse(`${text}\n\nNumber of Leaves  : 2`),
      parse(stump("'0.5'", "'1.5'")),
    ])
      expect(tree!.classes).to.deep.equal(["0.5", "1.5"]);
  });

  it("warns of each rule that can never hold, and of no other", () => {
    const deadLines = (text: string, context?: TreeContext) =>
      parse(text, undefined, context).problems.map((problem) => /:(\d+):.*can never hold/.exec(problem)?.[1]);
    const nested = (outer: number, inner: number) =>
      `x <= ${outer}\n| x <= ${inner}: a\n| x > ${inner}: b\nx > ${outer}\n| y <= 0: c\n| y > 0\n| | x <= ${inner}: d\n| | x > ${inner}: e`;
    expect(deadLines(nested(1, 1))).to.deep.equal(["3", "7"]);
    expect(deadLines(nested(1, 0.9999))).to.deep.equal(["7"]);
    expect(deadLines(nested(1, 1.0001))).to.deep.equal(["3"]);
    expect(deadLines(nested(1, 1.0001), { round: nearestHalf })).to.deep.equal(["3", "7"]);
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
    [`x <= 1: ${"a".repeat(2000)}`, ":1: error: this rule is longer than the limit of 2000 characters"],
    [exported().replace("class: shut", "truncated branch of depth 2"), ":5: error: export_text has cut"],
    [exported().replace("|   |--- class: moving", "|--- class: moving"), ":7: error: expected a rule here"],
    [exported().replaceAll(/class: .*/g, "value: [1.50]"), ":3: error: this is a regression tree"],
    [stump("2 (8/0.01) [4/0.02]", "0.53 (8/0) [0/0]"), ":2:1: error: this is a regression tree"],
    [stump("20 (8/31.5)", "30 (8/0)"), ":1:1: error: this is a regression tree, whose leaves"],
    [stump("LM1 (12/5.3%)", "LM2 (9/8%)"), ":1:1: error: this is a regression tree, whose"],
    [stump("1 {count=5}", "2 {count=3}"), ":1:1: error: this is a regression tree,"],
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
        const { tree: read, problems } = parse(treeText(tree, counts ? () => "2/1" : undefined), features);
        expect(problems).to.deep.equal([]);
        expect(named(read!)).to.deep.equal(named(tree));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("gives a tree or a message for any text", () => {
    const noise = fc.string({
      unit: fc.constantFrom(..."|<>=: \n'x1.(", "Tree 2\n", "|--- ", "class: ", "≤"),
      maxLength: 12,
    });
    fc.assert(
      fc.property(noise, fc.nat(plain.length), fc.nat(9), (added, at, removed) => {
        const { tree, problems } = parse(plain.slice(0, at) + added + plain.slice(at + removed));
        expect(tree === undefined).to.equal(problems.some((problem) => problem.includes("error")));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
