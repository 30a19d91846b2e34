import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import { quote } from "../arff/quoting.js";

/** Weka writes names bare, so quotes are kept for those that would not read back. */
const bare = (name: string): string =>
  /^$|^[\s|'"]|[\s)\]}]$|[<>≤≥:\p{Cc}\p{Zl}\p{Zp}]/u.test(name) ? quote(name) : name;

/** Something to put in brackets after a leaf, such as its count of rows. */
type LeafNote = (tree: number, node: number) => string;

function rules(
  { features, classes }: Pick<TreeDefinition, "features" | "classes">,
  nodes: readonly TreeNode[],
  note: (node: number) => string,
): string[] {
  const lines: string[] = [];
  const pending = [{ at: 0, depth: 0, rule: "" }];
  for (let next; (next = pending.pop());) {
    const { at, depth, rule } = next;
    const node = nodes[at]!;
    if (typeof node === "number") {
      lines.push(`${rule}: ${bare(classes[node]!)}${note(at)}`);
      continue;
    }
    if (rule) lines.push(rule);
    const subject = "|   ".repeat(depth) + bare(features[node.feature]!);
    const threshold = Object.is(node.threshold, -0) ? "-0" : node.threshold;
    pending.push(
      { at: node.high, depth: depth + 1, rule: `${subject} > ${threshold}` },
      { at: node.low, depth: depth + 1, rule: `${subject} <= ${threshold}` },
    );
  }
  return lines;
}

/** A tree in the layout of Weka's J48, with its thresholds in full. */
export function treeText(tree: Omit<TreeDefinition, "name">, note?: LeafNote): string {
  return tree.trees
    .map((nodes, index) =>
      [
        ...(tree.trees.length > 1 ? [`Tree ${index + 1} of ${tree.trees.length}`, ""] : []),
        ...rules(tree, nodes, (node) => (note ? ` (${note(index, node)})` : "")),
        "",
        `Number of Leaves  : \t${(nodes.length + 1) / 2}`,
        `Size of the tree : \t${nodes.length}`,
        "",
      ].join("\n"),
    )
    .join("\n");
}
