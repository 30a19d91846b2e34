import { expect } from "chai";
import { searchTree } from "../../../../generator/cli/search-tree.js";
import { Diagnostics, InputError } from "../../../../generator/input/diagnostics.js";
import { readAnyModel } from "../../../../generator/learn/model.js";
import {
  type Candidate,
  candidatesFor,
  type Mounting,
  withFeatures,
} from "../../../../generator/learn/search/candidates.js";
import { foldsOfNeighbours, thinned } from "../../../../generator/learn/search/folds.js";
import { Scorer } from "../../../../generator/learn/search/scorer.js";
import { search, type SearchTask } from "../../../../generator/learn/search/search.js";
import { crossValidate } from "../../../../generator/learn/training/cross-validate.js";
import { MersenneTwister } from "../../../../generator/learn/training/random.js";
import { motionLog } from "../../../support/motion-logs.js";
import { succeeds, Workspace } from "../../../support/workspace.js";

type Column = (label: number, noise: number) => number;

/** Eight logs of ten rows for each class. A column's name may end in the way it depends on the mounting. */
function task(classes: number, columns: Record<string, Column>, rest: Partial<SearchTask> = {}): SearchTask {
  const random = new MersenneTwister(1);
  const groups = new Int32Array(classes * 80).map((_, row) => row / 10);
  const labels = groups.map((log) => log / 8);
  const features = Object.keys(columns);
  const table = {
    name: "t",
    features,
    classes: Array.from({ length: classes }, (_, label) => `c${label}`),
    columns: features.map((name) =>
      Float32Array.from(labels, (label) => columns[name](label, random.seed() / 2 ** 31)),
    ),
    labels,
    groups,
  };
  const candidates = features.map((name) => ({
    name,
    feature: name,
    mounting: (name.split(" ")[1] ?? "any") as Mounting,
  }));
  return { table, candidates, fits: () => true, maxDecisions: Infinity, options: {}, ...rest };
}

const names = (features: readonly Candidate[]) => features.map(({ name }) => name).sort();
const shareRight = ({ table }: SearchTask, predicted: Int32Array) =>
  predicted.filter((label, row) => label === table.labels[row]).length / predicted.length;
const noise = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at): [string, Column] => [`n${at}`, (_, value) => value]),
  );
const bits: Record<string, Column> = {
  low: (label, value) => (label % 2) * 2 + value,
  high: (label, value) => (label >> 1) * 2 + value,
};

describe("a search", () => {
  it("finds the features that matter, and the smallest tree that uses them", () => {
    const { features, options } = search(task(4, { ...noise(6), ...bits }));
    expect(names(features)).to.deep.equal(["high", "low"]);
    expect(options.maxLeafNodes).to.equal(4);
  });

  it("prefers a wide gap, and a feature that does not depend on the mounting", () => {
    const gap = (width: number) => (label: number, value: number) => label * (1 + width) + value;
    const chosen = (columns: Record<string, Column>) => names(search(task(2, columns)).features);
    expect(chosen({ narrow: gap(0.01), wide: gap(2) })).to.deep.equal(["wide"]);
    expect(chosen({ "a direction": gap(2), "b axis": gap(2), c: gap(0.5) })).to.deep.equal(["c"]);
    expect(chosen({ "a direction": gap(2), c: gap(-0.5) })).to.deep.equal(["a direction"]);
  });

  it("stays within the part's limits", () => {
    expect(search(task(4, bits, { maxDecisions: 2 })).options.maxLeafNodes).to.equal(3);
    expect(search(task(4, bits, { fits: ({ length }) => length < 2 })).features).to.have.length(1);
  });

  it("reports chance on noise, although its own choice scores better", () => {
    const given = task(2, noise(30));
    const { selection, validation } = search(given);
    expect(selection.best.accuracy).to.be.greaterThan(0.6);
    expect(shareRight(given, validation.predicted)).to.be.within(0.38, 0.58);
  });

  it("scores each size as training a tree of that size does", () => {
    const given = task(3, {
      a: (label, value) => label + 3 * value,
      b: (label, value) => (label % 2) + 2 * value,
    });
    const table = { ...given.table, groups: undefined };
    const folds = table.labels.map((_, row) => (row % 80) / 20);
    const scores = new Scorer(table, folds, { maxLeafNodes: 6 }).score([0, 1]);
    for (const decisions of [1, 2, 3, 5]) {
      const { predicted } = crossValidate(table, { maxLeafNodes: decisions + 1 }, 4);
      expect(scores[decisions].accuracy).to.equal(shareRight(given, predicted));
    }
  });

  it("holds out runs of neighbouring logs, and cuts a class's only log", () => {
    const table = {
      ...task(2, {}).table,
      labels: Int32Array.of(0, 0, 0, 0, 0, 1, 1),
      groups: Int32Array.of(0, 1, 1, 2, 3, 4, 4),
    };
    const { ofRow, cut } = foldsOfNeighbours(table, 2);
    expect([[...ofRow], cut]).to.deep.equal([[0, 0, 0, 1, 1, 0, 1], ["c1"]]);
  });

  it("thins a large class, and keeps a rare one whole", () => {
    const labels = new Int32Array(30_050).fill(1, 30_000);
    const rows = thinned({ ...task(2, {}).table, labels });
    expect(rows.length).to.be.within(3000, 3050);
    expect(rows.filter((row) => labels[row] === 1)).to.have.length(50);
  });
});

describe("train --search", () => {
  // The classes differ only in frequency, and each log has its own tilt.
  const logs = Object.fromEntries(
    [1, 2, 3, 4].flatMap((log) =>
      Object.entries({ off: 1.2, on: 5 }).map(([name, hertz]) => [
        `data/${name}_${log}.csv`,
        motionLog(log, 156, { hertz, g: 0.1 * log, tilt: log * hertz }),
      ]),
    ),
  );
  const model = (part: string, rest = "logs: {on: on_*.csv, off: off_*.csv}") => ({
    "data/model.yaml": `sensor: ${part}\nconfig: {ws: 26}\n${rest}`,
  });

  it("saves a model that gives the same tree, from another folder", () => {
    const here = new Workspace({ ...logs, ...model("LSM6DSOX") });
    const command =
      "train data/model.yaml --search --criterion entropy --save-model out/chosen.yaml -o a.txt";
    const printed = succeeds(here.sensorloom(...command.split(" ")));
    expect(printed).to.match(
      /4 folds of whole logs, each hidden from the search that it tests: (9\d\.?\d?|100)%/,
    );
    expect(here.read("out/chosen.yaml"))
      .to.match(/features: \[\w+_accV\w*\]/)
      .and.include('"on": [../data/on_*.csv]')
      .and.include("training: {criterion: entropy, max_leaf_nodes: 2}");
    succeeds(here.sensorloom("train", "out/chosen.yaml", "-o", "b.txt"));
    expect(here.read("b.txt")).to.equal(here.read("a.txt"));
    succeeds(here.sensorloom("mlc", "compile", "out/chosen.yaml", "-o", "p.ucf"));
  });

  const searched = (files: Record<string, string>) =>
    searchTree(new Workspace({ ...logs, ...files }).path("data/model.yaml"), { folds: 2 }, new Diagnostics());

  it("works on a part without a core", async () => {
    const { tree } = await searched(model("BMA422"));
    expect(tree.training).to.deep.include({ part: "BMA422", rate: 100, window: 26 });
  });

  it("considers the model's own features and filters, and keeps only what the chosen ones need", () => {
    const own = `features: {mine: crossings_accV, other: peaks_accV}\ncount_thresholds: {mine: 0.04, other: 1}
filters: {edge: {type: high_pass, input: acc}, unused: {type: high_pass, input: accV2}}`;
    const read = readAnyModel(new Workspace(model("BMA422", own)).path("data/model.yaml"), new Diagnostics());
    const chosen = candidatesFor(read).filter(({ name }) => name === "mine" || name === "p2p_edgeY");
    expect(withFeatures(read.written, chosen)).to.deep.include({
      features: { mine: "crossings_accV", p2p_edgeY: "p2p_edgeY" },
      filters: { edge: { type: "high_pass", input: "acc" } },
      count_thresholds: { mine: 0.04 },
    });
  });

  for (const [rest, message] of [
    ["logs: {on: on_*}", "at least two classes"],
    ["logs: {on: on_1.csv, off: off_*}\nskip_windows: 5", '"on" has only one window'],
    ["logs: {on: on_*, off: off_*}\ntraining: {trees: 3}", "a search cannot be used with trees"],
    [
      "logs: {on: on_*, off: off_*}\ntraining: {max_depth: 0}",
      "max_depth must be a whole number of at least 1",
    ],
  ]) {
    it(`refuses with: ${message}`, async () => {
      const error = await searched(model("LSM6DSOX", rest)).catch((thrown) => thrown);
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(message);
    });
  }
});
