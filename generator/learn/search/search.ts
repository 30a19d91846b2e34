// Chooses a model's features, filters and size of tree, and measures how well that way of choosing does.
import { usedFeatures } from "../../../runtime/typescript/tree/tree.js";
import { type Dataset, rowsBy, withColumns, withRows } from "../dataset.js";
import type { Validation } from "../training/cross-validate.js";
import { predictions } from "../training/evaluate.js";
import { fit } from "../training/fit.js";
import type { TrainingOptions } from "../training/options.js";
import type { Candidate } from "./candidates.js";
import { foldsOfNeighbours, thinned } from "./folds.js";
import { Scorer } from "./scorer.js";
import { type Fits, select, type Selection } from "./select.js";

const defaultFolds = 4;

export interface SearchTask {
  /** It has a column for each candidate, and knows each row's log. */
  readonly table: Dataset;
  readonly candidates: readonly Candidate[];
  readonly fits: Fits;
  /** The most decisions that the part holds. */
  readonly maxDecisions: number;
  /** `maxLeafNodes` is the largest size to try. The other options apply to every tree. */
  readonly options: TrainingOptions;
  /** How many times the search is repeated with some logs held out. */
  readonly folds?: number;
}

interface Choice {
  readonly selection: Selection;
  /** The selected features that the tree uses. */
  readonly features: readonly Candidate[];
  /** Training those features with these options gives the tree. */
  readonly options: TrainingOptions;
}

export interface Search extends Choice {
  readonly candidateCount: number;
  /** Each row as classified by a whole search that did not see its fold. */
  readonly validation: Validation;
  /** The features that each of those searches chose. */
  readonly repeats: readonly (readonly Candidate[])[];
}

export const columnsFor = (
  { candidates }: SearchTask,
  table: Dataset,
  features: readonly Candidate[],
): Dataset =>
  withColumns(
    table,
    features.map((feature) => candidates.indexOf(feature)),
  );

function choose(task: SearchTask, table: Dataset, advance: (fraction: number) => void): Choice {
  const usual = Math.max(11, 3 * table.classes.length - 1);
  const maxLeafNodes = Math.min(
    task.options.maxLeafNodes ?? usual,
    task.maxDecisions + 1,
    table.labels.length,
  );
  const scored = withRows(table, thinned(table));
  const scorer = new Scorer(scored, foldsOfNeighbours(scored, defaultFolds).ofRow, {
    ...task.options,
    maxLeafNodes,
  });
  const selection = select(scorer, task.candidates, task.fits, advance);
  const options = { ...task.options, maxLeafNodes: selection.best.decisions + 1 };
  // A feature may have helped only in some folds.
  for (let { features } = selection.best; ;) {
    const used = usedFeatures(fit(columnsFor(task, table, features), options));
    if (used.length === 0 || used.length === features.length) return { selection, features, options };
    features = features.filter((_, at) => used.includes(at));
  }
}

/** The table must have at least two classes, with at least two rows of each. */
export function search(task: SearchTask, advance: (fraction: number) => void = () => undefined): Search {
  const { table } = task;
  const { ofRow, cut } = foldsOfNeighbours(table, task.folds ?? defaultFolds);
  const folds = rowsBy(ofRow);
  const during = (run: number) => (fraction: number) => advance((run + fraction) / (folds.length + 1));

  // A choice's own score is optimistic, since it is the best of many. So the whole search is cross-validated.
  const predicted = new Int32Array(ofRow.length);
  const repeats = folds.map((heldOut, run) => {
    const others = withRows(
      table,
      [...ofRow.keys()].filter((row) => ofRow[row] !== ofRow[heldOut[0]!]),
    );
    const { features, options } = choose(task, others, during(run));
    const tree = fit(columnsFor(task, others, features), options);
    predictions(tree, withRows(columnsFor(task, table, features), heldOut)).forEach(
      (label, at) => (predicted[heldOut[at]!] = label),
    );
    return features;
  });
  const method =
    cut.length === 0
      ? `${folds.length} folds of whole logs, each hidden from the search that it tests`
      : `${folds.length} folds, each hidden from the search that it tests; "${cut[0]!}" has only one log, so it was split between folds and this figure is optimistic`;
  return {
    ...choose(task, table, during(folds.length)),
    candidateCount: task.candidates.length,
    validation: { predicted, method },
    repeats,
  };
}
