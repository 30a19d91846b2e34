// Finds the names that a formula uses.
import type { Formula } from "./formula.js";

type Leaf = Extract<
  Formula,
  readonly ["raw" | "calibration" | "formula" | "setting" | "code" | "property" | "is", ...unknown[]]
>;

const settingKinds: readonly string[] = ["setting", "code", "property", "is"];
const leafKinds: readonly string[] = ["raw", "calibration", "formula", ...settingKinds];
export const isLeaf = (formula: Exclude<Formula, number>): formula is Leaf => leafKinds.includes(formula[0]);
export const isSetting = ([kind]: Leaf): boolean => settingKinds.includes(kind);

export function operandsOf(formula: Formula): Formula[] {
  if (typeof formula === "number" || isLeaf(formula)) return [];
  if (formula[0] === "table") return [formula[3]];
  const [, ...operands] = formula;
  return operands;
}

/** The names in a formula. Named formulas are not opened. */
export function leavesOf(formula: Formula): Leaf[] {
  return typeof formula !== "number" && isLeaf(formula) ? [formula] : operandsOf(formula).flatMap(leavesOf);
}

/** The keys of the settings that some formulas use. */
export function settingsIn(formulas: readonly Formula[]): Set<string> {
  return new Set(
    formulas
      .flatMap(leavesOf)
      .filter(isSetting)
      .map(([, key]) => key),
  );
}
