// What a register holds under the active settings.
import type {
  Field,
  Formula,
  PartDescription,
  SettingsRegister,
} from "../../runtime/typescript/sensor/description.js";
import type { Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import { shiftOf } from "../../runtime/typescript/sensor/sequence.js";
import { settingsIn } from "../../runtime/typescript/sensor/formula-names.js";
import { bits, joined, masked, shiftedLeft, shiftedRight } from "./expressions.js";
import type { Planner } from "./planner.js";
import { wholeMask, writeBits } from "./registers.js";

/** The bits of a setting's code, in all its registers together. */
export function codeWidth({ registers }: PartDescription, key: string): number {
  return registers
    .flatMap(({ holds }) => holds)
    .reduce((sum, piece) => sum + (piece.key === key ? piece.width : 0), 0);
}

export function isSigned({ settings }: PartDescription, key: string): boolean {
  return settings.some((setting) => setting.key === key && setting.range && setting.range.min < 0);
}

export function isWriteOnly({ registerNames }: PartDescription, { at }: Field): boolean {
  return registerNames.some((register) => register.at === at && register.otherBits !== undefined);
}

/** The keys of the settings on which a register's contents depend. */
export function settingsOf({ holds, computed }: SettingsRegister): string[] {
  return [...holds.map(({ key }) => key), ...settingsIn(computed.map(({ value }) => value))];
}

/** A formula's value, shifted into the place of a mask. */
export function valueIn({ part, integers }: Planner, mask: number, value: Formula): Expression {
  const shift = shiftOf(mask);
  const max = mask >>> shift;
  if (typeof value === "number") return bits(value * 2 ** shift);
  // Copying a calibration's bits needs no floating point.
  const reading = value[0] === "calibration" ? part.calibration[value[1]] : undefined;
  const isCopy =
    reading && !reading.signed && 2 ** reading.pieces.reduce((sum, { width }) => sum + width, 0) <= max + 1;
  return shiftedLeft(isCopy ? ["count", "calibration", reading] : integers.whole(value, max, "bits"), shift);
}

/** The register's bits under its mask. */
export function imageOf(planner: Planner, { holds, computed }: SettingsRegister): Expression {
  const { part } = planner;
  const codes = holds.map(({ key, from, width, shift }) => {
    const code = shiftedRight(["code", key], from);
    const hasHigherBits = isSigned(part, key) || from + width < codeWidth(part, key);
    return shiftedLeft(hasHigherBits ? masked(code, 2 ** width - 1) : code, shift);
  });
  return joined(
    ...codes,
    ...computed.map(({ value, width, shift }) => valueIn(planner, (2 ** width - 1) * 2 ** shift, value)),
  );
}

/** Writes a field. A write-only register cannot be read first, so its other bits come from the spec and the settings. */
export function writeField(
  planner: Planner,
  field: Field,
  value: Expression,
  hasSettings = true,
): Statement[] {
  const { registerNames, registers } = planner.part;
  const otherBits = registerNames.find(({ at }) => at === field.at)?.otherBits;
  if (otherBits === undefined) return writeBits(planner, field, value);
  const register = hasSettings ? registers.find(({ at }) => at === field.at) : undefined;
  const kept = (register?.mask ?? 0) & ~field.mask;
  const settings = register && kept ? masked(imageOf(planner, register), kept) : 0;
  const whole = joined(bits(otherBits & ~kept & ~field.mask), settings, value);
  return writeBits(planner, { ...field, mask: wholeMask(field) }, whole);
}
