import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import { render } from "../../emit/template.js";

/** A tree as a TypeScript module whose default export is a typed `Tree`. `origin` says what it was made from. */
export function treeModule({ name, features, classes, trees }: TreeDefinition, origin: string): string {
  const list = (names: readonly string[]): string => names.map((each) => JSON.stringify(each)).join(", ");
  const entry = (node: TreeNode): { code: string; note: string } =>
    typeof node === "number"
      ? { code: String(node), note: classes[node]! }
      : {
          code: `{ feature: ${node.feature}, threshold: ${node.threshold}, low: ${node.low}, high: ${node.high} }`,
          note: features[node.feature]!,
        };
  return render("tree.ts.njk", {
    origin,
    name: list([name]),
    features: list(features),
    classes: list(classes),
    trees: trees.map((nodes) => nodes.map(entry)),
  });
}
