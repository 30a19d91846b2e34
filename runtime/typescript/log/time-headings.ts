// Which headings stand over a time, and in which unit.
import { type Heading, simplify, wordsOf } from "./headings.js";
import { isTimeUnit } from "./unit-names.js";

const plainNames =
  /^(timestamps?|times?|ts|t|elapsed|elapsedtime|timeelapsed|millis|micros|(milli|micro)?seconds)$/;
const timeWords = /^(timestamps?|time|datetime|date|uptime|epoch|elapsed|ticks?|hh|unix|utc|clock)$/;
const spanWords = /^(dt|delta|interval|period|duration|latency)$/;

export interface TimeHeading {
  /**
   * How sure the heading makes it. A `name` is one such as `time`, and a `unit` is no more than `ms`. A `word` of
   * time is in `sample_time` and in `exposure time` alike, and `Sample [ms]` only `hasUnit`.
   */
  readonly evidence: "name" | "unit" | "word" | "hasUnit";
  /** As the heading states it. It need not be a unit of time. */
  readonly unit: string | undefined;
  /** Whether it is called `timestamp`, like the source, which is in milliseconds. */
  readonly isId: boolean;
}

export function timeHeading({ text, title, unit: bracketed }: Heading): TimeHeading | undefined {
  const words = wordsOf(title.replace(/[µμ]/g, "u").replace(/(?<![A-Z])([mun])S\b/, "_$1s")).map(
    (word) => word.text,
  );
  // A format such as hh:mm:ss.ms and a zone such as UTC are not units. Those cells say for themselves what they mean.
  const isFormat = /:|^(?:utc|gmt|local|iso)|[dmy][-/.][dmy]/i.test(bracketed ?? "") || /h:m/i.test(text);
  const unit = isFormat ? undefined : (bracketed ?? words.findLast(isTimeUnit));
  const others = words.filter((word) => !isTimeUnit(word) && word !== "in");
  const name = others.join("") || simplify(title);
  const hasTimeUnit = isTimeUnit(unit ?? "");
  const found = (evidence: TimeHeading["evidence"]): TimeHeading => ({
    evidence,
    unit,
    isId: name === "timestamp",
  });
  // A lone T in degrees is a temperature.
  if (plainNames.test(name))
    return name === "t" && unit !== undefined && !hasTimeUnit ? undefined : found("name");
  if (others.length === 0) return hasTimeUnit ? found("unit") : undefined;
  if (others.some((word) => spanWords.test(word))) return undefined;
  if (others.some((word) => timeWords.test(word))) return found("word");
  // Among other words, an `s` is more often the end of `deg/s` or `m_s2`.
  return hasTimeUnit && (bracketed !== undefined || (unit !== "s" && unit === words.at(-1)))
    ? found("hasUnit")
    : undefined;
}

export const isTimeHeading = (heading: Heading): boolean => timeHeading(heading) !== undefined;
