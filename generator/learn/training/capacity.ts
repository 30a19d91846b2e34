import { maxFeatures } from "../../../runtime/typescript/mlc/program.js";
import type { PartDescription } from "../../../runtime/typescript/sensor/description.js";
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

/** How much of the Machine Learning Core of some parts a tree would take. */
export interface Capacity {
  readonly parts: readonly string[];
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

/** For the given part, or else for the built-in parts that have a core. Parts with the same limits share an entry. */
export function capacities(tree: TreeDefinition, given?: PartDescription): Capacity[] {
  const parts = given ? [given] : builtInSpecs().map((spec) => findPart(spec, new Diagnostics()).device);
  const found = new Map<string, Capacity>();
  for (const part of parts.filter(hasMlc)) {
    const uses = usesOf(tree, part);
    const key = JSON.stringify(uses);
    found.set(key, {
      parts: [...(found.get(key)?.parts ?? []), part.name],
      uses,
      misfit: misfit(tree, part),
    });
  }
  return [...found.values()];
}
