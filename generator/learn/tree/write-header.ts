import { type Coefficients, filterTypes } from "../../../runtime/typescript/mlc/signals.js";
import type { TrainedFeature } from "../../../runtime/typescript/tree/training.js";
import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import { cppIdentifier } from "../../cpp-names.js";
import { cppFloat } from "../../emit/cpp/literals.js";
import { render } from "../../emit/template.js";
import { uniqueNames } from "../../emit/unique-names.js";

/** What the header itself declares beside the enumerators. */
const ownNames = `node_label n_total_nodes n_trees n_features n_classes Feature Class feature_labels class_labels
  feature_labels_for sensorloom_training sensorloom_training_for input_t input_arr_t score_t score_arr_t threshold_t bdt`;
const largestFloat = 3.4028234663852886e38;

/** Which macros a program has depends on its headers. They start with a capital, but for these of the C library. */
const mayBeMacro =
  /^([A-Z]|(si|sa|st|sigev|math|h|d|s6|ifr|ut)_|(complex|imaginary|noreturn|sched_priority)$)/;
/** The names that the C standard keeps for macros. Code may not be able to spell them, so each gets a spare name. */
const keptForMacros = /^(I$|E[A-Z\d]|SIG|LC_|FE_|FP_|M_|SEEK_|PRI|SCN)|_(MAX|MIN)$/;

/** `état 1` → `etat_1`. Names like `_Bool` and `__FILE__` belong to the compiler. */
const identifier = (name: string): string =>
  cppIdentifier(name.normalize("NFKD").replace(/\p{M}/gu, "")).replace(/^(?=_[A-Z_])/, "x");

/** Distinct identifiers for names that share a scope. Names that need no change are served first. */
function identifiers(names: readonly string[]): string[] {
  const unique = uniqueNames();
  const served = new Set(ownNames.split(/\s+/).map(unique));
  return names
    .map((name) => {
      if (identifier(name) !== name || served.has(name)) return undefined;
      served.add(name);
      return unique(name);
    })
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

/** What follows a feature's id in its `TrainedFeature`. */
function restOf({ filter, threshold }: TrainedFeature): string {
  if (!filter && !threshold) return "";
  const coefficients = filter
    ? filterTypes[filter.type].free.map((name) => (filter as Coefficients)[name])
    : [];
  return `, "${filter?.type ?? ""}", {${coefficients.join(", ")}}${threshold ? `, ${threshold}` : ""}`;
}

/** A tree in the layout of Huxon's headers. `origin` says what it was made from. */
export function treeHeader(
  { name, features, classes, trees, training }: TreeDefinition,
  origin: string,
): string {
  const ids = identifiers([...classes, ...features]);
  const nodes = trees.flat();
  return render("tree.hpp.njk", {
    origin,
    name,
    namespace: identifier(`${name.replace(/\W+$/, "")}_description`),
    classes: classes.map((label, at) => ({ label, id: ids[at] })),
    features: features.map((label, at) => ({ label, id: ids[classes.length + at] })),
    guarded: ids.filter((id) => mayBeMacro.test(id)),
    aliases: ids
      .filter(
        (id) => keptForMacros.test(id) && mayBeMacro.test(id) && !id.endsWith("_") && !ids.includes(`${id}_`),
      )
      .map((id) => ({ id, spare: `${id}_` })),
    training: training && {
      ...training,
      features: training.features.map((feature) => ({ id: feature.id, rest: restOf(feature) })),
    },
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
