// The registers that a configuration writes, and the names that the spec gives registers.
import { hex } from "../../../runtime/typescript/hex.js";
import type {
  Formula,
  PartDescription,
  SettingsRegister,
} from "../../../runtime/typescript/sensor/description.js";
import type { SequenceStep } from "../../../runtime/typescript/sensor/sequence.js";
import type { Diagnostics } from "../../input/diagnostics.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import { addressOf, fieldOf, type Places, registersOnly, type Span, spanOf, widthOf } from "./bits.js";
import type { DeclaredSetting } from "./settings.js";
import { readBitsValue, type StepScope } from "./steps.js";

interface ComputedField {
  readonly id: string;
  readonly spans: readonly [Span];
  readonly value: Formula;
}

export function readRegisterNames(
  { spec, diagnostics }: SensorContext,
  places: Places,
): PartDescription["registerNames"] {
  const { value: written = {}, origin } = spec.device("registers");
  const owners = new Map<number, string>();
  return Object.entries(written).map(([name, entry]) => {
    const register = typeof entry === "number" ? { at: entry } : entry;
    const at = addressOf({ value: register, origin: origin.at(name) }, places);
    const owner = owners.get(at);
    if (owner === undefined) owners.set(at, name);
    else
      diagnostics.error(origin.at(name), `register ${hex(at)} already has a name`, [
        origin.at(owner).key(),
        `it is ${owner}`,
      ]);
    return { name, at, ...(register.write_only && { otherBits: register.other_bits ?? 0 }) };
  });
}

export function readComputed({ spec }: SensorContext, scope: StepScope): ComputedField[] {
  return itemsOf(spec.device("computed")).map(({ value: { field, value }, origin }) => {
    const span = spanOf({ value: field, origin: origin.at("field") }, registersOnly(scope.places));
    return {
      id: "a computed field",
      spans: [span],
      value: readBitsValue({ value, origin: origin.at("value") }, span.width, scope),
    };
  });
}

/** Groups the fields by register, in rising order. Those that `beforeChange` writes come last. */
export function settingsRegisters(
  settings: readonly DeclaredSetting[],
  computed: readonly ComputedField[],
  beforeChange: readonly SequenceStep[],
  diagnostics: Diagnostics,
): SettingsRegister[] {
  const disturbed = new Set(beforeChange.flatMap((step) => ("write" in step ? step.write.at : [])));
  const registers = new Map<number, SettingsRegister>();
  const add = (span: Span, more: Partial<Pick<SettingsRegister, "holds" | "computed">>): void => {
    const field = fieldOf(span);
    const known = registers.get(span.at) ?? { ...field, holds: [], computed: [] };
    if (known.size !== field.size || known.bigEndian !== field.bigEndian)
      diagnostics.error(
        span.origin,
        `the settings in register ${hex(span.at)} must all give it the same type`,
      );
    registers.set(span.at, {
      ...field,
      mask: (known.mask | field.mask) >>> 0,
      holds: [...known.holds, ...(more.holds ?? [])],
      computed: [...known.computed, ...(more.computed ?? [])],
      always: disturbed.has(span.at),
    });
  };
  for (const { key, spans } of settings) {
    let from = widthOf(spans);
    for (const span of spans)
      add(span, { holds: [{ key, from: (from -= span.width), width: span.width, shift: span.shift }] });
  }
  for (const {
    spans: [span],
    value,
  } of computed)
    add(span, { computed: [{ value, width: span.width, shift: span.shift }] });
  return [...registers.values()].sort((a, b) => Number(a.always) - Number(b.always) || a.at - b.at);
}
