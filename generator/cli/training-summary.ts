import { accuracy, type Confusion, treeSize } from "../learn/training/evaluate.js";
import { treeTextWithCounts } from "../learn/tree/formats.js";
import type { Training } from "../report/train/report.js";
import { columns } from "./terminal.js";

const mostNodesShown = 200;
const mostClassesShown = 32;

function matrix(title: string, classes: readonly string[], confusion: Confusion): string {
  const names = classes.map((name) => name.replace(/\p{Cc}/gu, " "));
  const rows = confusion.map((cells, actual) => [names[actual]!, ...cells.map(String)]);
  const table =
    classes.length > mostClassesShown ? "" : columns([["actual \\ predicted", ...names], ...rows], "  ");
  return `${title}: ${accuracy(confusion)}\n${table}`;
}

/** What `train` prints. A long tree is left out where it has gone to a file. */
export function trainingSummary({ tree, dataset, confusion, validation }: Training, saved: boolean): string {
  const long = tree.trees.flat().length > mostNodesShown;
  return [
    saved && long
      ? `${treeSize(tree)}; write it to a .txt file to read it\n`
      : treeTextWithCounts(tree, dataset),
    matrix("Accuracy on all rows", tree.classes, confusion),
    ...(validation
      ? [matrix(`Cross-validated in ${validation.method}`, tree.classes, validation.confusion)]
      : []),
  ].join("\n");
}
