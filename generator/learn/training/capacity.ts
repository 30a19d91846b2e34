import { maxFeatures } from "../../../runtime/typescript/mlc/program.js";
import type { TreeDefinition } from "../../../runtime/typescript/tree/tree.js";
import { Diagnostics } from "../../input/diagnostics.js";
import { builtInSpecs } from "../../installation.js";
import { findPart } from "../../catalog/find-part.js";
import { hasMlc, type MlcPart } from "../model.js";

interface Use {
  readonly what: string;
  readonly used: number;
  readonly limit: number;
}

/** How much of one part's Machine Learning Core a tree would take. */
export interface Capacity {
  readonly part: string;
  readonly uses: readonly Use[];
  readonly misfit?: string;
}

function usesOf({ features, classes, trees }: TreeDefinition, { mlc }: MlcPart): Use[] {
  return [
    {
      what: "decisions",
      used: trees.flat().filter((node) => typeof node !== "number").length,
      limit: mlc.maxNodes,
    },
    { what: "features", used: features.length, limit: maxFeatures },
    { what: "classes", used: classes.length, limit: mlc.maxResult + 1 },
    { what: "trees", used: trees.length, limit: mlc.maxTrees },
  ];
}

/** Why the part's core cannot hold the tree, if it cannot. */
export function misfit(tree: TreeDefinition, part: MlcPart): string | undefined {
  if (tree.trees.length > 1) return "the core cannot count an ensemble's votes";
  const over = usesOf(tree, part).find(({ used, limit }) => used > limit);
  return over && `it has ${over.used} ${over.what}, and the core holds ${over.limit}`;
}

/** For the given part, or else for each built-in part that has a core. */
export function capacities(tree: TreeDefinition, given?: MlcPart): Capacity[] {
  const parts = given
    ? [given]
    : builtInSpecs()
        .map((spec) => findPart(spec, new Diagnostics()).device)
        .filter(hasMlc);
  return parts.map((part) => ({ part: part.name, uses: usesOf(tree, part), misfit: misfit(tree, part) }));
}
