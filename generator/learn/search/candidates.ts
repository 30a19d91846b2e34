// The features that a search chooses from.
import { parseFeature } from "../../../runtime/typescript/mlc/accumulator.js";
import { nearestHalf } from "../../../runtime/typescript/mlc/half.js";
import { signalSuffixes } from "../../../runtime/typescript/mlc/signals.js";
import type { ModelFile, ModelFilter } from "../../precompiled/model.js";
import { sampleRate } from "../features.js";
import type { AnyModel } from "../model.js";

/** What a feature depends on besides the movement: nothing, where an axis lies, or also which way it points. */
export type Mounting = "any" | "axis" | "direction";

export interface Candidate {
  /** The name of its column. */
  readonly name: string;
  /** As a model spells it: `var_accV`. */
  readonly feature: string;
  readonly mounting: Mounting;
  /** The filter that its signal has passed, by name. */
  readonly filter?: readonly [name: string, filter: ModelFilter];
}

const onNorms = ["mean", "var", "energy", "p2p", "min", "max", "crossings", "peaks"];
const onSquaredNorms = ["var", "p2p"];
const onAxes = ["var", "energy", "p2p", "abs_mean", "abs_min", "abs_max", "crossings", "peaks"];
const onSignedAxes = ["mean", "min", "max"];
const onFilters = ["abs_mean", "energy", "p2p", "crossings", "peaks"];

/** The edges of the bands to try, as shares of the sample rate. Half floats cannot hold a much lower band. */
const bands = [
  [1 / 64, 1 / 32],
  [1 / 32, 1 / 16],
  [1 / 16, 1 / 8],
  [1 / 8, 1 / 4],
  [1 / 4, 7 / 16],
  [1 / 64, 1 / 16],
  [1 / 32, 1 / 8],
  [1 / 16, 1 / 4],
] as const;

/** A Butterworth band-pass of the second order, by the bilinear transform. */
function bandPass(input: string, low: number, high: number): ModelFilter {
  const width = Math.tan(Math.PI * (high - low));
  const centre = Math.cos(Math.PI * (high + low)) / Math.cos(Math.PI * (high - low));
  const stored = (value: number): number => Number(nearestHalf(value / (1 + width)).toPrecision(5));
  return { type: "band_pass", input, a2: stored(-2 * centre), a3: stored(1 - width), gain: stored(width) };
}

/** 1.625 Hz is `1p6`, since a name cannot hold a point. */
const hertz = (value: number): string => String(Number(value.toPrecision(2))).replace(".", "p");

function filtersOn(norm: string, rate: number, window: number): [string, ModelFilter][] {
  // A window must hold at least half a period of a band's lowest frequency.
  const usable = bands.filter(([low]) => low * window >= 0.5);
  return [
    [`${norm}_high`, { type: "high_pass", input: norm }],
    ...usable.map(([low, high], at): [string, ModelFilter] => [
      rate > 0 ? `${norm}_${hertz(low * rate)}to${hertz(high * rate)}Hz` : `${norm}_band${at + 1}`,
      bandPass(norm, low, high),
    ]),
  ];
}

/** The model's own features, and the usual ones on each of its sensors and filters. */
export function candidatesFor(model: AnyModel): Candidate[] {
  const { inputs, processing, written } = model;
  const sensors = inputs.slice(0, processing.sensors);
  const axesOf = (sensor: string): string[] | undefined =>
    sensors.find(({ name }) => name === sensor)?.sources.map((_, axis) => signalSuffixes[axis]!);
  const declared = [
    ...sensors.flatMap(({ name }) => filtersOn(`${name}V`, sampleRate(model), processing.window)),
    ...Object.entries(written.filters ?? {}),
  ];
  const filterOf = new Map(
    declared.flatMap((entry) =>
      (axesOf(entry[1].input) ?? [""]).map((axis) => [entry[0] + axis, entry] as const),
    ),
  );
  const candidate = (name: string, feature: string, mounting: Mounting): Candidate => ({
    name,
    feature,
    mounting,
    filter: filterOf.get(parseFeature(feature)!.signal),
  });
  const on = (signal: string, kinds: readonly string[], mounting: Mounting): Candidate[] =>
    kinds.map((kind) => candidate(`${kind}_${signal}`, `${kind}_${signal}`, mounting));

  const usual = [
    ...sensors.flatMap(({ name }) => [
      ...on(`${name}V`, onNorms, "any"),
      ...on(`${name}V2`, onSquaredNorms, "any"),
      ...axesOf(name)!.flatMap((axis) => [
        ...on(name + axis, onAxes, "axis"),
        ...on(name + axis, onSignedAxes, "direction"),
      ]),
    ]),
    ...[...filterOf].flatMap(([signal, [, { input }]]) =>
      on(signal, onFilters, /V2?$/.test(input) ? "any" : "axis"),
    ),
  ];
  // Whoever lists a feature knows how the sensor is mounted.
  const own = processing.columns.map(({ name, feature }) => candidate(name, feature, "any"));
  return [...own, ...usual.filter(({ name }) => !own.some((listed) => listed.name === name))];
}

/** A model file with these features, and with only the filters and thresholds that they need. */
export function withFeatures(written: ModelFile, chosen: readonly Candidate[]): ModelFile {
  const filters = chosen.flatMap(({ filter }) => (filter ? [filter] : []));
  const thresholds = Object.entries(written.count_thresholds ?? {}).filter(([column]) =>
    chosen.some(({ name }) => name === column),
  );
  return {
    ...written,
    filters: filters.length > 0 ? Object.fromEntries(filters) : undefined,
    features: chosen.every(({ name, feature }) => name === feature)
      ? chosen.map(({ name }) => name)
      : Object.fromEntries(chosen.map(({ name, feature }) => [name, feature])),
    count_thresholds: thresholds.length > 0 ? Object.fromEntries(thresholds) : undefined,
  };
}
