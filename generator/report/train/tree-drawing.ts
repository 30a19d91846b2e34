import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import type { Dataset } from "../../model/dataset.js";
import { depths, rowsAtNodes, sum } from "../../model/training/evaluate.js";
import { type Box, diagram, type Link } from "../diagram.js";
import { count, counted, html, type Markup, short } from "../html.js";
import { section } from "../page.js";

const maxBoxes = 1023;
const maxTrees = 5;

function drawTree(
  { features, classes }: TreeDefinition,
  nodes: readonly TreeNode[],
  dataset: Dataset,
): Markup {
  const counts = rowsAtNodes(nodes, dataset);
  const lastDepth = (depths(nodes).sort((a, b) => a - b)[maxBoxes] ?? Infinity) - 1;
  const boxes: Box[] = [];
  const links: Link[] = [];
  let nextRow = 0;

  const place = (at: number, column: number): Box => {
    const node = nodes[at]!;
    const shares = counts[at]!;
    const rows = counted(sum(shares), "row");
    const mix = shares
      .flatMap((share, label) => (share > 0 ? [`\n${classes[label]!}: ${count(share)}`] : []))
      .join("");
    let box: Box;
    if (typeof node === "number") {
      const wrong = sum(shares) - shares[node]!;
      const detail = wrong > 0 ? `${rows}, ${count(wrong)} wrong` : rows;
      box = {
        column,
        row: nextRow++,
        title: classes[node]!,
        detail,
        tint: node,
        tooltip: classes[node]! + mix,
      };
    } else {
      const sides = column < lastDepth ? [place(node.low, column + 1), place(node.high, column + 1)] : [];
      box = {
        column,
        row: sides.length > 0 ? sum(sides.map(({ row }) => row)) / 2 : nextRow++,
        title: features[node.feature]!,
        lead: `≤ ${short(node.threshold)}`,
        detail: sides.length > 0 ? rows : `${rows}; the rest is not drawn`,
        tooltip: `${features[node.feature]!} ≤ ${node.threshold}${mix}`,
        shares,
      };
      links.push(...sides.map((to, side) => ({ from: box, to, label: side === 0 ? "yes" : "no" })));
    }
    boxes.push(box);
    return box;
  };
  place(0, 0);
  return diagram("The decision tree", boxes, links);
}

export function treeSection(tree: TreeDefinition, dataset: Dataset): Markup {
  const { trees } = tree;
  const note =
    "The strip under a decision shows the classes of the rows that reach it. Point at a box for its figures in full.";
  if (trees.length === 1) return section("Tree", note, drawTree(tree, trees[0]!, dataset));
  return section(
    "Trees",
    `Each of the ${trees.length} trees casts one vote${trees.length > maxTrees ? `; the first ${maxTrees} are drawn` : ""}. ${note}`,
    trees.slice(0, maxTrees).map(
      (nodes, index) =>
        html`<details ${index === 0 && "open"}>
          <summary>Tree ${index + 1}</summary>
          ${drawTree(tree, nodes, dataset)}
        </details>`,
    ),
  );
}
