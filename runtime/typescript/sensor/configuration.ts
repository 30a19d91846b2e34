import type { PartDescription, Setting, Settings, SettingValue } from "./description.js";
import { DriverError } from "./errors.js";
import { evaluate } from "./formula.js";

export function defaultsOf({ settings }: PartDescription): Settings {
  return Object.freeze(Object.fromEntries(settings.map((setting) => [setting.key, setting.default])));
}

export function brokenConstraints(part: PartDescription, settings: Settings): PartDescription["constraints"] {
  return part.constraints.filter(
    ({ require }) => evaluate(require, { settings, declared: part.settings }) === 0,
  );
}

/** The values that a setting allows, in words. */
export function allowedValues({ choices, range }: Pick<Setting, "choices" | "range">): string {
  return range
    ? `${range.isReal ? "numbers" : "whole numbers"} from ${range.min} to ${range.max}`
    : choices.map(({ value }) => value).join(", ");
}

/** The allowed value that `given` stands for. Text, as from a command line, may spell a number. */
export function matchValue(
  { choices, range }: Pick<Setting, "choices" | "range">,
  given: unknown,
): SettingValue | undefined {
  const number = typeof given === "string" && given.trim() !== "" ? Number(given) : given;
  if (!range) return choices.find(({ value }) => value === given || value === number)?.value;
  if (typeof number !== "number" || !(range.isReal ?? Number.isInteger(number))) return undefined;
  // C compares 32-bit floats.
  const fits = Math.fround(number) >= Math.fround(range.min) && Math.fround(number) <= Math.fround(range.max);
  return fits ? number : undefined;
}

/** `base` with `changes`, which go by a setting's key or its id. Throws unless the part supports the result. */
export function checkedSettings(part: PartDescription, base: Settings, changes: object): Settings {
  const refuse = (reason: string): never => {
    throw new DriverError("invalid-configuration", `${part.name}: ${reason}`);
  };
  const settings = { ...base };
  for (const [name, given] of Object.entries(changes) as [string, unknown][]) {
    if (given === undefined) continue;
    const setting =
      part.settings.find(({ id, key }) => name === key || name === id) ??
      refuse(
        `no setting is named "${name}"; it has ${part.settings.map(({ id }) => id).join(", ") || "none"}`,
      );
    const shown = typeof given === "number" || typeof given === "string" ? given : `of type ${typeof given}`;
    settings[setting.key] =
      matchValue(setting, given) ?? refuse(`${name} cannot be ${shown}; it takes ${allowedValues(setting)}`);
  }
  for (const { because } of brokenConstraints(part, settings)) refuse(because);
  return Object.freeze(settings);
}

/** The settings' bits in each of `part.registers`. */
export function encodeSettings(part: PartDescription, settings: Settings): number[] {
  const codeOf = (key: string): number => {
    const { choices } = part.settings.find((setting) => setting.key === key)!;
    return choices.find(({ value }) => value === settings[key])?.code ?? Number(settings[key]);
  };
  return part.registers.map(({ holds }) =>
    holds.reduce(
      (bits, { key, from, width, shift }) => bits + ((codeOf(key) >>> from) % 2 ** width) * 2 ** shift,
      0,
    ),
  );
}

interface StoredSetting {
  readonly setting: Setting;
  readonly code: number;
  /** Missing if the code is none of the setting's. */
  readonly value: SettingValue | undefined;
}

/** The value for which a code stands, if there is one. A signed range's code must come with its sign. */
export function valueOfCode(setting: Setting, code: number): SettingValue | undefined {
  if (setting.range) return matchValue(setting, code);
  return setting.choices.find((choice) => choice.code === code || choice.also?.includes(code))?.value;
}

/** The settings that live in registers, from the contents of `part.registers`. */
export function decodeSettings(part: PartDescription, contents: readonly number[]): StoredSetting[] {
  const codes = new Map<string, number>();
  const widths = new Map<string, number>();
  part.registers.forEach(({ holds }, index) => {
    for (const { key, from, width, shift } of holds) {
      widths.set(key, (widths.get(key) ?? 0) + width);
      codes.set(key, (codes.get(key) ?? 0) + ((contents[index]! >>> shift) % 2 ** width) * 2 ** from);
    }
  });
  return part.settings.flatMap((setting) => {
    const code = codes.get(setting.key);
    if (code === undefined) return [];
    const span = 2 ** widths.get(setting.key)!;
    const number = setting.range && setting.range.min < 0 && code >= span / 2 ? code - span : code;
    return [{ setting, code, value: valueOfCode(setting, number) }];
  });
}

/** `settings`, changed so that the part's FIFO collects its samples. */
export function streamingSettings(
  { fifo, settings: declared }: PartDescription,
  settings: Settings,
): Settings {
  const changes = Object.entries(fifo?.stream ?? {}).map(([key, rule]) => {
    const setting = declared.find((candidate) => candidate.key === key)!;
    const value = "like" in rule ? matchValue(setting, settings[rule.like]) : rule.value;
    return [key, value ?? settings[key]!] as const;
  });
  return { ...settings, ...Object.fromEntries(changes) };
}
