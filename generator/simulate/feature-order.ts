import { isDeepStrictEqual } from "node:util";
import { featureFilter, featureLabel } from "../../runtime/typescript/flow/filter.js";
import { featuresOf } from "../../runtime/typescript/flow/placement.js";
import { type TreeDefinition, usedFeatures } from "../../runtime/typescript/tree/tree.js";
import type { ApplicationDescription, LoadOptions, NodeDescription } from "./application.js";

/** What is wrong with a tree's input at one position, as far as can be told. */
function faultOf(input: NodeDescription | undefined, at: number, tree: TreeDefinition): string | undefined {
  if (!input || !("id" in input)) return undefined;
  const given = input.kind === "feature" ? input.filter : undefined;
  const trained = tree.training?.features[at];
  const filter = trained?.filter && featureFilter(trained.filter);
  if (input.id === trained?.id && isDeepStrictEqual(given, filter))
    return trained.threshold
      ? `counts with a threshold of 0, but the tree was trained with ${trained.threshold}`
      : undefined;
  if (!given && input.id !== tree.features[at] && tree.features.includes(input.id))
    return `is out of order; the tree takes ${tree.features.join(", ")}`;
  if (!trained) return undefined;
  const [actual, wanted] = [featureLabel(input.id, given), featureLabel(trained.id, filter)];
  return `is ${actual}, but the tree was trained on ${actual === wanted ? "a filter with other coefficients" : wanted}`;
}

/** Types count a tree's features but cannot name them, so a wrong one, or one in another's position, is caught here. */
export function checkFeatureOrder({ nodes }: ApplicationDescription, warn: LoadOptions["warn"]): void {
  for (const node of nodes) {
    if (node.kind !== "tree") continue;
    const given = featuresOf<NodeDescription>(node, ({ inputs }) => inputs.map((input) => nodes[input]!));
    for (const at of usedFeatures(node.tree)) {
      const fault = faultOf(given[at], at, node.tree);
      if (fault === undefined) continue;
      warn(node.place, `input ${at + 1} of "${node.label}" ${fault}`);
      break;
    }
  }
}
