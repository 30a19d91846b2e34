import { brokenConstraints, defaultsOf } from "../../../runtime/typescript/sensor/configuration.js";
import {
  hasDriver,
  type PartDescription,
  partFormat,
  type Setting,
} from "../../../runtime/typescript/sensor/description.js";
import type { Sensor } from "../catalog.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import { readBuses } from "./buses.js";
import { readFifo } from "./fifo.js";
import { readMlc } from "./mlc.js";
import { settingsIn } from "../../../runtime/typescript/sensor/formula-names.js";
import { withNamed } from "./formula-analysis.js";
import { parseFormula } from "./formula-parser.js";
import { readIdentity } from "./identity.js";
import { Names } from "./names.js";
import { checkFieldsDisjoint } from "./overlaps.js";
import { readComputed, readRegisterNames, settingsRegisters } from "./registers.js";
import { readRoutes } from "./routes.js";
import { readSequences } from "./sequences.js";
import { type DeclaredSetting, readSettings } from "./settings.js";
import { declaredSources, type DeclaredSource, describeSources } from "./sources.js";
import { readVocabularies } from "./vocabularies.js";

/** The most sources, and the most settings, that one part can have. */
const maxMembers = 255;
/** A driver keeps one bit for each. */
const maxFlags = 31;

/** Reports a part that has too few or too many members to be described. */
function isDescribable({ spec, diagnostics }: SensorContext, sources: readonly DeclaredSource[]): boolean {
  const settings = spec.attributes.filter(({ value }) => value.id !== undefined);
  const surplus = sources[maxMembers] ?? settings[maxMembers];
  if (surplus)
    diagnostics.error(
      surplus.origin,
      `a part can have at most ${maxMembers} sources and ${maxMembers} settings`,
    );
  const written = [...spec.channels.values()].some(({ value }) => value.some(({ id }) => id !== undefined));
  const orphan =
    settings[0]?.origin.at("id") ?? (spec.get("device").value && spec.get("device").origin.key());
  if (orphan && !written)
    diagnostics.error(orphan, "a driver needs a source: give an instance under channels an id");
  const fed = sources.find(({ value }) => !value.read);
  if (fed && sources.some(({ value }) => value.read)) {
    diagnostics.error(
      fed.origin,
      `the source "${fed.id}" lacks the key "read", which this part's other sources have`,
    );
  }
  return sources.length > 0 && !surplus;
}

function finishSetting(setting: DeclaredSetting, scaling: ReadonlySet<string>): Setting {
  const { id, key, description, unit, choices, range } = setting;
  const { channel } = setting.instance.value;
  return {
    id,
    key,
    channel,
    description,
    unit,
    default: setting.default,
    choices,
    range,
    scales: scaling.has(key),
  };
}

/** Everything that a driver needs, for a sensor that declares sources. */
export function describeDevice(context: SensorContext, sensor: Sensor): PartDescription | undefined {
  const { spec, diagnostics } = context;
  const errorsBefore = diagnostics.errorCount;
  const declared = declaredSources(context, sensor);
  if (!isDescribable(context, declared)) return undefined;

  const formulaNames = new Names(diagnostics, [
    "raw",
    "nan",
    "Calibration",
    "Configuration",
    "Builder",
    "configs",
    "sl",
  ]);
  const bankAt = spec.device("banks").value?.at;
  const banks = { diagnostics, hasBanks: bankAt !== undefined };
  const addressing = spec.device("addressing").value ?? "bytes";
  const settings = readSettings(context, banks, formulaNames);
  const vocabularies = readVocabularies(context, declared, settings, formulaNames);
  const rules = itemsOf(spec.device("constraints"));
  const constraints = rules.map(({ value, origin }) => ({
    require: parseFormula(
      { value: value.require, origin: origin.at("require") },
      vocabularies.ofSettings,
      diagnostics,
    ),
    because: value.because,
  }));
  const { sequences, scope } = readSequences(context, { places: banks, vocabularies, constraints });
  const measuring = describeSources(
    context,
    declared,
    settings,
    scope.places,
    vocabularies,
    sequences.isOneShot,
  );
  const conversions = measuring.sources.map(({ value }) => value ?? 0);
  const scaling = settingsIn(withNamed(conversions, measuring.formulas));
  const registerNames = readRegisterNames(context, banks);
  const computed = readComputed(context, scope);
  const { routes, fields } = readRoutes(context, scope, registerNames);
  checkFieldsDisjoint([...settings, ...computed, ...fields], addressing, diagnostics);
  const identity = readIdentity(context, scope.places);
  const flags = new Set(measuring.sources.map(({ ready, rate }) => JSON.stringify(ready && [ready, rate])));
  if (flags.size > maxFlags)
    diagnostics.error(
      spec.get("channels").origin.key(),
      `a part can have at most ${maxFlags} different ready flags`,
    );

  const description: PartDescription = {
    format: partFormat,
    name: sensor.part,
    ...measuring,
    settings: settings.map((setting) => finishSetting(setting, scaling)),
    constraints,
    units: context.units().measuring(measuring.sources.map(({ unit }) => unit.quantity)),
    ...readBuses(context, sensor, hasDriver(measuring)),
    addressing,
    bankAt,
    registerNames,
    quirks: { ...spec.device("quirks").value },
    writeDelayUs: spec.device("write_delay_us").value ?? 0,
    powerUpMs: spec.device("power_up_ms").value ?? 0,
    identity,
    ...sequences,
    registers: settingsRegisters(settings, computed, sequences.beforeChange, diagnostics),
    routes,
    fifo: readFifo(context, banks, measuring.sources, settings),
    mlc: readMlc(context, declared, settings),
  };
  if (diagnostics.errorCount > errorsBefore) return undefined;
  for (const broken of brokenConstraints(description, defaultsOf(description))) {
    diagnostics.error(
      rules[description.constraints.indexOf(broken)]!.origin,
      `the defaults break this rule: ${broken.because}`,
    );
  }
  return description;
}
