import { dirname, isAbsolute, join } from "node:path";
import type { Processing } from "../../runtime/typescript/mlc/pipeline.js";
import { brokenConstraints, defaultsOf } from "../../runtime/typescript/sensor/configuration.js";
import type {
  Mlc,
  MlcInput,
  PartDescription,
  Setting,
  Settings,
  SettingValue,
} from "../../runtime/typescript/sensor/description.js";
import { type Diagnostics, InputError, suggestion } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import { readYaml } from "../input/yaml-file.js";
import { format, type ModelFile } from "../precompiled/model.js";
import { checkAllowed } from "../catalog/device/settings.js";
import { findPart } from "../catalog/find-part.js";
import { resolveProcessing, type ResolvedProcessing } from "./processing.js";

export type MlcPart = PartDescription & { readonly mlc: Mlc };

/** A model file whose part, settings, filters and features are known to be sound. */
export interface Model {
  readonly file: string;
  readonly written: ModelFile;
  readonly origin: Origin;
  readonly part: MlcPart;
  /** A sensor that nothing uses is off. */
  readonly settings: Settings;
  readonly processing: Processing & ResolvedProcessing;
}

export function hasMlc(part: PartDescription): part is MlcPart {
  return part.mlc !== undefined;
}

export function settingOf({ settings }: MlcPart, key: string): Setting {
  return settings.find((setting) => setting.key === key)!;
}

/** The settings of sensors whose register is all zeros, as a program leaves those that it does not use. */
export function switchedOff(part: MlcPart, inputs: readonly MlcInput[]): Settings {
  const keys = inputs.flatMap(({ rate, range }) => [rate, range]);
  return Object.fromEntries(
    keys.flatMap((key) =>
      settingOf(part, key)
        .choices.filter(({ code }) => code === 0)
        .map(({ value }) => [key, value]),
    ),
  );
}

/** A path that the model names. */
export function pathIn({ file }: Model, path: string): string {
  return isAbsolute(path) ? path : join(dirname(file), path);
}

/** The settings that `config` names, by key. */
function givenSettings(
  { config = {} }: ModelFile,
  origin: Origin,
  part: PartDescription,
  diagnostics: Diagnostics,
): Settings {
  const given: Record<string, SettingValue> = {};
  for (const [id, value] of Object.entries(config)) {
    const setting = part.settings.find((known) => known.id === id);
    if (!setting) {
      const known = part.settings.map((other) => other.id);
      diagnostics.error(origin.at(id).key(), `${part.name} has no setting "${id}"${suggestion(id, known)}`);
      continue;
    }
    checkAllowed(setting, { value, origin: origin.at(id) }, diagnostics);
    given[setting.key] = value;
  }
  return given;
}

/** How many sensors feed the core whatever the features use. */
function leastSensors(
  { inputs }: ModelFile,
  origin: Origin,
  mlc: Mlc,
  given: Settings,
  diagnostics: Diagnostics,
): number {
  const names = mlc.inputs.map(({ name }) => name);
  inputs?.forEach((name, index) => {
    if (!names.includes(name))
      diagnostics.error(origin.at(index), `the core has no input "${name}"${suggestion(name, names)}`);
  });
  const last = mlc.inputs.findLastIndex(
    ({ name, rate }) => inputs?.includes(name) ?? typeof given[rate] === "number",
  );
  return Math.max(1, last + 1);
}

/** The core takes its inputs together, so by default they all follow the accelerometer's rate. */
function ratesInStep({ mlc, settings }: MlcPart, given: Settings): Settings {
  const pace = given[mlc.inputs[0]!.rate];
  const followers = settings.filter(
    ({ key, choices }) =>
      mlc.inputs.some(({ rate }) => rate === key) && choices.some(({ value }) => value === pace),
  );
  return Object.fromEntries(followers.map(({ key }) => [key, pace!]));
}

/** Throws an `InputError` with every problem. Logs and trees are not opened. */
export function readModel(file: string, diagnostics: Diagnostics): Model {
  const yaml = readYaml(file, format, diagnostics);
  if (!yaml) throw new InputError(diagnostics.all);
  const { value: written, origin } = yaml;
  const part = findPart(written.sensor, diagnostics, {
    relativeTo: dirname(file),
    at: origin.at("sensor"),
  }).device;
  if (!hasMlc(part)) {
    diagnostics.error(origin.at("sensor"), `${part.name} has no Machine Learning Core`);
    throw new InputError(diagnostics.all);
  }
  const { mlc } = part;
  const given = givenSettings(written, origin.at("config"), part, diagnostics);
  const least = leastSensors(written, origin.at("inputs"), mlc, given, diagnostics);
  const processing = resolveProcessing(written, origin, mlc, least, diagnostics);
  const unused = mlc.inputs.slice(processing.sensors).filter(({ rate }) => typeof given[rate] !== "number");
  const settings = {
    ...defaultsOf(part),
    ...ratesInStep(part, given),
    ...given,
    ...switchedOff(part, unused),
  };
  if (diagnostics.errorCount === 0)
    for (const { because } of brokenConstraints(part, settings))
      diagnostics.error(origin.at("config"), because);
  if (written.core_rate !== undefined && !mlc.rates.includes(written.core_rate))
    diagnostics.error(
      origin.at("core_rate"),
      `the core cannot run at ${written.core_rate} Hz; expected one of ${mlc.rates.join(", ")}`,
    );
  diagnostics.throwIfErrors();
  return {
    file,
    written,
    origin,
    part,
    settings,
    processing: { ...processing, window: Number(settings[mlc.window]) },
  };
}
