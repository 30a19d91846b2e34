import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import type { Dataset } from "../../learn/dataset.js";
import { rowsAtNodes } from "../../learn/training/evaluate.js";
import { type Box, diagram, type Link } from "../diagram.js";
import { count, counted, html, type Markup, short } from "../html.js";
import { section } from "../page.js";
import { limits, shownName } from "./limits.js";

/** As many as a screen holds. */
const decisionsInPart = 15;
/** The style sheet has this many. */
const colourCount = 10;

/** A piece of a tree that is drawn as one diagram. */
interface Part {
  readonly number: number;
  readonly decisions: Set<number>;
}

/** Cuts a tree into parts, by their first nodes. Each takes the decisions that the most rows reach. */
function divide(nodes: readonly TreeNode[], rows: readonly number[], limit: number): Map<number, Part> {
  const parts = new Map<number, Part>([[0, { number: 1, decisions: new Set() }]]);
  const isDecision = (at: number): boolean => typeof nodes[at] !== "number";
  for (const [root, { decisions }] of parts) {
    const edge = [root].filter(isDecision);
    while (edge.length > 0 && decisions.size < decisionsInPart) {
      const at = edge.sort((a, b) => rows[b]! - rows[a]!).shift()!;
      const node = nodes[at]!;
      decisions.add(at);
      if (typeof node !== "number") edge.push(...[node.low, node.high].filter(isDecision));
    }
    for (const at of edge.sort((a, b) => a - b))
      if (parts.size < limit) parts.set(at, { number: parts.size + 1, decisions: new Set() });
  }
  return parts;
}

const folded = (summary: string, body: Markup, open = false): Markup =>
  html`<details ${open && "open"}>
    <summary>${summary}</summary>
    ${body}
  </details>`;

function drawTree(
  { features, classes, trees }: TreeDefinition,
  nodes: readonly TreeNode[],
  dataset: Dataset,
): Markup {
  const mixes = rowsAtNodes(nodes, dataset);
  const parts = divide(
    nodes,
    mixes.map(({ rows }) => rows),
    limits.treeParts / Math.min(trees.length, limits.trees),
  );

  function caption(at: number): Omit<Box, "column" | "row"> {
    const node = nodes[at]!;
    const { rows: all, ofClass } = mixes[at]!;
    const rows = counted(all, "row");
    const largest = [...ofClass].sort((a, b) => b[1] - a[1] || a[0] - b[0]).slice(0, limits.classesInBox);
    const rest = ofClass.size - largest.length;
    const mix =
      largest.map(([label, own]) => `\n${shownName(classes[label]!)}: ${count(own)}`).join("") +
      (rest > 0 ? `\nand ${count(rest)} more` : "");
    if (typeof node === "number") {
      const wrong = all - (ofClass.get(node) ?? 0);
      const detail = wrong > 0 ? `${rows}, ${count(wrong)} wrong` : rows;
      const title = shownName(classes[node]!);
      return { title, detail, tint: node, tooltip: title + mix };
    }
    const title = shownName(features[node.feature]!);
    // Classes that share a colour share a part of the strip.
    const shares = new Array<number>(colourCount).fill(0);
    for (const [label, own] of ofClass) shares[label % colourCount]! += own;
    return {
      title,
      lead: `≤ ${short(node.threshold)}`,
      detail: rows,
      tooltip: `${title} ≤ ${node.threshold}${mix}`,
      shares,
    };
  }

  function drawPart(root: number): Markup {
    const { decisions } = parts.get(root)!;
    const boxes: Box[] = [];
    const links: Link[] = [];
    const further: Markup[] = [];
    let nextRow = 0;
    const place = (at: number, column: number): Box => {
      const node = nodes[at]!;
      let box: Box;
      if (typeof node === "number") box = { ...caption(at), column, row: nextRow++ };
      else if (decisions.has(at)) {
        const [low, high] = [place(node.low, column + 1), place(node.high, column + 1)];
        box = { ...caption(at), column, row: (low.row + high.row) / 2 };
        links.push({ from: box, to: low, label: "yes" }, { from: box, to: high, label: "no" });
      } else {
        const part = parts.get(at);
        const title = part ? `see part ${part.number}` : "not drawn";
        box = { ...caption(at), title, lead: undefined, column, row: nextRow++ };
        if (part) further.push(folded(`Part ${part.number}: ${box.detail}`, drawPart(at)));
      }
      boxes.push(box);
      return box;
    };
    place(root, 0);
    return html`${diagram("The decision tree", boxes, links)}${further}`;
  }
  return drawPart(0);
}

export function treeSection(tree: TreeDefinition, dataset: Dataset): Markup {
  const { trees } = tree;
  const note =
    "The strip under a decision shows the classes of the rows that reach it. Point at a box for its figures in full.";
  if (trees.length === 1) return section("Tree", note, drawTree(tree, trees[0]!, dataset));
  return section(
    "Trees",
    `Each of the ${trees.length} trees casts one vote${trees.length > limits.trees ? `; the first ${limits.trees} are drawn` : ""}. ${note}`,
    trees
      .slice(0, limits.trees)
      .map((nodes, index) => folded(`Tree ${index + 1}`, drawTree(tree, nodes, dataset), index === 0)),
  );
}
