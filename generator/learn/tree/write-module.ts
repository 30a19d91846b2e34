import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import { render } from "../../emit/template.js";

/** A value as a literal on one line. The keys of its objects must be identifiers. */
function literal(value: unknown): string {
  if (typeof value !== "object") return JSON.stringify(value);
  const members = Object.entries(value!).map(([key, member]) => `${key}: ${literal(member)}`);
  return `{ ${members.join(", ")} }`;
}

/** A tree as a TypeScript module whose default export is a typed `Tree`. `origin` says what it was made from. */
export function treeModule(
  { name, features, classes, trees, training }: TreeDefinition,
  origin: string,
): string {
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
    training: training && {
      ...training,
      part: literal(training.part),
      lists: { inputs: training.inputs.map(literal), features: training.features.map(literal) },
    },
  });
}
