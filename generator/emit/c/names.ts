// How C spells a part's names. Each starts with the part's prefix, since C has no namespaces.
import type {
  PartDescription,
  Setting,
  SettingValue,
} from "../../../runtime/typescript/sensor/description.js";
import { valueName } from "../../catalog/device/names.js";
import { cppIdentifier } from "../../cpp-names.js";
import { uniqueNames } from "../unique-names.js";

/** The type of a part's driver in C, which is also the prefix of its other names: `sht31`. */
export function cPrefix({ name }: Pick<PartDescription, "name">): string {
  return cppIdentifier(name.toLowerCase()).replace(/^_+/, "part_");
}

/** A source's or a setting's member of a struct. Specs are checked against C++'s keywords, and C has one more. */
export function cMember(id: string): string {
  return id === "restrict" ? "restrict_" : id;
}

export class CNames {
  readonly #unique = uniqueNames();
  readonly #constants = new Map<string, string>();

  constructor(
    private readonly part: PartDescription,
    readonly prefix: string,
  ) {
    // The public names come first, so that only private ones are ever numbered.
    for (const name of ["i2c_address", "spi_mode"]) this.constant(name);
    for (const { key, choices } of part.settings) for (const { value } of choices) this.choice(key, value);
    for (const { trigger, pin } of part.routes) this.constant(`${trigger}_to_${pin}`);
  }

  symbol(name: string): string {
    return `${this.prefix}_${name}`;
  }

  /** Names that differ in letter case alone, or that have different owners, get different constants. */
  constant(name: string, owner = ""): string {
    const key = `${owner} ${name}`;
    if (!this.#constants.has(key))
      this.#constants.set(key, this.#unique(this.symbol(name).replace(/\W+/g, "_").toUpperCase()));
    return this.#constants.get(key)!;
  }

  choice(key: string, value: SettingValue): string {
    return this.constant(valueName(this.setting(key).id, value), key);
  }

  setting(key: string): Setting {
    return this.part.settings.find((setting) => setting.key === key)!;
  }

  member(key: string): string {
    return cMember(this.setting(key).id);
  }

  /** For a range of whole numbers, the type has room for one more, which C++ uses to mean "out of range". */
  settingType({ id, range }: Setting): string {
    if (!range) return this.symbol(`${id}_setting`);
    return range.isReal ? "float" : range.min >= 0 && range.max < 0xffff ? "uint16_t" : "int32_t";
  }
}
