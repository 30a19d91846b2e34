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
import { featureInputs, maxWindow, measuring, windowId } from "../../runtime/typescript/tree/inputs.js";
import { type Diagnostics, InputError, suggestion } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import { readYaml } from "../input/yaml-file.js";
import { format, type ModelFile } from "../precompiled/model.js";
import { checkAllowed } from "../catalog/device/settings.js";
import { findPart } from "../catalog/find-part.js";
import { readStudioProject } from "./studio-project.js";
import { resolveProcessing, type ResolvedProcessing } from "./processing.js";

export type MlcPart = PartDescription & { readonly mlc: Mlc };

/** A model file whose part, settings, filters and features are known to be sound. */
export interface Model<Part extends PartDescription = MlcPart> {
  readonly file: string;
  readonly written: ModelFile;
  readonly origin: Origin;
  readonly part: Part;
  /** The sensors that features can be computed on. */
  readonly inputs: readonly MlcInput[];
  /** A sensor that nothing uses is off. */
  readonly settings: Settings;
  readonly processing: Processing & ResolvedProcessing;
}

/** A model whose part may lack a core. */
export type AnyModel = Model<PartDescription>;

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
export function pathIn({ file }: AnyModel, path: string): string {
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
      const known = [...part.settings.map((other) => other.id), ...(part.mlc ? [] : [windowId])];
      if (known.includes(id)) continue;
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
  { inputs: connected }: ModelFile,
  origin: Origin,
  inputs: readonly MlcInput[],
  given: Settings,
  diagnostics: Diagnostics,
): number {
  const names = inputs.map(({ name }) => name);
  connected?.forEach((name, index) => {
    if (!names.includes(name))
      diagnostics.error(origin.at(index), `the part has no input "${name}"${suggestion(name, names)}`);
  });
  const last = inputs.findLastIndex(
    ({ name, rate }) => connected?.includes(name) ?? typeof given[rate] === "number",
  );
  return Math.max(1, last + 1);
}

/** Features take their inputs together, so by default they all follow the accelerometer's rate. */
function ratesInStep({ settings }: PartDescription, inputs: readonly MlcInput[], given: Settings): Settings {
  const pace = given[inputs[0]!.rate];
  const followers = settings.filter(
    ({ key, choices }) =>
      inputs.some(({ rate }) => rate === key) && choices.some(({ value }) => value === pace),
  );
  return Object.fromEntries(followers.map(({ key }) => [key, pace!]));
}

/** The window on a part without a core. By default it lasts one second, as far as a window can. */
function processorWindow(
  { config }: ModelFile,
  origin: Origin,
  rate: number,
  diagnostics: Diagnostics,
): number {
  const window = config?.[windowId] ?? Math.min(Math.max(Math.round(rate), 1), maxWindow);
  if (config?.[windowId] === undefined && rate === 0)
    diagnostics.error(
      origin.key(),
      `the part's rate is not known, so "config" must give the window, ${windowId}`,
    );
  else if (!Number.isInteger(window) || Number(window) < 1 || Number(window) > maxWindow)
    diagnostics.error(origin.at(windowId), `${windowId} must be a whole number from 1 to ${maxWindow}`);
  return Number(window);
}

function checkCoreKeys(
  written: ModelFile,
  origin: Origin,
  part: PartDescription,
  diagnostics: Diagnostics,
): void {
  const { core_rate: rate } = written;
  if (rate === undefined || part.mlc?.rates.includes(rate)) return;
  diagnostics.error(
    origin.at("core_rate"),
    part.mlc
      ? `the core cannot run at ${rate} Hz; expected one of ${part.mlc.rates.join(", ")}`
      : `${part.name} has no Machine Learning Core, so its features follow the accelerometer's rate; remove core_rate`,
  );
}

/** Checks what a model file says against its part. Throws an `InputError` with every problem. */
export function resolveModel<Part extends PartDescription>(
  { file, written, origin, part }: Pick<Model<Part>, "file" | "written" | "origin" | "part">,
  diagnostics: Diagnostics,
): Model<Part> {
  const inputs = featureInputs(part);
  if (inputs.length === 0) {
    diagnostics.error(
      origin.at("sensor"),
      `${part.name} does not measure acceleration on three axes, which a model's features need`,
    );
    throw new InputError(diagnostics.all);
  }
  const given = givenSettings(written, origin.at("config"), part, diagnostics);
  const least = leastSensors(written, origin.at("inputs"), inputs, given, diagnostics);
  const processing = resolveProcessing(written, origin, inputs, least, diagnostics);
  const unused = inputs.slice(processing.sensors).filter(({ rate }) => typeof given[rate] !== "number");
  const settings = {
    ...defaultsOf(part),
    ...ratesInStep(part, inputs, given),
    ...given,
    ...(hasMlc(part) && switchedOff(part, unused)),
  };
  checkCoreKeys(written, origin, part, diagnostics);
  diagnostics.throwIfErrors();
  for (const { because } of brokenConstraints(part, settings))
    diagnostics.error(origin.at("config"), because);
  const window = part.mlc
    ? Number(settings[part.mlc.window])
    : processorWindow(written, origin.at("config"), measuring(part, inputs[0]!, settings).rate, diagnostics);
  diagnostics.throwIfErrors();
  return { file, written, origin, part, inputs, settings, processing: { ...processing, window } };
}

/**
 * Reads a model for any part. Throws an `InputError` with every problem. Logs and trees are not opened.
 * Only a model that is read `forSearch` may leave out its features.
 */
export function readAnyModel(file: string, diagnostics: Diagnostics, { forSearch = false } = {}): AnyModel {
  const yaml = readStudioProject(file, diagnostics) ?? readYaml(file, format, diagnostics);
  if (!yaml) throw new InputError(diagnostics.all);
  const { value: written, origin } = yaml;
  if (written.features === undefined && !forSearch)
    diagnostics.error(
      origin,
      'this model has no "features"; list them, or let "sensorloom train --search" choose them',
    );
  const part = findPart(written.sensor, diagnostics, {
    relativeTo: dirname(file),
    at: origin.at("sensor"),
  }).device;
  return resolveModel({ file, written, origin, part }, diagnostics);
}

/** Reads a model whose part must have a Machine Learning Core. */
export function readModel(file: string, diagnostics: Diagnostics): Model {
  const model = readAnyModel(file, diagnostics);
  const { part, origin } = model;
  if (hasMlc(part)) return { ...model, part };
  diagnostics.error(
    origin.at("sensor"),
    `${part.name} has no Machine Learning Core, so its trees can only run on the processor`,
  );
  throw new InputError(diagnostics.all);
}
