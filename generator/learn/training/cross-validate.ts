import { type Dataset, rowsBy, withRows } from "../dataset.js";
import { predictions } from "./evaluate.js";
import { fit } from "./fit.js";
import type { TrainingOptions } from "./options.js";

export interface Validation {
  /** The class that each row gets from a tree that was trained without its fold. */
  readonly predicted: Int32Array;
  /** How the rows were divided, as a phrase: "5 folds that keep whole logs apart". */
  readonly method: string;
}

/** Cuts each class into runs of neighbouring rows, as scikit-learn's `StratifiedKFold` does. */
function foldsOfRows(labels: Int32Array, count: number): Int32Array {
  const folds = new Int32Array(labels.length);
  let dealt = 0;
  for (const rows of rowsBy(labels)) {
    const hand = Int32Array.from(rows, () => dealt++ % count).sort();
    rows.forEach((row, at) => (folds[row] = hand[at]!));
  }
  return folds;
}

/** Puts each log, longest first, in the fold with the least of its class, and then with the fewest rows. */
function foldsOfLogs({ labels, classes }: Dataset, logs: readonly number[][], count: number): Int32Array {
  const folds = new Int32Array(labels.length);
  const loads = Array.from({ length: count }, (_, fold) => ({ fold, all: 0, ofClass: classes.map(() => 0) }));
  for (const rows of logs.toSorted((a, b) => b.length - a.length)) {
    const label = labels[rows[0]!]!;
    const lightest = loads.toSorted((a, b) => a.ofClass[label]! - b.ofClass[label]! || a.all - b.all)[0]!;
    lightest.all += rows.length;
    lightest.ofClass[label]! += rows.length;
    for (const row of rows) folds[row] = lightest.fold;
  }
  return folds;
}

function divide(dataset: Dataset, count: number): { folds: Int32Array; manner: string } {
  const { labels, classes, groups } = dataset;
  const logs = groups && rowsBy(groups);
  // A class with one log would be missing from the very training that is tested on it.
  const lone = logs && classes.find((_, label) => logs.filter(([row]) => labels[row!] === label).length < 2);
  if (logs && lone === undefined)
    return { folds: foldsOfLogs(dataset, logs, count), manner: "that keep whole logs apart" };
  const caveat =
    lone === undefined
      ? ""
      : `; "${lone}" has only one log, so logs were split between folds and this figure is optimistic`;
  return { folds: foldsOfRows(labels, count), manner: `of neighbouring rows${caveat}` };
}

/** Needs at least two rows. There are fewer folds than `count` when the rows or logs run out. */
export function crossValidate(
  dataset: Dataset,
  options: TrainingOptions,
  count: number,
  advance: (fraction: number) => void = () => undefined,
): Validation {
  const { folds, manner } = divide(dataset, count);
  const everyRow = folds.map((_, row) => row);
  const predicted = new Int32Array(folds.length);
  const heldOut = rowsBy(folds);
  for (const [index, rows] of heldOut.entries()) {
    const rest = everyRow.filter((row) => folds[row] !== folds[rows[0]!]);
    const tree = fit(withRows(dataset, rest), options, (fraction) =>
      advance((index + fraction) / heldOut.length),
    );
    predictions(tree, withRows(dataset, rows)).forEach((label, at) => (predicted[rows[at]!] = label));
  }
  return { predicted, method: `${heldOut.length} folds ${manner}` };
}
