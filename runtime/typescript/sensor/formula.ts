// The arithmetic of a spec's formulas. runtime/c/sensorloom/arithmetic.h gives the same results.

/** A setting's value: a number in the setting's units, or a word such as `"off"`. */
export type SettingValue = number | string;

/** A value for every setting of a part, by `Setting.key`. */
export type Settings = Readonly<Record<string, SettingValue>>;

export type Operator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "<"
  | "<="
  | ">"
  | ">="
  | "=="
  | "!="
  | "&&"
  | "||"
  | "!"
  | "?"
  | "negate"
  | "abs"
  | "sqrt"
  | "trunc"
  | "floor"
  | "min"
  | "max"
  | "clamp"
  | "exp2";

/** Arithmetic in 32-bit floats. A comparison gives 1 or 0. */
export type Formula =
  | number
  | readonly ["raw", source: string]
  | readonly ["calibration", name: string]
  | readonly ["formula", name: string]
  | readonly ["setting", key: string]
  | readonly ["code", key: string]
  | readonly ["property", key: string, property: string]
  | readonly ["is", key: string, value: SettingValue]
  | readonly ["table", name: string, entries: readonly number[], index: Formula]
  | readonly [Operator, ...Formula[]];

export interface Choice {
  readonly value: SettingValue;
  readonly code: number;
  /** Other codes that mean the same when read back. */
  readonly also?: readonly number[];
  /** Numbers for formulas, such as `scale`. */
  readonly properties?: Readonly<Record<string, number>>;
}

type Numbers = Readonly<Record<string, number>>;

/** What the names in a formula stand for. */
export interface Bindings {
  readonly settings: Settings;
  /** Needed for properties such as `scale`. */
  readonly declared?: readonly { readonly key: string; readonly choices: readonly Choice[] }[];
  readonly raw?: Numbers;
  readonly calibration?: Numbers;
  readonly formula?: Numbers;
  /** Applied after every operation. By default to a 32-bit float, which is how C and C++ compute. */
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
  exp2: (a) => (Number.isInteger(a) && Math.abs(a) <= 126 ? 2 ** a : NaN),
};

function choiceOf(key: string, { declared, settings }: Bindings): Choice | undefined {
  return declared
    ?.find((setting) => setting.key === key)
    ?.choices.find(({ value }) => value === settings[key]);
}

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
    case "code":
      return choiceOf(formula[1], bindings)?.code ?? Number(bindings.settings[formula[1]]);
    case "property":
      return choiceOf(formula[1], bindings)?.properties?.[formula[2]] ?? NaN;
    case "table":
      return formula[2][evaluate(formula[3], bindings)] ?? NaN;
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
