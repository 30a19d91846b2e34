// Cross-validates a set of features for every size of tree at once.
import { type Dataset, rowsBy, withColumns } from "../dataset.js";
import { Trainer } from "../training/fit.js";
import type { GrownNode } from "../training/grow.js";
import type { TrainingOptions } from "../training/options.js";
import { Xorshift } from "../training/random.js";
import { rank } from "../training/row-order.js";

/** How trees of one size did on the rows that they were not trained on. Both figures go from 0 to 1. */
export interface Score {
  readonly accuracy: number;
  /** Like accuracy, but all classes weigh the same, and a row that is right by a narrow margin counts for less. */
  readonly credit: number;
}

/**
 * The credit that a row loses by lying on a threshold. It loses none once it clears each threshold by its class's
 * standard deviation. So of two features that make no mistakes, the one with the wider gap wins.
 */
const narrowLoss = 0.1;

function deviation(column: Float32Array, rows: readonly number[]): number {
  const mean = rows.reduce((sum, row) => sum + column[row]!, 0) / rows.length;
  return Math.sqrt(rows.reduce((sum, row) => sum + (column[row]! - mean) ** 2, 0) / rows.length);
}

/** For each number of decisions, how much a figure differs from that for one decision fewer. */
type Changes = Record<keyof Score, Float64Array>;

export class Scorer {
  /** How many classes have rows. */
  readonly classCount: number;
  readonly #folds: { readonly training: Int32Array; readonly heldOut: number[] }[];
  readonly #ranks: Map<Float32Array, Int32Array>;
  /** By class: the most credit that one row earns, and the standard deviation of each feature. */
  readonly #classes: { readonly worth: number; readonly deviations: number[] }[] = [];

  /** `folds` gives each row's fold. `options.maxLeafNodes` is the largest size to score. */
  constructor(
    private readonly table: Dataset,
    folds: Int32Array,
    private readonly options: TrainingOptions & { readonly maxLeafNodes: number },
  ) {
    const { columns, labels } = table;
    this.#folds = rowsBy(folds).map((heldOut) => ({
      training: folds.map((fold) => (fold === folds[heldOut[0]!] ? 0 : 1)),
      heldOut,
    }));
    this.#ranks = new Map(columns.map((column) => [column, rank(column)]));
    const classes = rowsBy(labels);
    this.classCount = classes.length;
    for (const rows of classes) {
      const deviations = columns.map((column) => deviation(column, rows));
      this.#classes[labels[rows[0]!]!] = { worth: 1 / (rows.length * classes.length), deviations };
    }
  }

  /** The scores of these columns of the table, by the number of decisions in the tree. */
  score(features: readonly number[]): Score[] {
    const { table, options } = this;
    const trainer = new Trainer(withColumns(table, features), options, (column) => this.#ranks.get(column)!);
    const sizes = options.maxLeafNodes;
    const changes = { accuracy: new Float64Array(sizes + 1), credit: new Float64Array(sizes + 1) };
    for (const { training, heldOut } of this.#folds)
      this.#test(trainer.grow(new Xorshift(options.randomState ?? 0), training), features, heldOut, changes);
    let [right, credit] = [0, 0];
    return Array.from({ length: sizes }, (_, decisions) => ({
      accuracy: (right += changes.accuracy[decisions]!) / table.labels.length,
      credit: (credit += changes.credit[decisions]!),
    }));
  }

  /** A tree grows best first, so each smaller tree is its first so many decisions, and one walk tests them all. */
  #test(
    nodes: readonly GrownNode[],
    features: readonly number[],
    rows: readonly number[],
    changes: Changes,
  ): void {
    const { columns, labels } = this.table;
    const sizeAtSplit = new Map(nodes.map(({ parent }, at) => [parent, (at + 1) >> 1]));
    for (const row of rows) {
      const label = labels[row]!;
      const { worth, deviations } = this.#classes[label]!;
      let margin = 1;
      for (let node = nodes[0]!, from = 0; ;) {
        const until = node.low ? sizeAtSplit.get(node)! : this.options.maxLeafNodes;
        if (node.label === label) {
          const credit = worth * (1 - narrowLoss * (1 - margin));
          changes.accuracy[from]!++;
          changes.accuracy[until]!--;
          changes.credit[from]! += credit;
          changes.credit[until]! -= credit;
        }
        if (!node.low) break;
        const feature = features[node.split!.feature]!;
        const distance = columns[feature]![row]! - node.split!.threshold;
        if (Math.abs(distance) < margin * deviations[feature]!)
          margin = Math.abs(distance) / deviations[feature]!;
        node = distance <= 0 ? node.low : node.high!;
        from = until;
      }
    }
  }
}
