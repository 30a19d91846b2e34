import type { TreeDefinition } from "../../../runtime/typescript/tree/tree.js";
import type { Dataset } from "../dataset.js";
import { rowsAtLeaves } from "../training/evaluate.js";
import { treeHeader } from "./write-header.js";
import { treeModule } from "./write-module.js";
import { treeText } from "./write-text.js";

/** A tree as text, with each leaf's rows and mistakes in brackets as Weka gives them. */
export function treeTextWithCounts(tree: TreeDefinition, dataset?: Dataset): string {
  if (!dataset) return treeText(tree);
  const notes = tree.trees.map((nodes) =>
    rowsAtLeaves(nodes, dataset).map(({ rows, ofClass }, at) => {
      const node = nodes[at]!;
      const wrong = typeof node === "number" ? rows - (ofClass.get(node) ?? 0) : 0;
      return wrong > 0 ? `${rows}/${wrong}` : `${rows}`;
    }),
  );
  return treeText(tree, (index, node) => notes[index]![node]!);
}

/** `origin` names the file that the tree was made from. */
type Writer = (tree: TreeDefinition, origin: string, dataset?: Dataset) => string;

/** By the ending of the file's name. */
export const treeFormats: ReadonlyMap<string, Writer> = new Map<string, Writer>([
  [".hpp", treeHeader],
  [".h", treeHeader],
  [".ts", treeModule],
  [".mts", treeModule],
  [".txt", (tree, _, dataset) => treeTextWithCounts(tree, dataset)],
]);
