import { allowedValues, matchValue } from "../../../runtime/typescript/sensor/configuration.js";
import type { Choice, Setting, SettingValue } from "../../../runtime/typescript/sensor/description.js";
import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import { parseNumber } from "../../input/yaml-scalars.js";
import { orderedEntries } from "../../input/yaml-values.js";
import type { AttributeInstance, ValueEntry } from "../../precompiled/sensor.js";
import { camelCase, pascalCase } from "../identifiers.js";
import type { SensorContext } from "../sensor.js";
import type { Located } from "../spec-files.js";
import { checkFits, type Places, registersOnly, type Span, spansOf, widthOf } from "./bits.js";
import { Names, valueName } from "./names.js";

/** A setting, with what the spec says beyond what drivers need. */
export interface DeclaredSetting extends Omit<Setting, "scales"> {
  readonly instance: Located<AttributeInstance>;
  readonly spans: readonly Span[];
}

function readChoices(
  id: string,
  values: Located<NonNullable<AttributeInstance["values"]>>,
  width: number,
  names: Names,
  diagnostics: Diagnostics,
): Choice[] {
  const owners = new Map<number, string>();
  const listed = values.value;
  const entries: [string, ValueEntry][] = Array.isArray(listed)
    ? listed.map((value, index) => [String(value), index])
    : orderedEntries(listed);
  const choices = entries.map(([text, entry], index): Choice => {
    const origin = values.origin.at(Array.isArray(listed) ? index : text);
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

function readRange(
  { value: { min, max, real, field }, origin }: Located<AttributeInstance>,
  width: number,
  diagnostics: Diagnostics,
): Setting["range"] {
  if (min === undefined || max === undefined) return undefined;
  if (real) {
    if (field)
      diagnostics.error(
        origin.at("field").key(),
        "a setting with real: true has no code to write; give the field a formula under computed",
      );
    return { min, max, isReal: true };
  }
  if (!Number.isInteger(min) || !Number.isInteger(max))
    diagnostics.error(
      origin.at("min"),
      "min and max must be whole numbers, unless the setting has real: true",
    );
  else if (min >= 0)
    checkFits({ value: max, origin: origin.at("max") }, Math.min(width, 16), "value", diagnostics);
  else if (min < -0x8000 || max > 0xffff || Math.max(-min, max + 1) > 2 ** (width - 1)) {
    const half = 2 ** (Math.min(width, 16) - 1);
    diagnostics.error(
      origin.at("min"),
      `${Math.min(width, 16)} bits with a sign hold ${-half} to ${half - 1}`,
    );
  }
  return { min, max };
}

export function readSettings(context: SensorContext, places: Places, formulaNames: Names): DeclaredSetting[] {
  const { spec, definitions, diagnostics } = context;
  const members = new Names(diagnostics, ["build", "then", "constructor", "toString"]);
  const constants = new Names(diagnostics);
  return spec.attributes.flatMap((instance): DeclaredSetting[] => {
    const { value, origin } = instance;
    const { id, field, values } = value;
    if (id === undefined) return [];
    const errorsBefore = diagnostics.errorCount;
    formulaNames.claim(origin.at("id"), id);
    if (diagnostics.errorCount === errorsBefore)
      members.claim(origin.at("id"), camelCase(id), id.toUpperCase().concat("_cfg"));
    if (diagnostics.errorCount === errorsBefore) constants.claim(origin.at("id"), pascalCase(id));
    checkUnits(instance, context);

    const spans = field ? spansOf({ value: field, origin: origin.at("field") }, registersOnly(places)) : [];
    const width = field ? widthOf(spans) : 16;
    const range = readRange(instance, width, diagnostics);
    if (field && Array.isArray(values))
      diagnostics.error(
        origin.at("values"),
        "a setting with a field needs a code for each value, as in { off: 0, on: 1 }",
      );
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
