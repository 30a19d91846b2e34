import { expect } from "chai";
import { readdirSync } from "node:fs";
import { refuses, succeeds, Workspace } from "../../support/workspace.js";

const arff = `@relation lid
@attribute tilt numeric
@attribute jolt numeric
@attribute class {shut, open, moving}
@data
0, 0, shut\n1, 0, shut\n3, 0, open\n4, 0, open\n5, 0, open\n0, 9, moving
`;
const workspace = (files = {}) => new Workspace({ "lid.arff": arff, ...files });

describe("train", () => {
  it("writes each format, and prints the tree and its confusion matrix", () => {
    const here = workspace();
    const printed = succeeds(
      here.sensorloom(..."train lid.arff --max-depth 1 -o a.txt -o b.hpp -o c.ts -n lid".split(" ")),
    );
    const rules = "tilt <= 2: shut (3/1)\ntilt > 2: open (3)\n";
    expect(here.read("a.txt")).to.include(rules);
    expect(here.read("b.hpp")).to.include("namespace lid_description");
    expect(here.read("c.ts")).to.include('classes: ["moving", "open", "shut"]');
    expect(printed)
      .to.include(rules)
      .and.include("83.3% (5 of 6 rows)")
      .and.match(/moving +0 +0 +1\n/);
  });

  it("cross-validates on request", () => {
    expect(succeeds(workspace().sensorloom("train", "lid.arff", "--folds", "2"))).to.include(
      "Cross-validated in 2 folds of neighbouring rows: ",
    );
  });

  it("weighs classes, and trains ensembles", () => {
    const train = (...args: string[]) => succeeds(workspace().sensorloom("train", "lid.arff", ...args));
    expect(train("--max-depth", "1", "--class-weight", "moving=20, shut=0.5")).to.include(
      "jolt > 4.5: moving",
    );
    expect(train("--trees", "3")).to.include("Tree 3 of 3");
  });

  it("takes a tree from text, with the data's order of features", () => {
    const here = workspace({ "weka.txt": "jolt <= 1: shut (5.0/3.0)\njolt > 1: moving (1.0)" });
    expect(succeeds(here.sensorloom("train", "lid.arff", "--from", "weka.txt", "-o", "t.ts"))).to.include(
      "50% (3 of 6",
    );
    expect(here.read("t.ts")).to.include("{ feature: 1, threshold: 1,");
  });

  it("converts a tree without data, keeping a value equal to a threshold on the low side", () => {
    const here = workspace({ "weka.txt": "b <= 0.671\n| a <= 16777219: x\n| a > 16777219: y\nb > 0.671: y" });
    succeeds(here.sensorloom("train", "--from", "weka.txt", "-o", "t.ts"));
    expect(here.read("t.ts"))
      .to.include('features: ["b", "a"]')
      .and.include(`threshold: ${Math.fround(0.671)},`)
      .and.include("threshold: 16777219,");
  });

  it("warns of a tree's class that the data does not list, and takes the columns that are named", () => {
    const here = workspace({ "weka.txt": "jolt <= 1: shut\njolt > 1: Moving" });
    const { stdout, stderr } = here.sensorloom(
      ..."train lid.arff --from weka.txt --class class --ignore tilt -o t.ts".split(" "),
    );
    expect(stderr).to.match(
      /weka.txt:2:1: warning: lid.arff does not list the class "Moving".*did you mean "moving"/,
    );
    expect(stdout).to.include("(2 of 6 rows)");
    expect(here.read("t.ts")).to.include('features: ["jolt"]');
  });

  describe("from a model", () => {
    const log = (z: number) => `accX,accY,accZ\n${`0,0,${z}\n`.repeat(6)}`;
    const model = "sensor: LSM6DSOX\nconfig: {acc_odr: 26, ws: 2}\nfeatures: [max_accX, max_accZ]\n";
    const files = {
      "bare.yaml": model,
      "model.yaml": `${model}logs: {low: [a.csv, b.csv], high: [c.csv, d.csv]}`,
      ...{ "a.csv": log(0.5), "b.csv": log(1), "c.csv": log(1 + 3 / 1024), "d.csv": log(1.5) },
    };

    it("rounds thresholds down to half floats, and keeps logs apart", () => {
      expect(succeeds(workspace(files).sensorloom("train", "model.yaml", "--folds", "5")))
        .to.include(`max_accZ <= ${1 + 1 / 1024}: low (6)`)
        .and.include("4 folds that keep whole logs apart");
    });

    it("warns of a tree that the sensor cannot hold", () => {
      const { status, stderr } = workspace(files).sensorloom("train", "model.yaml", "--trees", "2");
      expect(status).to.equal(0);
      expect(stderr).to.include("cannot run in LSM6DSOX");
    });

    it("rounds a given tree as mlc compile does, and needs no logs for that", () => {
      const here = workspace({ ...files, "t.txt": "max_accZ <= 1.0007: low\nmax_accZ > 1.0007: high" });
      succeeds(here.sensorloom("train", "bare.yaml", "--from", "t.txt", "-o", "t.ts"));
      expect(here.read("t.ts")).to.include(`{ feature: 1, threshold: ${1 + 1 / 1024},`);
    });
  });

  it("warns of a class without rows, and of a tree without decisions", () => {
    const { status, stderr } = workspace({
      "lid.arff": arff.replace(/^[^@].*(open|moving)\n/gm, ""),
    }).sensorloom("train", "lid.arff");
    expect(status).to.equal(0);
    expect(stderr).to.include('class "open" has no rows').and.include("makes no decision");
  });

  it("writes nothing from bad input", () => {
    const here = workspace({ "bad.arff": `${arff}1, ?, shut` });
    refuses(here.sensorloom("train", "bad.arff", "-o", "t.txt"), "bad.arff:12:4", '"jolt"');
    refuses(
      here.sensorloom("train", "lid.arff", "-o", "t.txt", "--class-weight", "opne=2"),
      'did you mean "open"',
    );
    refuses(here.sensorloom("train", "lid.arff", "-o", "t.txt", "--report", "lid.arff"), "it is an input");
    expect(readdirSync(here.dir)).to.have.members(["lid.arff", "bad.arff"]);
  });

  const misuses = {
    "--splitter random": "--splitter",
    "--max-depth 0": "a whole number of at least 1",
    "--min-samples-leaf 1.5": "a share such as",
    "--class-weight shut": "balanced, or",
    "-o tree.json": "end its name in .hpp, .ts or .txt",
    "--search": "needs a model",
    "--save-model m.yaml": "needs --search",
    "--from t.txt --max-depth 2": "cannot be used with",
  };
  for (const [args, message] of Object.entries(misuses)) {
    it(`refuses ${args}`, () => {
      const { status, stderr } = workspace().sensorloom("train", "lid.arff", ...args.split(" "));
      expect(status).to.equal(2);
      expect(stderr).to.include(message);
    });
  }
});

describe("huxc arff2hpp", () => {
  it("writes what train writes", () => {
    const here = workspace();
    const settings =
      "-clf-cfg int:max_depth:1 float:max_features:1 -clf-cfg str:criterion:entropy str:splitter:best";
    succeeds(here.huxc(...`arff2hpp -o a.hpp -n lid lid.arff ${settings}`.split(" ")));
    succeeds(
      here.sensorloom(..."train lid.arff -o b.hpp -n lid --max-depth 1 --criterion entropy".split(" ")),
    );
    expect(here.read("a.hpp")).to.equal(here.read("b.hpp")).and.include("n_total_nodes = 3");
  });

  it("refuses each bad parameter by name", () => {
    const settings = ["str:splitter:random", "int:max_dept:2", "float:max_depth:2.5", "max_depth=2"];
    refuses(
      workspace().huxc("arff2hpp", "lid.arff", ...settings.flatMap((setting) => ["-clf-cfg", setting])),
      '"splitter" is not supported',
      'did you mean "max_depth"',
      "max_depth must be a whole number",
      "expected type:key:value",
    );
  });
});
