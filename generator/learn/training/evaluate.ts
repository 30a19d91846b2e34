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

/** For each node of one tree, how many rows of each class reach it. */
export function rowsAtNodes(nodes: readonly TreeNode[], { classes, columns, labels }: Dataset): number[][] {
  const counts = nodes.map(() => classes.map(() => 0));
  labels.forEach((label, row) => {
    for (let at = 0; ;) {
      counts[at]![label]!++;
      const node = nodes[at]!;
      if (typeof node === "number") return;
      at = columns[node.feature]![row]! <= node.threshold ? node.low : node.high;
    }
  });
  return counts;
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
