import type { Formula } from "../../../runtime/typescript/sensor/description.js";
import { cppFloat } from "../cpp/literals.js";
import type { Lookups } from "./lookups.js";
import { cMember, type CNames } from "./names.js";

/** How the function being printed reaches the active settings and the calibration's bytes. */
export interface Access {
  /** Ends in `.` or `->`. */
  readonly config: string;
  readonly calibration: string;
}

export const inDriver: Access = { config: "sensor->config.", calibration: "sensor->calibration" };
export const inParameters: Access = { config: "config->", calibration: "calibration" };

const comparisons: readonly string[] = ["<", "<=", ">", ">=", "==", "!="];
const floatLiteral = (value: number): string => (Number.isNaN(value) ? "SENSORLOOM_NAN" : cppFloat(value));

/** Prints formulas as C that rounds exactly as `evaluate` does. */
export class FormulaPrinter {
  constructor(
    private readonly names: CNames,
    private readonly lookups: Lookups,
    private readonly access: Access,
  ) {}

  /** An expression of type float. */
  number(formula: Formula): string {
    if (typeof formula === "number") return floatLiteral(formula);
    switch (formula[0]) {
      case "raw":
        return `(float)counts->${cMember(formula[1])}.value`;
      case "calibration":
        this.lookups.calibration.add(formula[1]);
        return `${this.names.symbol(`calibration_${formula[1]}`)}(${this.access.calibration})`;
      case "formula":
        return `formula_${formula[1]}`;
      case "code":
        return `(float)${this.#setting(formula[1])}`;
      case "setting":
        return this.#lookup(formula[1], undefined);
      case "property":
        return this.#lookup(formula[1], formula[2]);
      case "table":
        return `${this.lookups.ofTable(formula[1], formula[2].map(floatLiteral))}(sensorloom_index(${this.number(formula[3])}))`;
      case "+":
      case "-":
      case "*":
      case "/":
        return `${this.operand(formula[1]!)} ${formula[0]} ${this.operand(formula[2]!)}`;
      case "negate":
        return `-${this.operand(formula[1]!)}`;
      case "?":
        return `(${this.condition(formula[1]!)}) ? ${this.operand(formula[2]!)} : ${this.operand(formula[3]!)}`;
      case "sqrt":
        return `SENSORLOOM_SQRT(${this.number(formula[1]!)})`;
      case "abs":
      case "trunc":
      case "floor":
      case "min":
      case "max":
      case "clamp":
      case "exp2": {
        const [name, ...operands] = formula;
        return `sensorloom_${name}(${operands.map((operand) => this.number(operand)).join(", ")})`;
      }
      default:
        return `(float)(${this.condition(formula)})`;
    }
  }

  /** An expression that is true or false. */
  condition(formula: Formula): string {
    if (typeof formula === "number") return String(formula !== 0);
    if (formula[0] === "is")
      return `${this.#setting(formula[1])} == ${this.names.choice(formula[1], formula[2])}`;
    const [operator, left, right] = formula as readonly [string, Formula, Formula];
    if (operator === "!") return `!(${this.condition(left)})`;
    if (operator === "&&" || operator === "||")
      return `(${this.condition(left)}) ${operator} (${this.condition(right)})`;
    if (comparisons.includes(operator)) return `${this.operand(left)} ${operator} ${this.operand(right)}`;
    return `${this.operand(formula)} != 0`;
  }

  /** Like `number`, and in parentheses unless it is one term. */
  operand(formula: Formula): string {
    const isCompound =
      typeof formula === "number" ? formula < 0 : ["+", "-", "*", "/", "?", "negate"].includes(formula[0]);
    return isCompound ? `(${this.number(formula)})` : this.number(formula);
  }

  #setting(key: string): string {
    return this.access.config + this.names.member(key);
  }

  #lookup(key: string, property: string | undefined): string {
    const setting = this.names.setting(key);
    if (setting.range) return `${setting.range.isReal ? "" : "(float)"}${this.#setting(key)}`;
    const results = setting.choices.map(({ value, properties }) =>
      cppFloat(property === undefined ? (typeof value === "number" ? value : 0) : properties![property]!),
    );
    return `${this.lookups.ofSetting(setting, property ?? "number", "float", results)}(${this.#setting(key)})`;
  }
}
