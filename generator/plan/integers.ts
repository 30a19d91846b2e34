// Turns formulas over settings into whole-number arithmetic and lookups, so that a driver needs no floating point.
// A formula that cannot be turned is left as it is.
import type { Setting, Settings } from "../../runtime/typescript/sensor/description.js";
import { evaluate, type Formula } from "../../runtime/typescript/sensor/formula.js";
import type { Expression } from "../../runtime/typescript/sensor/plan.js";
import { settingsIn } from "../../runtime/typescript/sensor/formula-names.js";
import { combinationsFor, outcomesOf, usesSettingsOnly } from "../catalog/device/formula-analysis.js";
import { all, any, choose, minus, not, plus } from "./expressions.js";

/** About 35 minutes in microseconds, which is half of what a 32-bit clock can tell apart. */
const longestTime = 0x7fffffff;
const maxTabulated = 256;

/** 1 / rate, with 0 for a rate of 0, in a form that keeps sums of times as sums. */
export function periodOf(rate: Formula): Formula {
  if (typeof rate === "number") return rate && 1 / rate;
  if (rate[0] === "?") return ["?", rate[1]!, periodOf(rate[2]!), periodOf(rate[3]!)];
  if (rate[0] === "/" && typeof rate[1] === "number") return ["/", rate[2]!, rate[1]];
  return ["?", ["!=", rate, 0], ["/", 1, rate], 0];
}

export class Integers {
  constructor(private readonly settings: readonly Setting[]) {}

  /** Something that is not 0 exactly when the formula is not. */
  test(formula: Formula): Expression {
    const leaf = (key: string, outcomes: number[]): Expression => {
      const values = this.#choicesOf(key).filter((_, index) => outcomes[index] !== 0);
      return values.length === 0 ? 0 : values.length === outcomes.length ? 1 : ["among", key, values];
    };
    const tabulated = (most: number): Expression | undefined =>
      this.#tabulate(formula, most, leaf, (outcome) => Number(outcome !== 0));
    const simple = tabulated(1);
    if (simple !== undefined || typeof formula === "number") return simple!;
    const [operator, a, b, c] = formula as readonly [string, Formula, Formula, Formula];
    if (operator === "!") return not(this.test(a));
    if (operator === "&&") return all(this.test(a), this.test(b));
    if (operator === "||") return any(this.test(a), this.test(b));
    if (operator === "?") return this.#either(this.test(a), this.test(b), this.test(c));
    return this.#comparison(formula) ?? tabulated(Infinity) ?? ["holds", formula];
  }

  /** The formula's nearest whole number, from 0 to `max`. `name` is for the lookups that this needs. */
  whole(formula: Formula, max: number, name: string): Expression {
    const fit = (outcome: number): number => Math.min(Math.max(Math.round(outcome) || 0, 0), max);
    if (typeof formula === "object" && formula[0] === "code" && this.#isNatural(formula)) return formula;
    const simple = this.#numbers(formula, 1, name, fit);
    if (simple !== undefined || typeof formula === "number") return simple!;
    if (formula[0] === "?")
      return choose(
        this.test(formula[1]!),
        this.whole(formula[2]!, max, name),
        this.whole(formula[3]!, max, name),
      );
    const fits = outcomesOf(formula, this.settings)?.every((outcome) => outcome === fit(outcome));
    return (
      (fits ? this.#exactly(formula, name) : undefined) ??
      this.#numbers(formula, Infinity, name, fit) ?? ["rounded", formula, max]
    );
  }

  /** The formula times `factor`, rounded up. It is for times, so it may be a little more than that. */
  atLeast(formula: Formula, factor: number, name: string): Expression {
    // Without the allowance, 8.3 ms as a 32-bit float would be 8,301 µs.
    const roundedUp = (time: number): number => Math.max(Math.ceil(time * (1 - 2e-7)), Math.floor(time));
    const fit = (outcome: number): number =>
      Math.min(Math.max(roundedUp(outcome * factor) || 0, 0), longestTime);
    const simple = this.#numbers(formula, 1, name, fit);
    if (simple !== undefined || typeof formula === "number") return simple!;
    return (
      this.#scaled(formula, factor, name) ??
      this.#numbers(formula, Infinity, name, fit) ?? [
        "rounded",
        ["+", ["*", formula, factor], 0.5],
        longestTime,
      ]
    );
  }

  #scaled(formula: Exclude<Formula, number>, factor: number, name: string): Expression | undefined {
    const [operator, a, b, c] = formula as readonly [string, Formula, Formula, Formula];
    const scaled = (operand: Formula, by = factor): Expression => this.atLeast(operand, by, name);
    if (operator === "?") return choose(this.test(a), scaled(b), scaled(c));
    if (formula[0] === "setting" && this.#isNatural(formula))
      return ["*", ["code", formula[1]], Math.ceil(factor)];
    if (!["+", "*", "/", "max"].includes(operator) || ![a, b].every((operand) => this.#isPositive(operand)))
      return undefined;
    if (operator === "+") return plus(scaled(a), scaled(b));
    if (operator === "max") return ["?", [">", scaled(a), scaled(b)], scaled(a), scaled(b)];
    if (typeof b === "number") return scaled(a, operator === "*" ? factor * b : factor / b);
    if (operator === "/") return undefined;
    if (typeof a === "number") return scaled(b, factor * a);
    const [count, time] = this.#isNatural(a) ? [a, b] : [b, a];
    const times = this.#isNatural(count) ? this.#exactly(count, "count") : undefined;
    return times === undefined ? undefined : ["*", times, scaled(time)];
  }

  /** For a formula that is always a whole number of 0 or more. */
  #exactly(formula: Formula, name: string): Expression | undefined {
    if (!this.#isNatural(formula)) return undefined;
    if (typeof formula === "number" || formula[0] === "code") return formula;
    const simple = this.#numbers(formula, 1, name, (outcome) => outcome);
    if (simple !== undefined) return simple;
    if (formula[0] === "setting") return ["code", formula[1]];
    const [operator, a, b] = formula as readonly [string, Formula, Formula];
    const isQuotient =
      (operator === "floor" || operator === "trunc") &&
      typeof a === "object" &&
      a[0] === "/" &&
      typeof a[2] === "number";
    if (!isQuotient && !["+", "-", "*"].includes(operator)) return undefined;
    const [left, right] = (isQuotient ? [a[1]!, a[2]!] : [a, b]).map((operand) =>
      this.#exactly(operand, name),
    );
    if (left === undefined || right === undefined) return undefined;
    if (operator === "+") return plus(left, right);
    return operator === "-" ? minus(left, right) : [isQuotient ? "/" : "*", left, right];
  }

  #comparison(formula: Exclude<Formula, number>): Expression | undefined {
    const [operator, a, b] = formula as readonly ["==", Formula, Formula];
    if (!["==", "!=", "<", "<=", ">", ">="].includes(operator)) return undefined;
    const [left, right] = [this.#exactly(a, "number"), this.#exactly(b, "number")];
    return left === undefined || right === undefined ? undefined : [operator, left, right];
  }

  #either(test: Expression, then: Expression, otherwise: Expression): Expression {
    if (then === 0 || then === 1) return then ? any(test, otherwise) : all(not(test), otherwise);
    if (otherwise === 0 || otherwise === 1) return otherwise ? any(not(test), then) : all(test, then);
    return choose(test, then, otherwise);
  }

  #isNatural(formula: Formula): boolean {
    if (typeof formula === "object" && (formula[0] === "setting" || formula[0] === "code")) {
      const { range } = this.settings.find(({ key }) => key === formula[1])!;
      if (range) return !range.isReal && range.min >= 0;
    }
    // Past 2 ** 24, a 32-bit float skips whole numbers.
    return (
      outcomesOf(formula, this.settings)?.every(
        (outcome) => Number.isInteger(outcome) && outcome >= 0 && outcome <= 2 ** 24,
      ) ?? false
    );
  }

  #isPositive(formula: Formula): boolean {
    if (typeof formula === "object" && ["+", "*", "/"].includes(formula[0]))
      return (formula.slice(1) as Formula[]).every((operand) => this.#isPositive(operand));
    return (
      this.#isNatural(formula) ||
      (outcomesOf(formula, this.settings)?.every((outcome) => outcome >= 0) ?? false)
    );
  }

  #choicesOf(key: string): Settings[string][] {
    return this.settings.find((setting) => setting.key === key)!.choices.map(({ value }) => value);
  }

  #numbers(
    formula: Formula,
    mostSettings: number,
    name: string,
    fit: (outcome: number) => number,
  ): Expression | undefined {
    const leaf = (key: string, outcomes: number[]): Expression => {
      const numbers = outcomes.map(fit);
      return new Set(numbers).size === 1 ? numbers[0]! : ["lookup", key, name, numbers];
    };
    return this.#tabulate(formula, mostSettings, leaf, fit);
  }

  /** Works a formula out for every choice of its settings, if it has so few and they all have lists of values. */
  #tabulate(
    formula: Formula,
    mostSettings: number,
    leaf: (key: string, outcomes: number[]) => Expression,
    constant: (outcome: number) => number,
  ): Expression | undefined {
    const keys = settingsIn([formula]);
    const used = this.settings
      .filter(({ key }) => keys.has(key))
      .sort((a, b) => a.choices.length - b.choices.length);
    if (!usesSettingsOnly(formula) || used.length > mostSettings || used.some(({ range }) => range))
      return undefined;
    if (used.length > 1 && (combinationsFor(formula, used)?.length ?? Infinity) > maxTabulated)
      return undefined;
    const outcome = (settings: Settings): number => evaluate(formula, { settings, declared: used });
    const expand = ([setting, ...rest]: readonly Setting[], fixed: Settings): Expression => {
      if (!setting) return constant(typeof formula === "number" ? formula : outcome(fixed));
      const { key } = setting;
      const each = this.#choicesOf(key).map((value) => ({ ...fixed, [key]: value }));
      if (rest.length === 0) return leaf(key, each.map(outcome));
      const branches = new Map<string, { values: Settings[string][]; result: Expression }>();
      for (const settings of each) {
        const result = expand(rest, settings);
        const text = JSON.stringify(result);
        branches.set(text, { values: [...(branches.get(text)?.values ?? []), settings[key]!], result });
      }
      const [last, ...others] = [...branches.values()].reverse();
      return others.reduce(
        (otherwise, { values, result }) => choose(["among", key, values], result, otherwise),
        last!.result,
      );
    };
    return expand(used, {});
  }
}
