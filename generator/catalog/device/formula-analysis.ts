import type { Setting, Settings, Source } from "../../../runtime/typescript/sensor/description.js";
import { evaluate, type Formula } from "../../../runtime/typescript/sensor/formula.js";
import {
  isLeaf,
  isSetting,
  leavesOf,
  operandsOf,
  settingsIn,
} from "../../../runtime/typescript/sensor/formula-names.js";

type Line = NonNullable<Source["line"]>;
type SettingDomain = Pick<Setting, "key" | "choices" | "range">;

const maxCombinations = 4096;

export function termsIn(formula: Formula): number {
  return operandsOf(formula).reduce<number>((sum, operand) => sum + termsIn(operand), 1);
}

/** Some formulas, followed by all the named ones that they use, however indirectly. */
export function withNamed(formulas: readonly Formula[], named: Readonly<Record<string, Formula>>): Formula[] {
  const all = [...formulas];
  for (const name of namedIn(formulas, named)) all.push(named[name]!);
  return all;
}

export function namedIn(formulas: readonly Formula[], named: Readonly<Record<string, Formula>>): Set<string> {
  const direct = (formula: Formula): string[] =>
    leavesOf(formula).flatMap(([kind, name]) => (kind === "formula" ? name : []));
  const names = new Set(formulas.flatMap(direct));
  // A set's iterator also visits what is added meanwhile.
  for (const name of names) for (const inner of direct(named[name]!)) names.add(inner);
  return names;
}

export function usesSettingsOnly(formula: Formula): boolean {
  return leavesOf(formula).every(isSetting);
}

/** Whether a formula needs no count but that of `source`. */
export function usesOwnCountOnly(formula: Formula, source: string): boolean {
  return leavesOf(formula).every(([kind, name]) => kind !== "formula" && (kind !== "raw" || name === source));
}

function valuesOf({ choices, range }: SettingDomain): Settings[string][] {
  if (!range) return choices.map(({ value }) => value);
  return Array.from({ length: range.max - range.min + 1 }, (_, index) => range.min + index);
}

/** Every combination of the settings that a formula uses, if it uses nothing else and they are few. */
export function combinationsFor(
  formula: Formula,
  declared: readonly SettingDomain[],
): Settings[] | undefined {
  const keys = settingsIn([formula]);
  const used = declared.filter(({ key }) => keys.has(key));
  const size = ({ choices, range }: SettingDomain): number =>
    range?.isReal ? Infinity : range ? range.max - range.min + 1 : choices.length;
  if (
    !usesSettingsOnly(formula) ||
    used.reduce((count, setting) => count * size(setting), 1) > maxCombinations
  )
    return undefined;
  return used.reduce<Settings[]>(
    (partial, setting) =>
      partial.flatMap((others) => valuesOf(setting).map((value) => ({ ...others, [setting.key]: value }))),
    [{}],
  );
}

/** The same, but of each range only its two ends. */
export function extremesFor(formula: Formula, declared: readonly SettingDomain[]): Settings[] {
  const ends = declared.map(({ key, choices, range }) => ({
    key,
    choices: range ? [range.min, range.max].map((value) => ({ value, code: value })) : choices,
  }));
  return combinationsFor(formula, ends) ?? [];
}

/** Every value that a formula can have, if it uses only settings and they are few. */
export function outcomesOf(formula: Formula, declared: readonly SettingDomain[]): number[] | undefined {
  if (typeof formula === "number") return [formula];
  return combinationsFor(formula, declared)?.map((settings) => evaluate(formula, { settings, declared }));
}

/** A test that holds when a rate is not 0, with as few settings in it as can be. */
export function nonZero(rate: Formula): Formula {
  if (typeof rate === "number") return Number(rate !== 0);
  if (rate[0] === "/") return nonZero(rate[1]!);
  if (rate[0] === "*" && typeof rate[2] === "number" && rate[2] !== 0) return nonZero(rate[1]!);
  if (rate[0] === "?") return ["?", rate[1]!, nonZero(rate[2]!), nonZero(rate[3]!)];
  return ["!=", rate, 0];
}

/** A test that holds when any of these does. */
export function anyOf(tests: readonly Formula[]): Formula {
  const distinct = new Map(tests.filter((test) => test !== 0).map((test) => [JSON.stringify(test), test]));
  if (distinct.has("1")) return 1;
  return distinct.size === 0 ? 0 : [...distinct.values()].reduce((either, test) => ["||", either, test]);
}

/** Whether a test only compares counts with whole numbers and looks at settings, so that it needs no rounding. */
export function isExactTest(test: Formula): boolean {
  if (typeof test === "number" || test[0] === "raw" || usesSettingsOnly(test)) return true;
  const [left, right] = operandsOf(test);
  if (["&&", "||", "!"].includes(test[0])) return operandsOf(test).every(isExactTest);
  const isComparison = ["==", "!=", "<", "<=", ">", ">="].includes(test[0]);
  return isComparison && typeof left === "object" && left[0] === "raw" && Number.isInteger(right);
}

function combine(operator: "+" | "-" | "*" | "/", left: Formula, right: Formula): Formula {
  const isSum = operator === "+" || operator === "-";
  if (right === (isSum ? 0 : 1) || (!isSum && left === 0)) return left;
  if ((operator === "+" && left === 0) || (operator === "*" && (left === 1 || right === 0))) return right;
  return [operator, left, right];
}

/** A formula as zero + count × step, if it is that and the settings alone decide the two. */
export function lineOf(formula: Formula, source: string): Line | undefined {
  if (typeof formula === "number" || usesSettingsOnly(formula)) return { zero: formula, step: 0 };
  if (isLeaf(formula))
    return formula[0] === "raw" && formula[1] === source ? { zero: 0, step: 1 } : undefined;
  const [operator, operands] = [formula[0], operandsOf(formula)];
  if (operator === "negate") return lineOf(["-", 0, operands[0]!], source);
  // Neither limits nor a count that stands for "no reading" bend the line.
  if (operator === "clamp") return lineOf(operands[0]!, source);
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
