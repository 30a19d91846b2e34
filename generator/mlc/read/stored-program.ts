import type { Write } from "../../../runtime/typescript/mlc/program.js";
import type { MlcPart } from "../../learn/model.js";
import { families } from "../families/index.js";
import type { Labels } from "../write.js";

/** What import takes from a file. Waits, reads and polls leave nothing in the part, so they are not kept. */
export interface StoredProgram {
  readonly writes: readonly Write[];
  /** The parts that the file says it is for. */
  readonly parts: readonly string[];
  /** By the tree's position, from 0. */
  readonly labels: ReadonlyMap<number, Labels>;
}

/** The ways in which a file says which tree some class names belong to. */
export interface Output {
  readonly register?: number | undefined;
  /** Such as `DT1` or `Decision tree #1`. */
  readonly name?: string | undefined;
  /** Such as `MLC0_SRC`. */
  readonly registerName?: string | undefined;
}

/** The position of an output's tree, if the output says which it is. */
export function treeOf(
  { register, name = "", registerName = "" }: Output,
  { mlc }: MlcPart,
): number | undefined {
  if (register !== undefined && register >= mlc.results && register < mlc.results + mlc.maxTrees)
    return register - mlc.results;
  // Trees count from 1 on every part, whereas registers count from 0 on some.
  const tree = /^\s*(?:DT|Decision tree #)(\d)\b/i.exec(name);
  if (tree) return Number(tree[1]) - 1;
  const numbered = /^MLC(\d)_SRC$/i.exec(registerName);
  return numbered ? Number(numbered[1]) - families[mlc.family].firstResultNumber : undefined;
}

export const isNamed = (names: readonly string[], part: MlcPart): boolean =>
  names.some((name) => name.toUpperCase() === part.name.toUpperCase());
