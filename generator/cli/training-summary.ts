import type { Dataset } from "../learn/dataset.js";
import type { Search } from "../learn/search/search.js";
import { accuracy, confusion, treeSize } from "../learn/training/evaluate.js";
import { treeTextWithCounts } from "../learn/tree/formats.js";
import type { TrainingRun } from "../report/train/run.js";
import { columns } from "./terminal.js";

const mostNodesShown = 200;
const mostClassesShown = 32;

function matrix(title: string, dataset: Dataset, predicted: Int32Array): string {
  const counts = confusion(dataset, predicted);
  const heading = `${title}: ${accuracy(counts)}\n`;
  if (dataset.classes.length > mostClassesShown) return heading;
  const names = dataset.classes.map((name) => name.replace(/\p{Cc}/gu, " "));
  const rows = counts.map((cells, actual) => [names[actual]!, ...cells.map(String)]);
  return heading + columns([["actual \\ predicted", ...names], ...rows], "  ");
}

function searchSummary({ selection, candidateCount, features }: Search): string {
  const names = features.map(({ name }) => name).join(", ");
  return `The search tried ${selection.tried} combinations of ${candidateCount} candidate features, and chose ${names}.\n`;
}

/** What `train` prints. A long tree is left out where it has gone to a file. */
export function trainingSummary(
  { tree, dataset, predicted, validation, search }: TrainingRun,
  saved: boolean,
): string {
  const long = tree.trees.flat().length > mostNodesShown;
  return [
    saved && long
      ? `${treeSize(tree)}; write it to a .txt file to read it\n`
      : treeTextWithCounts(tree, dataset),
    ...(search ? [searchSummary(search)] : []),
    matrix("Accuracy on all rows", dataset, predicted),
    ...(validation ? [matrix(`Cross-validated in ${validation.method}`, dataset, validation.predicted)] : []),
  ].join("\n");
}
