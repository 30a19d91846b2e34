// The unit of a time that does not state one, from the size of its values and of their steps.
import { median } from "./first-rows.js";

const units = [
  { name: "s", microseconds: 1e6 },
  { name: "ms", microseconds: 1e3 },
  { name: "us", microseconds: 1 },
  { name: "ns", microseconds: 1e-3 },
] as const;
type Unit = (typeof units)[number];
const [seconds, milliseconds] = units;

/** The years 2001 to 2096. */
const [earliestUs, latestUs] = [1e15, 4e15];
/** The same years as a spreadsheet counts them, in days from 1900. */
const [earliestDay, latestDay] = [36_892, 71_956];
/** Stands in for the top rate of a part that states none. */
const anyTopRate = 10_000;
/** How many times faster or slower than the configured rate rows may be before that is worth a warning. */
const tolerance = 5;

interface GuessedUnit {
  /** Absent if the steps are too short even for seconds, as those of a spreadsheet's days are. */
  readonly unit: Unit | undefined;
  readonly reason: string;
  /** Whether the values are evidence for this unit. Otherwise it is only the default. */
  readonly isBacked: boolean;
  /** Present if the rows would be far from the configured rate: their rate, and the unit that comes closest. */
  readonly doubt?: { readonly rate: number; readonly closest: Unit };
}

/** `rate` is the configured one and `topRate` the part's fastest. Either is 0 if it is not known. */
export function guessTimeUnit(values: readonly number[], rate: number, topRate: number): GuessedUnit {
  const steps = values
    .slice(1)
    .map((value, index) => value - values[index]!)
    .filter((difference) => difference > 0);
  const [size, step] = [median(values), median(steps)];
  const sinceEpoch = units.find(
    ({ microseconds }) => size * microseconds >= earliestUs && size * microseconds < latestUs,
  );
  // A chip's clock may run a good deal faster than its data sheet says, and a logger's steps are uneven.
  const shortestUs = (0.7 * 1e6) / (topRate || anyTopRate);
  const [unit, reason] = sinceEpoch
    ? [sinceEpoch, "its values look like a time since 1970"]
    : step * milliseconds.microseconds < shortestUs
      ? [seconds, "its steps are too short for milliseconds"]
      : [milliseconds, "the log states no unit"];
  const isDays =
    size >= earliestDay && size < latestDay && Math.min(...steps) * seconds.microseconds < shortestUs;
  if (!sinceEpoch && (isDays || step < 1e-5)) return { unit: undefined, reason, isBacked: false };

  const distance = ({ microseconds }: Unit): number => Math.abs(Math.log((step * microseconds * rate) / 1e6));
  const closest = units.reduce((a, b) => (distance(b) < distance(a) ? b : a), unit);
  const isChecked = rate > 0 && step > 0;
  // A time since 1970 could also be a fast counter, but only steps that fit another unit well suggest that.
  const isFar =
    isChecked &&
    distance(unit) > Math.log(tolerance) &&
    ((!sinceEpoch && unit === milliseconds) || distance(closest) < Math.log(tolerance));
  const doubt = isFar ? { rate: 1e6 / (step * unit.microseconds), closest } : undefined;
  return { unit, reason, isBacked: isChecked || sinceEpoch !== undefined || unit === seconds, doubt };
}
