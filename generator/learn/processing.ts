// A model's filters and features, by name, become the core's numbered steps.
import { featureKinds, isCount, parseFeature } from "../../runtime/typescript/mlc/accumulator.js";
import { nearestHalf } from "../../runtime/typescript/mlc/half.js";
import {
  type FeatureStep,
  filterInputs,
  type FilterStep,
  type Processing,
} from "../../runtime/typescript/mlc/pipeline.js";
import {
  type Coefficient,
  filterTypes,
  measuredSignals,
  normSignal,
  signalNames,
  signalSuffixes,
} from "../../runtime/typescript/mlc/signals.js";
import type { MlcInput } from "../../runtime/typescript/sensor/description.js";
import { type Diagnostics, suggestion } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import { orderedEntries } from "../input/yaml-values.js";
import type { ModelFile, ModelFilter } from "../precompiled/model.js";

export interface Column {
  readonly name: string;
  /** As an application spells it: `mean_accZ`. */
  readonly feature: string;
  readonly origin: Origin;
}

export interface ResolvedProcessing extends Omit<Processing, "window"> {
  /** One for each feature. */
  readonly columns: readonly Column[];
  readonly filterOrigins: readonly Origin[];
}

const perSensor = signalSuffixes.length;

/** The core filters all three axes or none, so a filter on one axis is this output of three. 0 for a norm. */
export function filteredAxis(signal: number): number {
  return signal % perSensor < normSignal ? signal % perSensor : 0;
}

/** The axes that the features depend on, as sensor and axis. */
export function axesUsed({ sensors, filters, features }: Omit<Processing, "window">): [number, number][] {
  const filtered = filters.flatMap(filterInputs);
  const roots = features.map(({ signal }) => filtered[signal - sensors * perSensor] ?? signal);
  return Array.from({ length: sensors * 3 }, (_, at): [number, number] => [
    Math.floor(at / 3),
    at % 3,
  ]).filter(([sensor, axis]) =>
    roots.some(
      (root) =>
        Math.floor(root / perSensor) === sensor &&
        (root % perSensor === axis || root % perSensor >= normSignal),
    ),
  );
}

function columnsOf({ features = [] }: ModelFile, origin: Origin, diagnostics: Diagnostics): Column[] {
  if (!Array.isArray(features))
    return orderedEntries(features).map(([name, feature]) => ({ name, feature, origin: origin.at(name) }));
  return features.map((name, index) => {
    const first = features.indexOf(name);
    if (first < index)
      diagnostics.error(origin.at(index), `"${name}" is listed twice`, [
        origin.at(first),
        "it first appears here",
      ]);
    return { name, feature: name, origin: origin.at(index) };
  });
}

function coefficientsOf(
  filter: ModelFilter,
  origin: Origin,
  diagnostics: Diagnostics,
): FilterStep["coefficients"] {
  const { free } = filterTypes[filter.type];
  const missing = free.filter((name) => filter[name] === undefined);
  if (missing.length > 0)
    diagnostics.error(origin.key(), `this ${filter.type} filter needs a value for ${missing.join(", ")}`);
  for (const name of [...filterTypes.iir2.free, "gain"] satisfies Coefficient[]) {
    if (filter[name] !== undefined && !free.includes(name))
      diagnostics.error(
        origin.at(name).key(),
        `${filter.type} has no coefficient ${name}; it takes ${free.join(", ") || "none"}`,
      );
  }
  return Object.fromEntries(free.map((name) => [name, nearestHalf(filter[name] ?? 0)]));
}

/** `least` is the number of sensors to connect even if no feature uses them. */
export function resolveProcessing(
  file: ModelFile,
  root: Origin,
  inputs: readonly MlcInput[],
  least: number,
  diagnostics: Diagnostics,
): ResolvedProcessing {
  const plain = new Map(measuredSignals(inputs).map((name) => [name, signalNames(inputs).indexOf(name)]));
  const columns = columnsOf(file, root.at("features"), diagnostics);
  const declared = orderedEntries(file.filters ?? {});
  const mentioned = [
    ...declared.map(([, { input }]) => input),
    ...columns.map(({ feature }) => parseFeature(feature)?.signal),
  ];
  const isMentioned = (sensor: string): boolean =>
    ["", ...signalSuffixes].some((suffix) => mentioned.includes(sensor + suffix));
  const sensors = Math.max(least, inputs.findLastIndex(({ name }) => isMentioned(name)) + 1);

  const signals = new Map(plain);
  let nextOutput = sensors * perSensor;
  const filters = declared.map(([name, filter]): FilterStep => {
    const origin = root.at("filters", name);
    const sensor = inputs.findIndex((input) => input.name === filter.input);
    const input = sensor >= 0 ? sensor * perSensor : (plain.get(filter.input) ?? -1);
    if (input < 0) {
      const known = [...plain.keys(), ...inputs.map((input) => input.name)];
      diagnostics.error(
        origin.at("input"),
        `a filter's input must be an axis, a norm or a whole sensor, not "${filter.input}"${suggestion(filter.input, known)}`,
      );
    }
    const axis = filteredAxis(Math.max(input, 0));
    const outputs =
      sensor >= 0 ? inputs[sensor]!.sources.map((_, axis) => name + signalSuffixes[axis]!) : [name];
    outputs.forEach((output, index) => {
      if (signals.has(output))
        diagnostics.error(origin.key(), `there is already a signal named "${output}"; rename this filter`);
      signals.set(output, nextOutput + axis + index);
    });
    const step = {
      type: filter.type,
      signal: input - axis,
      coefficients: coefficientsOf(filter, origin, diagnostics),
    };
    nextOutput += filterInputs(step).length;
    return step;
  });

  const thresholds = file.count_thresholds ?? {};
  const counts = columns
    .filter(({ feature }) => isCount(parseFeature(feature)?.kind ?? "mean"))
    .map(({ name }) => name);
  for (const name of Object.keys(thresholds).filter((name) => !counts.includes(name))) {
    diagnostics.error(
      root.at("count_thresholds", name).key(),
      `"${name}" is not a column that counts crossings or peaks${suggestion(name, counts)}`,
    );
  }
  const features = columns.flatMap(({ name, feature, origin }): FeatureStep[] => {
    const parsed = parseFeature(feature);
    const signal = signals.get(parsed?.signal ?? "");
    if (parsed && signal !== undefined) {
      return [
        {
          ...parsed,
          signal,
          threshold: Object.hasOwn(thresholds, name) ? nearestHalf(thresholds[name]!) : 0,
        },
      ];
    }
    const kind = feature.replace(/^abs_/, "").split("_")[0]!;
    diagnostics.error(
      origin,
      parsed
        ? `there is no signal "${parsed.signal}"${suggestion(parsed.signal, signals.keys())}`
        : `"${feature}" is not a feature; a feature is written [abs_]<kind>_<signal>${suggestion(kind, featureKinds)}`,
    );
    return [];
  });
  return {
    sensors,
    filters,
    features,
    columns,
    filterOrigins: declared.map(([name]) => root.at("filters", name)),
  };
}
