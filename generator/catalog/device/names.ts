import { isReservedInCpp } from "../../cpp-names.js";
import type { Diagnostics, Locatable } from "../../input/diagnostics.js";

/** The names of one scope in the generated code. */
export class Names {
  readonly #owners = new Map<string, Locatable>();

  /** `reserved` holds the names that the runtime uses there. */
  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly reserved: readonly string[] = [],
  ) {}

  /** Takes a name and its other spellings, reporting one that cannot be used or is taken. */
  claim(where: Locatable, ...spellings: string[]): void {
    const refused = spellings.find((name) => isReservedInCpp(name) || this.reserved.includes(name));
    const taken = spellings.find((name) => this.#owners.has(name));
    if (refused !== undefined) {
      this.diagnostics.error(where, `"${refused}" is reserved in the generated code; choose another name`);
    } else if (taken !== undefined) {
      this.diagnostics.error(where, `the name "${taken}" is already taken`, [
        this.#owners.get(taken)!,
        "it is first used here",
      ]);
    }
    for (const name of spellings) if (!this.#owners.has(name)) this.#owners.set(name, where);
  }
}

/** The name of a setting's value in C++: `acc_odr_12_5`, `offset_minus_3`, `drive_push_pull`. */
export function valueName(settingId: string, value: number | string): string {
  return `${settingId}_${String(value).replace(/^-/, "minus_").replace(/\W+/g, "_")}`;
}
