import type { Formula, Source } from "../../../runtime/typescript/sensor/description.js";

type Leaf = Extract<
  Formula,
  readonly ["raw" | "calibration" | "formula" | "setting" | "property" | "is", ...unknown[]]
>;
type Line = NonNullable<Source["line"]>;

const leafKinds: readonly string[] = ["raw", "calibration", "formula", "setting", "property", "is"];
const isLeaf = (formula: Exclude<Formula, number>): formula is Leaf => leafKinds.includes(formula[0]);

/** The names in a formula. Named formulas are not opened. */
function leavesOf(formula: Formula): Leaf[] {
  if (typeof formula === "number") return [];
  if (isLeaf(formula)) return [formula];
  const [, ...operands] = formula;
  return operands.flatMap(leavesOf);
}

const isSetting = ([kind]: Leaf): boolean => kind === "setting" || kind === "property" || kind === "is";

/** The keys of the settings that some formulas use. */
export function settingsIn(formulas: readonly Formula[]): Set<string> {
  return new Set(
    formulas
      .flatMap(leavesOf)
      .filter(isSetting)
      .map(([, key]) => key),
  );
}

/** Whether a formula needs no count but that of `source`. */
export function usesOwnCountOnly(formula: Formula, source: string): boolean {
  return leavesOf(formula).every(([kind, name]) => kind !== "formula" && (kind !== "raw" || name === source));
}

function combine(operator: "+" | "-" | "*" | "/", left: Formula, right: Formula): Formula {
  const isSum = operator === "+" || operator === "-";
  if (right === (isSum ? 0 : 1) || (!isSum && left === 0)) return left;
  if ((operator === "+" && left === 0) || (operator === "*" && (left === 1 || right === 0))) return right;
  return [operator, left, right];
}

/** A formula as zero + count × step, if it is that and the settings alone decide the two. */
export function lineOf(formula: Formula, source: string): Line | undefined {
  if (typeof formula === "number" || leavesOf(formula).every(isSetting)) return { zero: formula, step: 0 };
  if (isLeaf(formula))
    return formula[0] === "raw" && formula[1] === source ? { zero: 0, step: 1 } : undefined;
  const [operator, ...operands] = formula;
  if (operator === "negate") return lineOf(["-", 0, operands[0]!], source);
  // A count that stands for "no reading" does not bend the line.
  if (operator === "?" && Number.isNaN(operands[1])) return lineOf(operands[2]!, source);
  const [left, right] = operands.map((operand) => lineOf(operand, source));
  if (!left || !right) return undefined;
  if (operator === "+" || operator === "-") {
    return { zero: combine(operator, left.zero, right.zero), step: combine(operator, left.step, right.step) };
  }
  if (operator !== "*" && operator !== "/") return undefined;
  const [line, factor] = operator === "*" && left.step === 0 ? [right, left] : [left, right];
  if (factor.step !== 0) return undefined;
  return { zero: combine(operator, line.zero, factor.zero), step: combine(operator, line.step, factor.zero) };
}
