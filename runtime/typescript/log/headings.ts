// What a column's heading says: which source it holds, and in which unit.
import type { PartDescription, Source, Unit } from "../sensor/description.js";

export interface Heading {
  readonly text: string;
  /** Lower case, letters and digits only. */
  readonly name: string;
  readonly unit?: string;
}

const synonyms = [
  "a acc accel accl acceleration accelerometer",
  "g gyr gyro gyroscope angularrate angularvelocity rotationalvelocity rotationrate",
  "m mag magn magnet magneto magnetometer magneticfield",
  "t temp temperature",
  "h rh hum humid humidity relativehumidity",
  "p pres press pressure baro barometer",
];

const simplify = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** `A_X [mg]`, `Acc X (m/s^2)`. */
export function parseHeading(text: string): Heading {
  const open = text.search(/[[(]/);
  if (open < 0 || !/[\])]$/.test(text)) return { text, name: simplify(text) };
  const unit = text.slice(open + 1, -1).trim();
  // Brackets that close and open again belong to two headings, split at the wrong separator.
  if (/^[^[(]*[\])]/.test(unit)) return { text, name: simplify(text) };
  return { text, name: simplify(text.slice(0, open)), ...(unit && { unit }) };
}

/** The heading itself if it has one of `names`, also where a known unit follows without brackets: `acc_x_mg`. */
export function named(
  heading: Heading,
  names: readonly string[],
  isUnit: (text: string) => boolean,
): Heading | undefined {
  if (names.includes(heading.name)) return heading;
  if (heading.unit !== undefined || !names.some((name) => heading.name.startsWith(name))) return undefined;
  for (const gap of heading.text.slice(0, 80).matchAll(/[\s_/.-]+(?:in[\s_])?|(?<=[a-z])(?=[A-Z])/g)) {
    const name = simplify(heading.text.slice(0, gap.index));
    const unit = heading.text.slice(gap.index + gap[0].length);
    if (names.includes(name) && isUnit(unit)) return { text: heading.text, name, unit };
  }
  return undefined;
}

/** The names under which loggers write a source. */
export function spellingsOf(part: PartDescription, source: Source): string[] {
  const id = simplify(source.id);
  const last = simplify(source.name);
  const axis = last.length === 1 && id.endsWith(last) ? last : "";
  const stem = id.slice(0, id.length - axis.length);
  const stems = synonyms.map((group) => group.split(" ")).find((group) => group.includes(stem)) ?? [stem];
  const channel = simplify(source.channel);
  const isAlone = part.sources.filter((other) => other.channel === source.channel).length === 1;
  const names = axis
    ? [...stems, channel].flatMap((word) => [
        word + axis,
        axis + word,
        `${word}${axis}axis`,
        `${axis}axis${word}`,
      ])
    : [...stems, isAlone ? channel : channel + last];
  // The exact id of another source is never taken for this one.
  const taken = part.sources.map((other) => simplify(other.id));
  const own = [id, ...names.filter((name) => !taken.includes(name))];
  return [...own, ...own.map((name) => simplify(part.name) + name)];
}

/** Evens out `m/s²` and `m/s^2`, the two Greek mus, and degree signs that an encoding has mangled. */
export const plainUnit = (text: string): string =>
  text
    .replace(/[°º\uFFFD]|^deg(?=[\s_]?[CF]$)/gi, "")
    .normalize("NFKC")
    .replace(/[\s^_]/g, "")
    .replace(/[μΜ]/g, "u");

/** Letter case decides only between units that differ in nothing else. */
export function findUnit(text: string, units: readonly Unit[]): Unit | undefined {
  const spelled = (fold: (text: string) => string): Unit | undefined =>
    units.find((unit) => [unit.symbol, ...unit.spellings].some((known) => fold(known) === fold(text)));
  return spelled(plainUnit) ?? spelled((known) => plainUnit(known).toLowerCase());
}
