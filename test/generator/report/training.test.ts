import { expect } from "chai";
import type { Dataset } from "../../../generator/learn/dataset.js";
import { importances, predictions } from "../../../generator/learn/training/evaluate.js";
import { fit } from "../../../generator/learn/training/fit.js";
import { axisFor } from "../../../generator/report/train/axis.js";
import { trainingReport } from "../../../generator/report/train/report.js";
import type { TrainingRun } from "../../../generator/report/train/run.js";
import { unitOf } from "../../../generator/report/train/units.js";

/** One feature, whose value is the row's number. */
const counting = (labels: Int32Array, classes: string[]): Dataset => ({
  name: "t",
  features: ["x"],
  classes,
  columns: [Float32Array.from(labels.keys())],
  labels,
});

function report(dataset: Dataset, rest: Partial<TrainingRun> = {}) {
  const tree = fit(dataset, {});
  return trainingReport({ origin: "t", dataset, tree, predicted: predictions(tree, dataset), ...rest }, []);
}

const textOf = (markup: string) => markup.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
const found = (markup: string, pattern: RegExp) => Array.from(markup.matchAll(pattern), ([, value]) => value);

describe("a training report", () => {
  it("stays small with a thousand classes that have long names", () => {
    const classes = Array.from({ length: 1000 }, (_, label) => `${label}`.padEnd(500, "x"));
    const labels = new Int32Array(3000).map((_, row) => row / 3);
    const validation = { method: "folds", predicted: labels.map((_, row) => (row * 7) % 1000) };
    const page = report(counting(labels, classes), { validation });
    expect(page.length).to.be.lessThan(3e6);
    expect(page).to.include("1,000 classes are too many for a matrix").and.include("985 others");
  });

  describe("on two logs", () => {
    const labels = new Int32Array(200).fill(1, 100);
    const logs = { files: ["data/day/a.csv", "data/b.csv"], windowSeconds: 2, skipped: 1 };
    const predicted = labels.slice().fill(1, 10, 38).fill(0, 199);
    const page = () => report({ ...counting(labels, ["calm", "wild"]), groups: labels, logs }, { predicted });

    it("shades each mistake by its share, and gives recall and precision", () => {
      expect(found(page(), /class="wrong" style="--share: ([\d.]+)/g)).to.deep.equal(["1", "0.04"]);
      expect(textOf(page())).to.include("calm 72 28 72% wild 1 99 99% precision 98.6% 77.9%");
    });

    it("says which logs were misclassified, and when", () => {
      expect(textOf(page())).to.include(
        "day/a.csv calm 28 of 100 wild 22.0–78.0 s b.csv wild 1 of 100 calm 200.0–202.0 s",
      );
    });
  });

  it("labels every threshold, with room between the labels", () => {
    for (const thresholds of [5, 30]) {
      const labels = new Int32Array(1000).map((_, row) => Math.min(row, thresholds) % 2);
      const marks = found(
        report(counting(labels, ["a", "b"])),
        /class="mark" transform="translate\(([\d.]+)/g,
      ).map(Number);
      expect(marks).to.have.length(thresholds);
      marks.slice(1).forEach((x, at) => expect(x - marks[at]).to.be.at.least(thresholds === 5 ? 70 : 12));
      expect(marks.at(-1)).to.be.lessThan(530);
    }
  });

  it("spreads out values that would crowd at one end of an even axis", () => {
    const energies = new Float32Array(100).map((_, row) => (row < 75 ? 60 + row : row * 25));
    const { logarithmic, ticks } = axisFor(energies);
    expect([logarithmic, ticks]).to.deep.equal([true, [100, 200, 500, 1000, 2000]]);
    expect(axisFor(energies.map((_, row) => 60 + row * 25)).logarithmic).to.equal(false);
  });

  it("gives each kind of feature its unit", () => {
    const ids = ["mean_accX", "var_accV", "energy_accV2", "peaks_accV", "abs_max_gyrX", "var_gyrY"];
    const units = (scale: number) => {
      const inputs = ["acc", "gyr"].map((name) => ({ name, range: 0, unit: "", scale }));
      const training = { part: "", rate: 1, window: 1, inputs, features: ids.map((id) => ({ id })) };
      return ids.map((_, at) => unitOf(training, at));
    };
    expect(units(1)).to.deep.equal(["g", "g²", "g⁴", "count in a window", "rad/s", "(rad/s)²"]);
    expect(units(2).slice(0, 2)).to.deep.equal(["units of 2 g", "units of (2 g)²"]);
  });

  it("weighs features by the impurity that they remove", () => {
    // The root's impurity is 4 - 6/4 = 2.5. Splitting on x leaves 1 of it, and y removes that.
    const columns = [Float32Array.of(0, 0, 1, 1), Float32Array.of(0, 0, 0, 1), new Float32Array(4)];
    const dataset = {
      ...counting(Int32Array.of(0, 0, 1, 2), ["a", "b", "c"]),
      features: ["x", "y", "z"],
      columns,
    };
    expect(importances(fit(dataset, {}), dataset)).to.deep.equal([0.6, 0.4, 0]);
  });
});
