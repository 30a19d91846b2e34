import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import { cppIdentifier } from "../../cpp-names.js";
import { cppFloat } from "../../emit/cpp/literals.js";
import { render } from "../../emit/template.js";
import { uniqueNames } from "../../emit/unique-names.js";

/** What the header itself declares beside the enumerators. */
const ownNames = `node_label n_total_nodes n_trees n_features n_classes Feature Class feature_labels class_labels
  feature_labels_for input_t
  input_arr_t score_t score_arr_t threshold_t bdt`;
const largestFloat = 3.4028234663852886e38;

/** `état 1` → `etat_1`. Names like `_Bool` and `__FILE__` belong to the compiler. */
const identifier = (name: string): string =>
  cppIdentifier(name.normalize("NFKD").replace(/\p{M}/gu, "")).replace(/^(?=_[A-Z_])/, "x");

/** Distinct identifiers for names that share a scope. Names that need no change are served first. */
function identifiers(names: readonly string[]): string[] {
  const unique = uniqueNames();
  const own = ownNames.split(/\s+/).map(unique);
  return names
    .map((name, at) =>
      identifier(name) === name && !own.includes(name) && names.indexOf(name) === at
        ? unique(name)
        : undefined,
    )
    .map((id, at) => id ?? unique(identifier(names[at]!)));
}

/** The largest float that is at most `value`. A float compares with it exactly as with `value`. */
function floatBelow(value: number): number {
  const float = Float32Array.of(value);
  if (float[0]! > value) new Int32Array(float.buffer)[0]! += value > 0 ? -1 : 1;
  return Math.max(float[0]!, -largestFloat);
}

function parents(nodes: readonly TreeNode[]): number[] {
  const found = nodes.map(() => -1);
  nodes.forEach((node, at) => {
    if (typeof node !== "number") found[node.low] = found[node.high] = at;
  });
  return found;
}

/** Fills lines of about a hundred columns. */
const wrapped = (cells: readonly (string | number)[]): string =>
  cells.join(", ").replace(/(?=.{100})(.{1,100}) /g, "$1\n     ");

/** A tree in the layout of Huxon's headers. `origin` says what it was made from. */
export function treeHeader({ name, features, classes, trees }: TreeDefinition, origin: string): string {
  const ids = identifiers([...classes, ...features]);
  const nodes = trees.flat();
  return render("tree.hpp.njk", {
    origin,
    name,
    namespace: identifier(`${name.replace(/\W+$/, "")}_description`),
    classes: classes.map((label, at) => ({ label, id: ids[at] })),
    features: features.map((label, at) => ({ label, id: ids[classes.length + at] })),
    treeCount: trees.length,
    nodeCount: nodes.length,
    members: Object.entries({
      n_nodes_per_tree: trees.map(({ length }) => `{${length}}`),
      feature: nodes.map((node) => (typeof node === "number" ? -2 : node.feature)),
      threshold: nodes.map((node) => cppFloat(typeof node === "number" ? -2 : floatBelow(node.threshold))),
      value: nodes.map((node) => (typeof node === "number" ? node : 0)),
      children_left: nodes.map((node) => (typeof node === "number" ? -1 : node.low)),
      children_right: nodes.map((node) => (typeof node === "number" ? -1 : node.high)),
      parent: trees.flatMap(parents),
    }).map(([member, cells]) => ({ member, cells: wrapped(cells) })),
  });
}
