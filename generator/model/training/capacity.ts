import type { PartDescription } from "../../../runtime/typescript/sensor/description.js";
import type { TreeDefinition } from "../../../runtime/typescript/tree/tree.js";

/** How much of one part's Machine Learning Core a tree would take. */
export interface Capacity {
  readonly part: string;
  readonly uses: readonly { readonly what: string; readonly used: number; readonly limit: number }[];
}

/** Nothing for a part without a core. */
export function capacity(
  { classes, trees }: TreeDefinition,
  { name, mlc }: PartDescription,
): Capacity | undefined {
  const decisions = trees.flat().filter((node) => typeof node !== "number");
  return (
    mlc && {
      part: name,
      uses: [
        { what: "decisions", used: decisions.length, limit: mlc.maxNodes },
        { what: "trees", used: trees.length, limit: mlc.maxTrees },
        { what: "classes", used: classes.length, limit: mlc.maxResult + 1 },
      ],
    }
  );
}
