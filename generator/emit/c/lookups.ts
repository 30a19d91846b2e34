// The small functions and the constants that a part's printed expressions turn out to need.
import type { Setting } from "../../../runtime/typescript/sensor/description.js";
import { uniqueNames } from "../unique-names.js";
import type { CNames } from "./names.js";

/** A function that is one `switch`. */
interface Lookup {
  readonly name: string;
  readonly type: string;
  readonly parameter: string;
  readonly cases: readonly { readonly label: string; readonly result: string }[];
  readonly otherwise: string;
}

export class Lookups {
  /** The registers and states that the plan names, with their values. */
  readonly constants = new Map<string, number>();
  /** The names of the calibration's numbers that formulas use. */
  readonly calibration = new Set<string>();
  readonly #functions = new Map<string, Lookup>();
  readonly #unique = uniqueNames();

  constructor(private readonly names: CNames) {}

  get functions(): Lookup[] {
    return [...this.#functions.values()];
  }

  /** The name of a function from a setting's value to one of `results`, which are in the order of its choices. */
  ofSetting(setting: Setting, purpose: string, type: string, results: readonly string[]): string {
    const cases = setting.choices.map(({ value }, index) => ({
      label: this.names.choice(setting.key, value),
      result: results[index]!,
    }));
    return this.#add(`${setting.id}_${purpose}`, type, this.names.settingType(setting), cases);
  }

  ofTable(name: string, entries: readonly string[]): string {
    const cases = entries.map((result, index) => ({ label: String(index), result }));
    return this.#add(name, "float", "int32_t", cases);
  }

  #add(purpose: string, type: string, parameter: string, cases: Lookup["cases"]): string {
    const key = JSON.stringify([parameter, type, cases]);
    if (!this.#functions.has(key)) {
      const name = this.#unique(this.names.symbol(`lookup_${purpose}`));
      this.#functions.set(key, {
        name,
        type,
        parameter,
        cases,
        otherwise: type === "float" ? "SENSORLOOM_NAN" : "0",
      });
    }
    return this.#functions.get(key)!.name;
  }
}
