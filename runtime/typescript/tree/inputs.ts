// The three-axis sensors of a part that window features are computed on, with or without a core.
import { shortestFloat32 } from "../float32.js";
import type { Formula, MlcInput, PartDescription, Settings, Source } from "../sensor/description.js";
import { sourceLimits } from "../sensor/limits.js";
import { settingsIn } from "../sensor/formula-names.js";

/** Features are in g and rad/s. `si` is the size of that unit in m/s² and rad/s. */
const motions = [
  { name: "acc", channel: "acceleration", si: 9.80665 },
  { name: "gyr", channel: "rotational_velocity", si: 1 },
];

/** A part without a core has no setting for the window, so its model gives the window under this name. */
export const windowId = "ws";
/** The longest window that features can have on a processor, in samples. */
export const maxWindow = 255;

/** The key of the setting in `unit` that a formula depends on, or else of any; empty if it is a constant. */
function mainSetting({ settings }: PartDescription, formula: Formula | undefined, unit: string): string {
  const keys = [...settingsIn([formula ?? 0])];
  return (
    settings.find((setting) => keys.includes(setting.key) && setting.unit === unit)?.key ?? keys[0] ?? ""
  );
}

/** A channel's sources in the order X, Y, Z. Sources that are not named so count in the spec's order. */
function axesOf({ sources }: PartDescription, channel: string): Source[] {
  const own = sources.filter((source) => source.channel === channel);
  const named = ["X", "Y", "Z"].flatMap(
    (axis) =>
      own.find(({ id, name }) => name.toUpperCase() === axis || id.toUpperCase().endsWith(axis)) ?? [],
  );
  return new Set(named).size === 3 ? named : own.slice(0, 3);
}

/**
 * The accelerometer, then the gyroscope if there is one. The list is empty for a part without three axes of
 * acceleration. An input's `rate` or `range` is empty where no setting changes it.
 */
export function featureInputs(part: PartDescription): readonly MlcInput[] {
  if (part.mlc) return part.mlc.inputs;
  const inputs: MlcInput[] = [];
  for (const { name, channel, si } of motions) {
    const axes = axesOf(part, channel);
    const [first] = axes;
    if (!first || axes.length < 3 || axes.some(({ unit }) => unit.factor !== first.unit.factor)) break;
    inputs.push({
      name,
      sources: axes.map(({ id }) => id),
      rate: mainSetting(part, first.rate, "Hz"),
      range: mainSetting(part, first.range, first.unit.symbol),
      factor: first.si.factor / si,
    });
  }
  return inputs;
}

/** How an input measures under one configuration. */
export interface Measuring {
  /** Samples a second. It is 0 if the input is off, or if the spec does not say. */
  readonly rate: number;
  /** The largest magnitude, in `symbol`. It is 0 if the spec does not say. */
  readonly range: number;
  readonly symbol: string;
}

const firstSource = ({ sources }: PartDescription, input: MlcInput): Source =>
  sources.find(({ id }) => id === input.sources[0])!;

export function measuring(part: PartDescription, input: MlcInput, settings: Settings): Measuring {
  const source = firstSource(part, input);
  const { rate, range } = sourceLimits(part, source, settings);
  return { rate: shortestFloat32(rate || 0), range: shortestFloat32(range || 0), symbol: source.unit.symbol };
}

/** How many g or rad/s a value of 1 stands for in a feature. Some cores with a wide range count in 2 g. */
export function scaleOf(part: PartDescription, input: MlcInput): number {
  const { channel, si } = firstSource(part, input);
  const unit = motions.find((motion) => motion.channel === channel)?.si ?? 1;
  return Number((si.factor / unit / input.factor).toPrecision(5));
}
