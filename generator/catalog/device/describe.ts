import { brokenConstraints, defaultsOf } from "../../../runtime/typescript/sensor/configuration.js";
import type { PartDescription, Setting } from "../../../runtime/typescript/sensor/description.js";
import type { Sensor } from "../catalog.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import { readBuses } from "./buses.js";
import { readFifo } from "./fifo.js";
import { readMlc } from "./mlc.js";
import { settingsIn } from "./formula-analysis.js";
import { parseFormula } from "./formula-parser.js";
import { Names } from "./names.js";
import { checkCountsAligned, checkFieldsDisjoint } from "./overlaps.js";
import { type DeclaredSetting, readSettings, settingsRegisters } from "./settings.js";
import { declaredSources, type DeclaredSource, describeSources } from "./sources.js";
import { readRoutes, readSteps } from "./steps.js";

/** The most sources, and the most settings, that one part can have. */
const maxMembers = 255;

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
  const fed = sources.find(({ spans }) => spans.length === 0);
  if (fed && sources.some(({ spans }) => spans.length > 0)) {
    diagnostics.error(
      fed.origin,
      `the source "${fed.id}" lacks the key "read", which this part's other sources have`,
    );
  }
  return sources.length > 0 && !surplus;
}

function finishSetting(setting: DeclaredSetting, scaling: ReadonlySet<string>): Setting {
  const { id, key, description, unit, choices, range } = setting;
  return { id, key, description, unit, default: setting.default, choices, range, scales: scaling.has(key) };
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
  const settings = readSettings(context, formulaNames);
  const measuring = describeSources(context, declared, settings, formulaNames);
  const scaling = settingsIn([
    ...measuring.sources.map(({ value }) => value ?? 0),
    ...Object.values(measuring.formulas),
  ]);
  const rules = itemsOf(spec.device("constraints"));
  const addressing = spec.device("addressing").value ?? "bytes";
  const identity = spec.device("identity").value;
  const beforeChange = readSteps(spec.device("before_change"), diagnostics);
  const routes = readRoutes(context);
  const routeFields = routes.map(({ trigger, pin, span }) => ({ id: `${trigger} on ${pin}`, spans: [span] }));
  checkFieldsDisjoint([...settings, ...routeFields], addressing, diagnostics);
  checkCountsAligned(declared, addressing, diagnostics);

  const description: PartDescription = {
    name: sensor.part,
    ...measuring,
    settings: settings.map((setting) => finishSetting(setting, scaling)),
    constraints: rules.map(({ value, origin }) => ({
      require: parseFormula(
        { value: value.require, origin: origin.at("require") },
        { settings },
        diagnostics,
      ),
      because: value.because,
    })),
    units: context.units().measuring(measuring.sources.map(({ unit }) => unit.quantity)),
    ...readBuses(context, sensor, measuring.reads.length > 0),
    addressing,
    writeDelayUs: spec.device("write_delay_us").value ?? 0,
    powerUpMs: spec.device("power_up_ms").value ?? 0,
    identity: identity && { at: identity.at, bytes: [identity.equals].flat() },
    reset: readSteps(spec.device("reset"), diagnostics),
    init: readSteps(spec.device("init"), diagnostics),
    beforeChange,
    afterChange: readSteps(spec.device("after_change"), diagnostics),
    registers: settingsRegisters(
      settings,
      new Set(beforeChange.flatMap((step) => ("write" in step ? step.write.at : []))),
      diagnostics,
    ),
    routes: routes.map(({ trigger, pin, field, setup }) => ({ trigger, pin, field, setup })),
    fifo: readFifo(context, measuring.sources, settings),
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
