// The many ways in which loggers spell a unit.
import type { Unit } from "../sensor/description.js";
import { parseDecimal } from "./cells.js";
import { RecentResults } from "./remember.js";

/** Each is applied in turn, to the known spellings as well as to a log's. */
const rewrites: readonly (readonly [RegExp, string])[] = [
  // UTF-8 that was read as Windows-1252 has this letter before each of °, µ and ².
  [/Â/g, ""],
  [/[μΜ]/g, "u"],
  [/(?:[°*o\uFFFD]|deg(?:rees?)?)[\s_.]*(?=[CF]$)|°(?=K$)/gi, ""],
  [/°|\uFFFD(?=\/s)|degrees?/gi, "deg"],
  [/[\s_·⋅.*]*s\^?\(?[-−]([12])\)?$/i, "/s$1"],
  [/s1$/i, "s"],
  [/(?<![a-z])per(?![a-z])/gi, "/"],
  [/sec(?:ond)?s?/gi, "s"],
  [/milli/gi, "m"],
  [/micro/gi, "u"],
  [/kilo/gi, "k"],
  [/met(?:er|re)s?/gi, "m"],
  [/radians?/gi, "rad"],
  [/teslas?/gi, "T"],
  [/pascals?/gi, "Pa"],
  [/volts?/gi, "V"],
  [/amp(?:ere)?s?/gi, "A"],
  [/watts?/gi, "W"],
  [/ohms?/gi, "Ω"],
  [/percent|pct/gi, "%"],
  [/[\s^_/*·⋅.()-]/g, ""],
];

const unitKeys = new RecentResults<string>();

/** Evens out `m/s²`, `m s^-2` and `m_s2`, words and symbols, and signs that an encoding has mangled. */
function unitKey(text: string): string {
  return unitKeys.get(text, () => {
    const normal = text.replaceAll("º", "°").normalize("NFKC");
    return rewrites.reduce((key, [pattern, replacement]) => key.replace(pattern, replacement), normal);
  });
}

const prefixes = { k: 1e3, K: 1e3, m: 1e-3, u: 1e-6, n: 1e-9 };

export interface FoundUnit extends Unit {
  /** False if it was only found by ignoring letter case, which tells g from G. */
  readonly isExact: boolean;
}

/** The units of one quantity, by their spellings. */
export class UnitNames {
  readonly #exact = new Map<string, Unit>();
  readonly #folded = new Map<string, Unit>();

  constructor(readonly units: readonly Unit[]) {
    for (const unit of units.toReversed()) {
      for (const key of [unit.symbol, ...unit.spellings].map(unitKey).filter(Boolean)) {
        this.#exact.set(key, unit);
        this.#folded.set(key.toLowerCase(), unit);
      }
    }
    for (const unit of units.filter(({ symbol }) => /^(?:[VAWΩ]|Pa|lx)$/.test(symbol.normalize("NFKC")))) {
      const key = unitKey(unit.symbol);
      // Any other capital M is taken for milli, as in a header that is all in capitals.
      for (const [prefix, factor] of Object.entries(/Ω|Pa/.test(key) ? { ...prefixes, M: 1e6 } : prefixes)) {
        if (this.#exact.has(prefix + key)) continue;
        this.#exact.set(prefix + key, {
          ...unit,
          symbol: prefix + unit.symbol,
          factor: unit.factor * factor,
        });
      }
    }
  }

  /** Letter case decides only between units that differ in nothing else. */
  find(text: string): FoundUnit | undefined {
    const key = text.length > 40 ? "" : unitKey(text);
    const unit = this.#exact.get(key) ?? this.#folded.get(key.toLowerCase());
    return unit && { ...unit, isExact: this.#exact.has(key) };
  }

  /** Also takes a multiple of a unit, which is how raw counts are described. */
  findScaled(text: string): FoundUnit | undefined {
    const { scale, name } = splitScale(text);
    const unit = name
      ? this.find(name)
      : this.units[0]!.symbol
        ? undefined
        : { ...this.units[0]!, isExact: true };
    return unit && scale !== 1 ? { ...unit, symbol: `steps of ${text}`, factor: unit.factor * scale } : unit;
  }
}

/** `0.061 mg` and `1/16384 g` → the number and the unit's name. */
function splitScale(text: string): { scale: number; name: string } {
  const [, above = "", below = "1", name = ""] =
    /^([\d.]+(?:e[-+]?\d+)?)(?:\/([\d.]+))?[\s*]*(.*)$/i.exec(text) ?? [];
  const scale = parseDecimal(above) / parseDecimal(below);
  return scale > 0 && scale < Infinity ? { scale, name } : { scale: 1, name: text };
}

const timeUnits: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/, 1e6],
  [/^(ms|msecs?|millis|millisec(ond)?s?)$/, 1e3],
  [/^(us|usecs?|micros|microsec(ond)?s?)$/, 1],
  [/^(ns|nsecs?|nanos|nanosec(ond)?s?)$/, 1e-3],
];
const longTimeUnits: typeof timeUnits = [
  [/^(mins?|minutes?)$/, 6e7],
  [/^(h|hrs?|hours?)$/, 3.6e9],
  [/^(d|days?)$/, 8.64e10],
];

function lengthIn(table: typeof timeUnits, name: string): number | undefined {
  const key = name
    .normalize("NFKC")
    .replace(/[Ââ\s]/g, "")
    .replace(/[μΜ]/g, "u")
    .toLowerCase();
  return table.find(([pattern]) => pattern.test(key))?.[1];
}

/** Whether a word can only be a unit of time, unlike `min` or `h`. */
export const isTimeUnit = (word: string): boolean => lengthIn(timeUnits, word) !== undefined;

/** The length of a unit of time, or of a multiple such as `25 us`. */
export function microsecondsIn(text: string): number | undefined {
  const { scale, name } = splitScale(text);
  const length = lengthIn(timeUnits, name) ?? lengthIn(longTimeUnits, name);
  return length && length * scale;
}
