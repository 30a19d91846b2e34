import type { Formula, Operator, Setting, Settings } from "./description.js";

type Numbers = Readonly<Record<string, number>>;

/** What the names in a formula stand for. */
export interface Bindings {
  readonly settings: Settings;
  /** Needed for properties such as `scale`. */
  readonly declared?: readonly Setting[];
  readonly raw?: Numbers;
  readonly calibration?: Numbers;
  readonly formula?: Numbers;
  /** Applied after every operation. By default to a 32-bit float, which is how the C++ side computes. */
  readonly round?: (value: number) => number;
}

const operations: Readonly<Record<Operator, (a: number, b: number, c: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "&&": (a, b) => a !== 0 && b !== 0,
  "||": (a, b) => a !== 0 || b !== 0,
  "!": (a) => a === 0,
  "?": (a, b, c) => (a !== 0 ? b : c),
  negate: (a) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  trunc: Math.trunc,
  floor: Math.floor,
  min: (a, b) => (b < a ? b : a),
  max: (a, b) => (b > a ? b : a),
  clamp: (a, low, high) => (a < low ? low : a > high ? high : a),
};

function exactly(formula: Formula, bindings: Bindings): number {
  if (typeof formula === "number") return formula;
  switch (formula[0]) {
    case "raw":
    case "calibration":
    case "formula":
      return bindings[formula[0]]?.[formula[1]] ?? NaN;
    case "setting": {
      const value = bindings.settings[formula[1]];
      return typeof value === "string" ? 0 : (value ?? NaN);
    }
    case "is":
      return Number(bindings.settings[formula[1]] === formula[2]);
    case "property": {
      const [, key, name] = formula;
      const choices = bindings.declared?.find((setting) => setting.key === key)?.choices;
      return choices?.find(({ value }) => value === bindings.settings[key])?.properties?.[name] ?? NaN;
    }
    default: {
      const [operator, a = 0, b = 0, c = 0] = formula;
      return Number(
        operations[operator](evaluate(a, bindings), evaluate(b, bindings), evaluate(c, bindings)),
      );
    }
  }
}

/** A formula's value. A setting whose value is a word, such as `off`, counts as 0. */
export function evaluate(formula: Formula, bindings: Bindings): number {
  return (bindings.round ?? Math.fround)(exactly(formula, bindings));
}
