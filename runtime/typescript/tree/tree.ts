import type { TreeTraining } from "./training.js";

/** Goes on to node `low` when the feature is at most the threshold, and to node `high` otherwise. */
export interface Decision {
  /** A position in the tree's `features`. */
  readonly feature: number;
  readonly threshold: number;
  readonly low: number;
  readonly high: number;
}

/** A decision, or a leaf: a position in the tree's `classes`. */
export type TreeNode = Decision | number;

/** A decision tree as data, or an ensemble in which each tree casts one vote. */
export interface TreeDefinition<
  Features extends readonly string[] = readonly string[],
  Class extends string = string,
> {
  readonly name: string;
  readonly features: Features;
  readonly classes: readonly Class[];
  /** The nodes of each tree. The root comes first, and children after their parent. */
  readonly trees: readonly (readonly TreeNode[])[];
  /** How its rows were measured, if it was trained from a model. */
  readonly training?: TreeTraining;
}

/** One number for each feature, in order. */
export type FeatureValues<Features extends readonly string[]> = {
  readonly [Position in keyof Features]: number;
};

function check({ name, features, classes, trees, training }: TreeDefinition): void {
  if (training && training.features.length !== features.length)
    throw new RangeError(
      `the training of tree "${name}" must describe each of its ${features.length} features`,
    );
  const within = (value: number, start: number, end: number): boolean =>
    Number.isInteger(value) && value >= start && value < end;
  if (trees.length === 0 || trees.some((nodes) => nodes.length === 0))
    throw new RangeError(`tree "${name}" has no nodes`);
  for (const nodes of trees) {
    const broken = nodes.findIndex((node, at) =>
      typeof node === "number"
        ? !within(node, 0, classes.length)
        : !within(node.feature, 0, features.length) ||
          !within(node.low, at + 1, nodes.length) ||
          !within(node.high, at + 1, nodes.length),
    );
    if (broken >= 0)
      throw new RangeError(
        `node ${broken} of tree "${name}" refers to a class, a feature or a later node that does not exist`,
      );
  }
}

/** The positions of the features that some decision looks at, in rising order. */
export function usedFeatures({ trees }: Pick<TreeDefinition, "trees">): number[] {
  const used = new Set(trees.flat().flatMap((node) => (typeof node === "number" ? [] : [node.feature])));
  return [...used].sort((a, b) => a - b);
}

/** The leaf that these values lead to. */
export function walk(nodes: readonly TreeNode[], values: ArrayLike<number>): number {
  let node = nodes[0]!;
  while (typeof node !== "number")
    node = nodes[Math.fround(values[node.feature]!) <= node.threshold ? node.low : node.high]!;
  return node;
}

/** A classifier whose feature and class names are types. `sensorloom train -o NAME.ts` writes one. */
export class Tree<
  const Features extends readonly string[] = readonly string[],
  const Class extends string = string,
> implements TreeDefinition<Features, Class> {
  readonly name: string;
  readonly features: Features;
  readonly classes: readonly Class[];
  readonly trees: readonly (readonly TreeNode[])[];
  readonly training?: TreeTraining;
  readonly #votes: Int32Array;

  constructor(definition: TreeDefinition<Features, Class>) {
    check(definition);
    this.name = definition.name;
    this.features = definition.features;
    this.classes = definition.classes;
    this.trees = definition.trees;
    this.training = definition.training;
    this.#votes = new Int32Array(definition.classes.length);
  }

  /** Returns the class of these values. They are rounded to 32-bit floats first, as in training and in C++. */
  predict(values: FeatureValues<Features>): Class {
    return this.classes[this.predictIndex(values)]!;
  }

  /** Returns the position of that class in `classes`, which is its number in C++. A tied vote goes to the first. */
  predictIndex(values: FeatureValues<Features>): number {
    if (values.length !== this.features.length)
      throw new RangeError(`tree "${this.name}" takes ${this.features.length} values, not ${values.length}`);
    if (this.trees.length === 1) return walk(this.trees[0]!, values);
    const votes = this.#votes.fill(0);
    for (const nodes of this.trees) votes[walk(nodes, values)]!++;
    let winner = 0;
    for (let index = 1; index < votes.length; index++) if (votes[index]! > votes[winner]!) winner = index;
    return winner;
  }
}
