import { expect } from "chai";
import type { Dataset } from "../../../../generator/learn/dataset.js";
import { crossValidate } from "../../../../generator/learn/training/cross-validate.js";
import { confusion } from "../../../../generator/learn/training/evaluate.js";

function validate(dataset: Dataset, folds: number) {
  const { predicted, method } = crossValidate(dataset, {}, folds);
  return { confusion: confusion(dataset, predicted), method };
}

/** Logs of ten rows whose one feature tells the log and nothing about the class. */
function logsOf(classOfLog: number[]) {
  const groups = new Int32Array(classOfLog.length * 10).map((_, row) => Math.floor(row / 10));
  const labels = groups.map((log) => classOfLog[log]);
  return {
    name: "t",
    features: ["log"],
    classes: ["a", "b"],
    columns: [new Float32Array(groups)],
    labels,
    groups,
  };
}

describe("cross-validation", () => {
  it("keeps whole logs apart, so that knowing the log earns nothing", () => {
    const dataset = logsOf([0, 1, 0, 1]);
    const { confusion, method } = validate(dataset, 5);
    expect(method).to.equal("4 folds that keep whole logs apart");
    expect([confusion[0][0], confusion[1][1]]).to.deep.equal([0, 0]);
    const leaky = validate({ ...dataset, groups: undefined }, 5).confusion;
    expect([leaky[0][0], leaky[1][1]]).to.deep.equal([20, 20]);
  });

  it("spreads each class's logs over the folds", () => {
    const dataset = logsOf([1, 0, 1, 0]);
    const { confusion } = validate({ ...dataset, columns: [new Float32Array(dataset.labels)] }, 2);
    expect([confusion[0][0], confusion[1][1]]).to.deep.equal([20, 20]);
  });

  it("says so when a class has too few logs", () => {
    expect(validate(logsOf([0, 0, 1]), 5).method).to.include('"b" has only one log');
  });
});
