import { Tree, type TreeDefinition, type TreeNode } from "../../../runtime/typescript/tree/tree.js";
import type { Dataset } from "../dataset.js";

/** `matrix[actual][predicted]` is a number of rows. */
export type Confusion = readonly (readonly number[])[];

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The class that a tree gives to each row. The two must list the same features and classes. */
export function predictions(definition: TreeDefinition, { columns, labels }: Dataset): Int32Array {
  const tree = new Tree(definition);
  const values = columns.map(() => 0);
  return labels.map((_, row) => {
    for (let feature = 0; feature < values.length; feature++) values[feature] = columns[feature]![row]!;
    return tree.predictIndex(values);
  });
}

export function confusion({ classes, labels }: Dataset, predicted: Int32Array): Confusion {
  const matrix = classes.map(() => classes.map(() => 0));
  labels.forEach((label, row) => matrix[label]![predicted[row]!]!++);
  return matrix;
}

/** Rounds down, so that 100% means all. */
export const percent = (part: number, all: number): string => `${Math.floor((1000 * part) / all) / 10}%`;

/** "97.5% (195 of 200 rows)" */
export function accuracy(matrix: Confusion): string {
  const right = sum(matrix.map((row, label) => row[label]!));
  const all = sum(matrix.map(sum));
  return `${percent(right, all)} (${right} of ${all} rows)`;
}

/** The rows that reach a node: how many there are, and how many of each class that occurs among them. */
interface Mix {
  rows: number;
  readonly ofClass: Map<number, number>;
}

function addTo(mix: Mix, label: number, rows: number): void {
  mix.rows += rows;
  mix.ofClass.set(label, (mix.ofClass.get(label) ?? 0) + rows);
}

/** For each node of one tree, the rows that end there. A decision has none. */
export function rowsAtLeaves(nodes: readonly TreeNode[], { columns, labels }: Dataset): Mix[] {
  const mixes = nodes.map((): Mix => ({ rows: 0, ofClass: new Map() }));
  labels.forEach((label, row) => {
    let at = 0;
    for (let node; typeof (node = nodes[at]!) !== "number";)
      at = columns[node.feature]![row]! <= node.threshold ? node.low : node.high;
    addTo(mixes[at]!, label, 1);
  });
  return mixes;
}

/** For each node of one tree, the rows that reach it. */
export function rowsAtNodes(nodes: readonly TreeNode[], dataset: Dataset): Mix[] {
  const mixes = rowsAtLeaves(nodes, dataset);
  for (let at = nodes.length - 1; at >= 0; at--) {
    const node = nodes[at]!;
    for (const child of typeof node === "number" ? [] : [node.low, node.high])
      for (const [label, rows] of mixes[child]!.ofClass) addTo(mixes[at]!, label, rows);
  }
  return mixes;
}

/**
 * Each feature's share of the Gini impurity that the decisions remove from these rows, averaged over the trees.
 * For one tree that was trained by Gini without weights, this is scikit-learn's `feature_importances_`.
 */
export function importances({ features, trees }: TreeDefinition, dataset: Dataset): number[] {
  const normalised = (gains: number[], all = sum(gains)): number[] => gains.map((gain) => all && gain / all);
  const totals = features.map(() => 0);
  for (const nodes of trees) {
    const impurity = rowsAtNodes(nodes, dataset).map(
      ({ rows, ofClass }) => rows && rows - sum([...ofClass.values()].map((own) => own * own)) / rows,
    );
    const gains = features.map(() => 0);
    nodes.forEach((node, at) => {
      if (typeof node !== "number")
        gains[node.feature]! += Math.max(impurity[at]! - impurity[node.low]! - impurity[node.high]!, 0);
    });
    normalised(gains).forEach((share, feature) => (totals[feature]! += share));
  }
  return normalised(totals);
}

/** The depth of each node; the root's is 0. */
export function depths(nodes: readonly TreeNode[]): number[] {
  const found = nodes.map(() => 0);
  nodes.forEach((node, at) => {
    if (typeof node !== "number") found[node.low] = found[node.high] = found[at]! + 1;
  });
  return found;
}

/** "1 tree of 4 decisions and 5 leaves, 3 deep" */
export function treeSize({ trees }: TreeDefinition): string {
  const counted = (count: number, one: string, many = `${one}s`): string =>
    `${count} ${count === 1 ? one : many}`;
  const decisions = sum(trees.map((nodes) => (nodes.length - 1) / 2));
  const depth = trees.flatMap(depths).reduce((a, b) => Math.max(a, b));
  const leaves = counted(decisions + trees.length, "leaf", "leaves");
  return `${counted(trees.length, "tree")} with ${counted(decisions, "decision")} and ${leaves}, ${depth} deep`;
}
