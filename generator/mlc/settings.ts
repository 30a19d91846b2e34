// The part's own settings, as a program writes them.
import { ProgramError } from "../../runtime/typescript/mlc/decode.js";
import type { Write } from "../../runtime/typescript/mlc/program.js";
import { decodeSettings, defaultsOf, encodeSettings } from "../../runtime/typescript/sensor/configuration.js";
import type { Settings, SettingsRegister } from "../../runtime/typescript/sensor/description.js";
import type { MlcPart } from "../learn/model.js";

const holdsRate = ({ mlc }: MlcPart, { holds }: SettingsRegister): boolean =>
  holds.some(({ key }) => mlc.inputs.some(({ rate }) => rate === key));

/** The registers that start the sensors, and those others that hold a setting which is not at its default. */
export function settingWrites(part: MlcPart, settings: Settings): { rates: Write[]; modes: Write[] } {
  const [wanted, usual] = [encodeSettings(part, settings), encodeSettings(part, defaultsOf(part))];
  const writes = { rates: [] as Write[], modes: [] as Write[] };
  part.registers.forEach((register, index) => {
    if (holdsRate(part, register)) writes.rates.push([register.at, wanted[index]!]);
    else if (wanted[index] !== usual[index]) writes.modes.push([register.at, wanted[index]!]);
  });
  return writes;
}

/** The settings that these registers hold. One that is never written is at its default; a sensor's rate, off. */
export function settingsIn(written: ReadonlyMap<number, number>, part: MlcPart): Settings {
  const settings = { ...defaultsOf(part) };
  const usual = encodeSettings(part, settings);
  const contents = part.registers.map(
    (register, index) => written.get(register.at) ?? (holdsRate(part, register) ? 0 : usual[index]!),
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
