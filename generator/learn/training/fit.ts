import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import type { Dataset } from "../dataset.js";
import { grow, type GrownNode, type GrowthRules } from "./grow.js";
import { criterion } from "./impurity.js";
import type { TrainingOptions } from "./options.js";
import { prune } from "./prune.js";
import { MersenneTwister, Xorshift } from "./random.js";
import { Resorted } from "./resorted.js";
import { Presorted, rank } from "./row-order.js";
import { maxScreenedWeight, Screen } from "./screen.js";

function growthRules({ labels, features }: Dataset, options: TrainingOptions): GrowthRules {
  const { minSamplesLeaf = 1, minSamplesSplit = 2, trees = 1 } = options;
  const { maxFeatures = trees > 1 ? "sqrt" : features.length } = options;
  const rows = (amount: typeof minSamplesLeaf): number =>
    typeof amount === "number" ? amount : Math.ceil(amount.share * labels.length);
  const tried =
    typeof maxFeatures === "object"
      ? maxFeatures.share * features.length
      : typeof maxFeatures === "string"
        ? Math[maxFeatures](features.length)
        : maxFeatures;
  return {
    criterion: criterion(options.criterion ?? "gini"),
    maxDepth: options.maxDepth ?? Infinity,
    minSamplesLeaf: rows(minSamplesLeaf),
    minSamplesSplit: Math.max(rows(minSamplesSplit), 2 * rows(minSamplesLeaf)),
    maxFeatures: Math.max(1, Math.trunc(tried)),
    maxLeafNodes: options.maxLeafNodes,
    minImpurityDecrease: options.minImpurityDecrease ?? 0,
  };
}

function classWeights({ labels, classes }: Dataset, { classWeight }: TrainingOptions): number[] {
  if (classWeight !== "balanced") return classes.map((name) => classWeight?.get(name) ?? 1);
  const counts = classes.map(() => 0);
  for (const label of labels) counts[label]!++;
  const present = counts.filter((count) => count > 0).length;
  return counts.map((count) => count && labels.length / (present * count));
}

/** How often each row is drawn, in as many draws as there are rows. */
function bootstrap(size: number, random: MersenneTwister): Int32Array {
  const draws = new Int32Array(size);
  for (let draw = 0; draw < size; draw++) draws[random.below(size)]!++;
  return draws;
}

function inPreOrder(root: GrownNode): TreeNode[] {
  const order: GrownNode[] = [];
  const pending = [root];
  for (let node; (node = pending.pop());) {
    order.push(node);
    if (node.low) pending.push(node.high!, node.low);
  }
  const positions = new Map(order.map((node, at) => [node, at]));
  return order.map(({ label, split, high }, at) =>
    high
      ? { feature: split!.feature, threshold: split!.threshold, low: at + 1, high: positions.get(high)! }
      : label,
  );
}

/** Grows trees on one table, each on its own choice of the rows. */
export class Trainer {
  readonly #rules: GrowthRules;
  readonly #ofClass: number[];
  readonly #ranks: Int32Array[] | undefined;

  /** `ranked` may remember the `rank` of columns that several tables share. */
  constructor(
    private readonly dataset: Dataset,
    private readonly options: TrainingOptions,
    ranked: (column: Float32Array) => Int32Array = rank,
  ) {
    this.#rules = growthRules(dataset, options);
    this.#ofClass = classWeights(dataset, options);
    const sumsAreExact = this.#ofClass.every(
      (weight) => Number.isInteger(weight) && weight * dataset.labels.length <= maxScreenedWeight,
    );
    this.#ranks = sumsAreExact ? dataset.columns.map((column) => ranked(column)) : undefined;
  }

  /** The nodes of one tree, in the order in which they were made. `draws` says how often each row counts. */
  grow(
    random: Xorshift,
    draws?: Int32Array,
    advance: (fraction: number) => void = () => undefined,
  ): GrownNode[] {
    const { classes, columns, labels } = this.dataset;
    const { criterion = "gini", ccpAlpha = 0 } = this.options;
    const ranks = this.#ranks;
    const weights = new Float64Array(labels.length);
    for (let row = 0; row < labels.length; row++)
      weights[row] = this.#ofClass[labels[row]!]! * (draws?.[row] ?? 1);
    const sample = {
      featureCount: columns.length,
      classCount: classes.length,
      labels,
      weights,
      order: ranks ? new Presorted(columns, ranks, weights) : new Resorted(columns, weights),
      screen: ranks && new Screen(criterion, labels, weights, classes.length),
    };
    const nodes = grow(sample, this.#rules, random, advance);
    if (ccpAlpha > 0) prune(nodes, ccpAlpha);
    return nodes;
  }
}

/**
 * The tree of scikit-learn's `DecisionTreeClassifier`, or the trees of its `RandomForestClassifier`.
 * They are the same when the dataset's classes are in the order of `sortClasses`.
 */
export function fit(
  dataset: Dataset,
  options: TrainingOptions,
  advance: (fraction: number) => void = () => undefined,
): TreeDefinition {
  const { name, features, classes, labels } = dataset;
  const { trees: count = 1, randomState = 0 } = options;
  const trainer = new Trainer(dataset, options);
  const seeds = new MersenneTwister(randomState);
  const trees = Array.from({ length: count }, (_, index) => {
    const seed = count > 1 ? seeds.seed() : randomState;
    const draws = count > 1 ? bootstrap(labels.length, new MersenneTwister(seed)) : undefined;
    const random = new Xorshift(new MersenneTwister(seed).seed());
    return inPreOrder(trainer.grow(random, draws, (fraction) => advance((index + fraction) / count))[0]!);
  });
  return { name, features, classes, trees };
}
