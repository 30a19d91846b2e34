// The part's own settings, as a program writes them.
import { ProgramError } from "../../runtime/typescript/mlc/decode.js";
import type { Write } from "../../runtime/typescript/mlc/program.js";
import { decodeSettings, defaultsOf, encodeSettings } from "../../runtime/typescript/sensor/configuration.js";
import type { Settings, SettingsRegister } from "../../runtime/typescript/sensor/description.js";
import type { MlcPart } from "../learn/model.js";

/** A program always writes the registers that hold its sensors' rates and ranges. */
function roleOf({ mlc }: MlcPart, { holds }: SettingsRegister): "rates" | "ranges" | "others" {
  const has = (key: string): boolean => holds.some((held) => held.key === key);
  if (mlc.inputs.some(({ rate }) => has(rate))) return "rates";
  return mlc.inputs.some(({ range }) => has(range)) ? "ranges" : "others";
}

/** The registers of the rates and the ranges, and those others that hold a setting which is not at its default. */
export function settingWrites(part: MlcPart, settings: Settings): Record<ReturnType<typeof roleOf>, Write[]> {
  const [wanted, usual] = [encodeSettings(part, settings), encodeSettings(part, defaultsOf(part))];
  const writes = { rates: [] as Write[], ranges: [] as Write[], others: [] as Write[] };
  part.registers.forEach((register, index) => {
    const role = roleOf(part, register);
    if (role !== "others" || wanted[index] !== usual[index]) writes[role].push([register.at, wanted[index]!]);
  });
  return writes;
}

/** The ids of the settings whose values a later write to the main bank would change. */
export function settingsChangedBy([at, value]: Write, part: MlcPart, settings: Settings): string[] {
  const contents = encodeSettings(part, settings).map((bits, index) =>
    part.registers[index]!.at === at ? value : bits,
  );
  return decodeSettings(part, contents)
    .filter((stored) => stored.value !== settings[stored.setting.key])
    .map(({ setting }) => setting.id);
}

/** The settings that these registers hold. A rate or range that is never written has the code 0; any other, its default. */
export function settingsIn(written: ReadonlyMap<number, number>, part: MlcPart): Settings {
  const settings = { ...defaultsOf(part) };
  const usual = encodeSettings(part, settings);
  const contents = part.registers.map(
    (register, index) =>
      written.get(register.at) ?? (roleOf(part, register) === "others" ? usual[index]! : 0),
  );
  for (const { setting, code, value } of decodeSettings(part, contents)) {
    if (value === undefined)
      throw new ProgramError(
        `the program gives ${setting.id} the code ${code}, which ${part.name} does not have`,
      );
    settings[setting.key] = value;
  }
  return settings;
}
