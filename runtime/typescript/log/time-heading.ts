// Which heading stands over a log's time, and in which unit.
import { type Heading, plainUnit } from "./headings.js";

const timeUnits: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/, 1e6],
  [/^(ms|msecs?|millis|milliseconds?)$/, 1e3],
  [/^(us|usecs?|micros|microseconds?)$/, 1],
  [/^(ns|nsecs?|nanos|nanoseconds?)$/, 1e-3],
];

export function microsecondsIn(unit: string): number | undefined {
  return timeUnits.find(([pattern]) => pattern.test(plainUnit(unit).toLowerCase()))?.[1];
}

const plainNames = /^(timestamp|time|ts|t|elapsed|elapsedtime|millis|micros|(milli|micro)?seconds)$/;
const timeWords = /^(timestamp|time|datetime|uptime|epoch|elapsed|ticks?|hh)$/;

export interface TimeHeading extends Heading {
  /** False if it only has a word of time in it, as `sample_time` does, and `exposure time` too. */
  readonly isPlain: boolean;
}

export function timeHeading(heading: Heading): TimeHeading | undefined {
  const title =
    heading.unit === undefined ? heading.text : heading.text.slice(0, heading.text.search(/[[(]/));
  const words =
    title
      .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const isUnit = (word: string): boolean => microsecondsIn(word) !== undefined;
  // A format such as hh:mm:ss.ms is no unit: those cells say for themselves what they mean.
  const unit = heading.text.includes(":") ? undefined : (heading.unit ?? words.findLast(isUnit));
  const name = words.filter((word) => !isUnit(word) && word !== "in").join("") || heading.name;
  const isPlain = plainNames.test(name);
  // A lone T in degrees is a temperature.
  if (name === "t" && !isUnit(unit ?? "ms")) return undefined;
  return isPlain || words.some((word) => timeWords.test(word))
    ? { text: heading.text, name, unit, isPlain }
    : undefined;
}
