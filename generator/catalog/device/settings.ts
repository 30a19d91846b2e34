import { hex } from "../../../runtime/typescript/hex.js";
import { allowedValues, matchValue } from "../../../runtime/typescript/sensor/configuration.js";
import type {
  Choice,
  Setting,
  SettingsRegister,
  SettingValue,
} from "../../../runtime/typescript/sensor/description.js";
import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import { parseNumber } from "../../input/yaml-scalars.js";
import { orderedEntries } from "../../input/yaml-values.js";
import type { AttributeInstance, ValueEntry } from "../../precompiled/sensor.js";
import { camelCase, pascalCase } from "../identifiers.js";
import type { SensorContext } from "../sensor.js";
import type { Located } from "../spec-files.js";
import { checkFits, fieldOf, type Span, spansOf, widthOf } from "./bits.js";
import { Names, valueName } from "./names.js";

/** A setting, with what the spec says beyond what drivers need. */
export interface DeclaredSetting extends Omit<Setting, "scales"> {
  readonly instance: Located<AttributeInstance>;
  readonly spans: readonly Span[];
}

function readChoices(
  id: string,
  values: Located<Record<string, ValueEntry>>,
  width: number,
  names: Names,
  diagnostics: Diagnostics,
): Choice[] {
  const owners = new Map<number, string>();
  const choices = orderedEntries(values.value).map(([text, entry]): Choice => {
    const origin = values.origin.at(text);
    const value = parseNumber(text) ?? text;
    const { code, also, ...properties } =
      typeof entry === "number" ? { code: entry, also: undefined } : entry;
    names.claim(origin.key(), valueName(id, value));
    for (const used of [code, ...(also ?? [])]) {
      checkFits({ value: used, origin }, width, "code", diagnostics);
      const owner = owners.get(used);
      if (owner === undefined) owners.set(used, text);
      else
        diagnostics.error(origin, `the code ${used} is repeated`, [
          values.origin.at(owner),
          `${owner} has it too`,
        ]);
    }
    const hasProperties = Object.keys(properties).length > 0;
    return {
      value,
      code,
      ...(also && { also }),
      ...(hasProperties && { properties: properties as Record<string, number> }),
    };
  });
  const rank = ({ value }: Choice): number => (typeof value === "number" ? value : -Number.MAX_VALUE);
  return choices.sort((a, b) => rank(a) - rank(b));
}

/** Reports a value that a setting does not allow. */
export function checkAllowed(
  setting: Pick<Setting, "id" | "choices" | "range">,
  { value, origin }: Located<SettingValue>,
  diagnostics: Diagnostics,
): void {
  if (matchValue(setting, value) !== undefined) return;
  diagnostics.error(origin, `${value} is not among the values of ${setting.id}: ${allowedValues(setting)}`);
}

function checkUnits({ value, origin }: Located<AttributeInstance>, context: SensorContext): void {
  const channel = context.definitions.channels.get(value.channel ?? "");
  const expected =
    value.attribute === "sample_rate"
      ? "frequency"
      : value.attribute === "range"
        ? channel?.units.id
        : undefined;
  if (expected)
    context.units().checkQuantity(value.units, expected, `this ${value.attribute}`, origin.at("units"));
  if (channel && !context.spec.channels.has(channel.id)) {
    const hint = suggestion(channel.id, context.spec.channels.keys());
    context.diagnostics.error(origin.at("channel"), `this sensor has no channel "${channel.id}"${hint}`);
  }
}

export function readSettings(context: SensorContext, formulaNames: Names): DeclaredSetting[] {
  const { spec, definitions, diagnostics } = context;
  const members = new Names(diagnostics, ["build", "then", "constructor", "toString"]);
  const constants = new Names(diagnostics);
  return spec.attributes.flatMap((instance): DeclaredSetting[] => {
    const { value, origin } = instance;
    const { id, field, values, min, max } = value;
    if (id === undefined) return [];
    const errorsBefore = diagnostics.errorCount;
    formulaNames.claim(origin.at("id"), id);
    if (diagnostics.errorCount === errorsBefore)
      members.claim(origin.at("id"), camelCase(id), id.toUpperCase().concat("_cfg"));
    if (diagnostics.errorCount === errorsBefore) constants.claim(origin.at("id"), pascalCase(id));
    checkUnits(instance, context);

    const spans = field ? spansOf({ value: field, origin: origin.at("field") }, diagnostics) : [];
    const width = field ? widthOf(spans) : 16;
    const range = min === undefined || max === undefined ? undefined : { min, max };
    if (range && range.min >= 0)
      checkFits({ value: range.max, origin: origin.at("max") }, width, "value", diagnostics);
    else if (range && Math.max(-range.min, range.max + 1) > 2 ** (width - 1)) {
      diagnostics.error(
        origin.at("min"),
        `${width} bits with a sign hold ${-(2 ** (width - 1))} to ${2 ** (width - 1) - 1}`,
      );
    }
    const choices = values
      ? readChoices(id, { value: values, origin: origin.at("values") }, width, constants, diagnostics)
      : [];
    const setting = {
      id,
      key: camelCase(id),
      description: value.description || (definitions.attributes.get(value.attribute)?.description ?? ""),
      unit: definitions.units.get(value.units)?.symbol ?? "",
      default: value.default!,
      choices,
      ...(range && { range }),
    };
    if (!values === !range)
      diagnostics.error(origin.at("id"), `the setting "${id}" needs either values, or min and max`);
    else checkAllowed(setting, { value: setting.default, origin: origin.at("default") }, diagnostics);
    return [{ ...setting, instance, spans }];
  });
}

/** Groups the settings by register, in rising order; those that `disturbed` names come last. */
export function settingsRegisters(
  settings: readonly DeclaredSetting[],
  disturbed: ReadonlySet<number>,
  diagnostics: Diagnostics,
): SettingsRegister[] {
  const registers = new Map<number, SettingsRegister>();
  for (const { key, spans } of settings) {
    let from = widthOf(spans);
    for (const span of spans) {
      const field = fieldOf(span);
      const { mask, holds, size, bigEndian } = registers.get(span.at) ?? { ...field, holds: [] };
      if (size !== field.size || bigEndian !== field.bigEndian) {
        diagnostics.error(
          span.origin,
          `the settings in register ${hex(span.at)} must all give it the same type`,
        );
      }
      from -= span.width;
      registers.set(span.at, {
        ...field,
        mask: (mask | field.mask) >>> 0,
        holds: [...holds, { key, from, width: span.width, shift: span.shift }],
        always: disturbed.has(span.at),
      });
    }
  }
  return [...registers.values()].sort((a, b) => Number(a.always) - Number(b.always) || a.at - b.at);
}
