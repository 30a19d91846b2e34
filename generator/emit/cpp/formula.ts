import type { Formula, PartDescription, Setting } from "../../../runtime/typescript/sensor/description.js";
import { valueName } from "../../catalog/device/names.js";
import { cppFloat } from "./literals.js";

/** A function from a setting's value to a number, which some formula needs. */
export interface Lookup {
  readonly name: string;
  readonly setting: Setting;
  readonly cases: readonly { readonly constant: string; readonly result: string }[];
}

const comparisons: readonly string[] = ["<", "<=", ">", ">=", "==", "!="];

/** Prints formulas as C++ that rounds exactly as `evaluate` does. */
export class FormulaPrinter {
  readonly lookups = new Map<string, Lookup>();

  constructor(private readonly part: PartDescription) {}

  /** An expression of type float. */
  number(formula: Formula): string {
    if (typeof formula === "number") return Number.isNaN(formula) ? "sl::nan" : cppFloat(formula);
    switch (formula[0]) {
      case "raw":
      case "calibration":
        return `${formula[0]}.${formula[1]}`;
      case "formula":
        return `f_${formula[1]}`;
      case "setting":
        return this.#lookup(formula[1], undefined);
      case "property":
        return this.#lookup(formula[1], formula[2]);
      case "+":
      case "-":
      case "*":
      case "/":
        return `${this.#operand(formula[1]!)} ${formula[0]} ${this.#operand(formula[2]!)}`;
      case "negate":
        return `-${this.#operand(formula[1]!)}`;
      case "?":
        return `(${this.condition(formula[1]!)}) ? ${this.#operand(formula[2]!)} : ${this.#operand(formula[3]!)}`;
      case "abs":
      case "sqrt":
      case "trunc":
      case "floor":
      case "min":
      case "max":
      case "clamp": {
        const [name, ...operands] = formula;
        return `sl::${name}_of(${operands.map((operand) => this.number(operand)).join(", ")})`;
      }
      default:
        return `static_cast<float>(${this.condition(formula)})`;
    }
  }

  /** An expression of type bool. */
  condition(formula: Formula): string {
    if (typeof formula !== "number") {
      if (formula[0] === "is") {
        const { id } = this.#setting(formula[1]);
        return `config.${id} == configs::${valueName(id, formula[2])}`;
      }
      const [operator, left, right] = formula as readonly [string, Formula, Formula];
      if (operator === "!") return `!(${this.condition(left)})`;
      if (operator === "&&" || operator === "||")
        return `(${this.condition(left)}) ${operator} (${this.condition(right)})`;
      if (comparisons.includes(operator)) return `${this.#operand(left)} ${operator} ${this.#operand(right)}`;
    }
    return `${this.#operand(formula)} != 0`;
  }

  #operand(formula: Formula): string {
    const isCompound =
      typeof formula === "number" ? formula < 0 : ["+", "-", "*", "/", "?", "negate"].includes(formula[0]);
    return isCompound ? `(${this.number(formula)})` : this.number(formula);
  }

  #setting(key: string): Setting {
    return this.part.settings.find((setting) => setting.key === key)!;
  }

  #lookup(key: string, property: string | undefined): string {
    const setting = this.#setting(key);
    if (setting.range) return `static_cast<float>(config.${setting.id})`;
    // Overloads keep apart the lookups of one name for different settings.
    const name = property === undefined ? "number_for" : `${property}_of`;
    const cases = setting.choices.map(({ value, properties }) => ({
      constant: valueName(setting.id, value),
      result: cppFloat(
        property === undefined ? (typeof value === "number" ? value : 0) : properties![property]!,
      ),
    }));
    this.lookups.set(`${key} ${name}`, { name, setting, cases });
    return `${name}(config.${setting.id})`;
  }
}
