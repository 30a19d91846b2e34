import { expect } from "chai";
import fc from "fast-check";
import { Diagnostics, formatDiagnostic } from "../../../../generator/input/diagnostics.js";
import type { ColumnChoice } from "../../../../generator/learn/arff/header.js";
import { parseArff } from "../../../../generator/learn/arff/read.js";
import { arffText } from "../../../../generator/learn/arff/write.js";
import { awkwardName } from "../../../support/tables.js";

function parse(text: string, choice?: ColumnChoice) {
  const diagnostics = new Diagnostics();
  const dataset = parseArff("t.arff", text, diagnostics, choice);
  const rows =
    dataset &&
    Array.from(dataset.labels, (label, row) => [
      ...dataset.columns.map((values) => values[row]),
      dataset.classes[label],
    ]);
  return { dataset, rows, problems: diagnostics.all.map((each) => formatDiagnostic(each).split("\n")[0]) };
}

const header =
  "@relation r\n@attribute a numeric\n@attribute b numeric\n@attribute class {up, down}\n@data\n";

describe("reading ARFF", () => {
  it("takes comments, any case, both quotes, tabs and blank lines", () => {
    const { dataset, rows } = parse(
      [
        "% a remark",
        '@RELATION "lid state"',
        "@Attribute 'mean z'\tREAL % in g",
        "@attribute taps Integer [0, 9]",
        "@attribute state{ 'half, open' ,\"it's shut\", 'a\\'b' }",
        "",
        "@DATA",
        "-1.5e-1\t+2\t'half, open' % another",
        ",,",
        ".5 , '3.' , \"it's shut\",",
        '0,0,"a\'b", {1}',
      ].join("\n"),
    );
    expect(dataset).to.deep.include({ name: "lid state", features: ["mean z", "taps"] });
    expect(rows).to.deep.equal([
      [Math.fround(-0.15), 2, "half, open"],
      [0.5, 3, "it's shut"],
      [0, 0, "a'b"],
    ]);
  });

  it("fills sparse rows with zeros and the first class", () => {
    expect(parse(`${header}{1 4, 2 "down"}\n{0 1}\n{}`).rows).to.deep.equal([
      [0, 4, "down"],
      [1, 0, "up"],
      [0, 0, "up"],
    ]);
  });

  it("finds a class that does not come last by its name", () => {
    expect(parse("@attribute Class {1, 2}\n@attribute a real\n@data\n2, 1").rows).to.deep.equal([[1, "2"]]);
  });

  it("keeps a no-break space inside a name, and takes one between words for a space", () => {
    const { dataset, rows } = parse(
      "@attribute top~speed real\n@attribute~b~real\n@attribute c~real\n@attribute class {5~km/h,~still~}\n@data\n1,~2~3,~5~km/h~".replaceAll(
        "~",
        "\xa0",
      ),
    );
    expect(dataset).to.deep.include({
      features: ["top\xa0speed", "b", "c"],
      classes: ["5\xa0km/h", "still"],
    });
    expect(rows).to.deep.equal([[1, 2, 3, "5\xa0km/h"]]);
  });

  it("takes the class that is named, and leaves out what is ignored", () => {
    const text = `@attribute file string\n@attribute pose {up, down}\n@attribute a real\n@attribute gear integer
@attribute who {ann, bo}\n@data\n'a 1.csv', down, 0.5, 2.0, ?\n{0 b.csv, 2 7}`;
    const rows = (choice: ColumnChoice) => parse(text, choice).rows;
    expect(rows({ class: "pose", ignore: ["file", "who"] })).to.deep.equal([
      [0.5, 2, "down"],
      [7, 0, "up"],
    ]);
    expect(rows({ ignore: ["file", "gear", "who", "a"], class: "pose" })).to.equal(undefined);
    expect(rows({ class: "gear", ignore: ["file", "pose", "who"] })).to.deep.equal([
      [0.5, "2"],
      [7, "0"],
    ]);
    expect(rows({ class: "file", ignore: ["pose", "who"] })).to.deep.equal([
      [0.5, 2, "a 1.csv"],
      [7, 0, "b.csv"],
    ]);
    const problem = (choice: ColumnChoice) => parse(text, choice).problems[0];
    expect(problem({})).to.match(/:1:12: error: attribute "file" is string.*--ignore/);
    expect(problem({ ignore: ["fiel"] })).to.include('there is no attribute "fiel"; did you mean "file"?');
    expect(problem({ class: "a", ignore: ["file", "pose", "who"] })).to.include(
      'must be a whole number, not "0.5"',
    );
  });

  const refusals: [text: string, message: string][] = [
    [`${header}1, ?, up`, ':6:4: error: "b" is missing here'],
    [`${header}1, 2, ?`, ':6:7: error: "class" is missing here'],
    [
      `${header}1, 2, Up`,
      ':6:7: error: "Up" is not among the declared values of "class"; did you mean "up"?',
    ],
    [`${header}1, 2`, 'ends before it has a value for "class"'],
    [`${header}1,, up`, '"b" must be a number, not "up"'],
    [`${header}1, 2, up, 3`, "more values than the 3 attributes"],
    [`${header}1,5, 2,5, up`, "decimal commas"],
    [`${header}1;2;up`, "separates values with commas"],
    [`${header}1, NaN, up`, '"b" must be a number'],
    [`${header}1, 1.2.3, up`, '"b" must be a number'],
    [`${header}1, 1e39, up`, "too large"],
    [`${header}1, 2, 'up`, "quote is not closed"],
    [`${header}1, 2, up, {3}`, "weights on single rows"],
    [`${header}{1 1, 0 1}`, "increasing order"],
    [`${header}{3 1}`, "from 0 to 2"],
    [`${header}{0 1`, 'no closing "}"'],
    [header, "no rows"],
    [header.replace("b numeric", "b {x, y}"), ':3:12: error: attribute "b" is nominal'],
    [header.replace("b numeric", "b string"), ':3:12: error: attribute "b" is string'],
    [header.replace("b numeric", "b date 'yyyy'"), 'attribute "b" is date'],
    [header.replace("b numeric", "b numerc"), 'did you mean "numeric"?'],
    [header.replace("b numeric", "b c numeric"), "needs quotes"],
    [header.replace("b numeric", "a numeric"), ':3:12: error: attribute "a" is declared twice'],
    [header.replace("{up, down}", "numeric"), "must list its values"],
    [header.replace("{up, down}", "{face up, face down}"), '"face" is listed twice'],
    [header.replace("@data\n", ""), "no @data line"],
    ["a,b,class\n1,2,up", ":1:1: error: expected ARFF's @relation"],
  ];
  for (const [text, message] of refusals) {
    it(`refuses with: ${message}`, () => {
      const { dataset, problems } = parse(text);
      expect(dataset).to.equal(undefined);
      expect(problems).to.have.length(1);
      expect(problems[0]).to.include(message);
    });
  }

  it("reports every bad row", () => {
    expect(parse(`${header}x, 1, up\n1, 1, up\n1, 1, left`).problems).to.have.length(2);
  });

  it("reads any decimal as JavaScript does", () => {
    const decimals = fc.stringMatching(/^[+-]?\d{1,12}(\.\d{0,12})?(e[+-]?\d)?$/);
    fc.assert(
      fc.property(decimals, (text) => {
        expect(parse(`${header}${text}, 0, up`).rows![0][0]).to.equal(Math.fround(Number(text)));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it("gives a table or a message for any text", () => {
    const pieces = fc.constantFrom(..."{}'\"\\%,?\n \t1.-e", "up", "@data", "@attribute ", "numeric");
    fc.assert(
      fc.property(fc.string({ unit: pieces, maxLength: 30 }), fc.nat(header.length), (noise, at) => {
        const { dataset, problems } = parse(
          `${header.slice(0, at)}${noise}${header.slice(at)}1, 2, up\n${noise}`,
        );
        expect(dataset === undefined).to.equal(problems.length > 0);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe("writing ARFF", () => {
  it("reads back the same, whatever the names and values", () => {
    const names = fc.uniqueArray(awkwardName, { minLength: 1, maxLength: 4 });
    const values = fc.float32Array({ minLength: 5, maxLength: 5, noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(awkwardName, names, names, values, (name, features, classes, column) => {
        const labels = Int32Array.from(column, (_, row) => row % classes.length);
        const dataset = {
          name,
          features,
          classes,
          columns: features.map(() => column.map((x) => x + 0)),
          labels,
        };
        expect(parse(arffText(dataset)).dataset).to.deep.equal(dataset);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
