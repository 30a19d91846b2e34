import type { TreeDefinition } from "../../../runtime/typescript/tree/tree.js";
import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import { type Dataset, sortClasses } from "../dataset.js";
import type { TreeFile } from "../tree/read-text.js";
import type { TrainingOptions } from "./options.js";

const maxWarnings = 20;

function withClasses(dataset: Dataset, classes: readonly string[]): Dataset {
  const moved = dataset.classes.map((name) => classes.indexOf(name));
  return { ...dataset, classes, labels: dataset.labels.map((label) => moved[label]!) };
}

function usedClasses({ classes, labels }: Dataset): string[] {
  return Array.from(new Set(labels), (label) => classes[label]!);
}

/** The dataset with the classes that its tree will have: those that occur, sorted. Checks them against the options. */
export function forTraining(
  dataset: Dataset,
  { classWeight }: TrainingOptions,
  file: string,
  diagnostics: Diagnostics,
): Dataset {
  const classes = sortClasses(usedClasses(dataset));
  for (const name of dataset.classes) {
    if (!classes.includes(name))
      diagnostics.warning({ file }, `class "${name}" has no rows, so the tree leaves it out`);
  }
  if (typeof classWeight === "object") {
    for (const name of classWeight.keys()) {
      if (!dataset.classes.includes(name))
        diagnostics.error(
          { file },
          `a weight is given for "${name}", but there is no such class${suggestion(name, dataset.classes)}`,
        );
    }
    if (classes.every((name) => classWeight.get(name) === 0))
      diagnostics.error({ file }, "every class has a weight of 0, so there is nothing to learn from");
  }
  return withClasses(dataset, classes);
}

/** A class that the data does not list means that the tree and the rows come from different runs. */
export function warnOfUnlistedClasses(
  tree: TreeFile,
  { classes }: Dataset,
  file: string,
  diagnostics: Diagnostics,
): void {
  const [nodes, places] = [tree.trees.flat(), tree.places.flat()];
  const listed = new Set(classes);
  for (const [label, name] of [...tree.classes.entries()]
    .filter(([, name]) => !listed.has(name))
    .slice(0, maxWarnings)) {
    diagnostics.warning(
      places[nodes.indexOf(label)]!,
      `${file} does not list the class "${name}", so every row that the tree puts in it counts as wrong${suggestion(name, classes)}`,
    );
  }
}

/** A tree that was made elsewhere and a dataset to test it on, both with all the classes of either. */
export function alignClasses(
  tree: TreeDefinition,
  dataset: Dataset,
): { tree: TreeDefinition; dataset: Dataset } {
  const classes = sortClasses(new Set([...tree.classes, ...usedClasses(dataset)]));
  const moved = tree.classes.map((name) => classes.indexOf(name));
  const trees = tree.trees.map((nodes) =>
    nodes.map((node) => (typeof node === "number" ? moved[node]! : node)),
  );
  return { tree: { ...tree, classes, trees }, dataset: withClasses(dataset, classes) };
}

export function withThresholds(tree: TreeDefinition, change: (threshold: number) => number): TreeDefinition {
  const trees = tree.trees.map((nodes) =>
    nodes.map((node) => (typeof node === "number" ? node : { ...node, threshold: change(node.threshold) })),
  );
  return { ...tree, trees };
}

/**
 * Weka's thresholds are values from the data. The float nearest to 0.671 lies just above it, and must still
 * pass "<= 0.671". A threshold in full, or one midway between two floats, is meant as it stands.
 */
export function includingItsFloat(threshold: number): number {
  const float = Math.fround(threshold);
  const isMidway = Math.fround(2 * threshold - float) === 2 * threshold - float;
  return Number(threshold.toPrecision(9)) === threshold && !isMidway && float > threshold && float < Infinity
    ? float
    : threshold;
}
