// Which headings can stand for a source. It follows from the source's id, channel and units alone.
import type { PartDescription, Source, Unit } from "../sensor/description.js";
import { type Heading, simplify, type Word, wordsOf } from "./headings.js";
import { RecentResults } from "./remember.js";
import { type FoundUnit, UnitNames } from "./unit-names.js";

/** Words that loggers use for one another. */
const families = [
  "a acc accel accl acceleration accelerometer",
  "g gyr gyro gyroscope angularrate angularvelocity rotationalvelocity rotationrate",
  "m mag magn magnet magneto magnetometer magnetic magneticfield",
  "t temp temperature",
  "h rh hum humid humidity relativehumidity",
  "p pres press pressure baro barometer",
  "light illuminance illumination",
  "v u volt voltage",
  "i curr current",
  "p pwr power",
  "voc tvoc",
  "gas gasresistance",
].map((family) => family.split(" "));
const familyOf = (word: string): readonly string[] =>
  families.find((family) => word.length > 1 && family.includes(word)) ?? [word];

const axisStems = families.slice(0, 3).flat();
const longAxisStems = axisStems.filter((stem) => stem.length > 1).join("|");
const gluedAxis = new RegExp(`^(?:[a-z]|.*(?:${longAxisStems}))([xyz])$|^([xyz])(?:axis|${longAxisStems})$`);

/** The one axis that a title names: `Linear Acceleration x`, `wx`, `xacc`. */
function axisIn(words: readonly Word[]): string | undefined {
  const texts = words.map(({ text }) => text);
  const alone = texts.filter((text) => /^[xyz]$/.test(text));
  const glued = texts.flatMap((text) =>
    /^(hz|lx|[xyz]{2})$/.test(text) ? [] : (gluedAxis.exec(text)?.slice(1).join("") ?? []),
  );
  const axes = alone.length > 0 ? alone : glued;
  return axes.length === 1 ? axes[0] : undefined;
}

export interface Match {
  /** The heading is a usual name for the source, or has its unit and a word that points to it, or is only its axis. */
  readonly kind: "named" | "described" | "bare";
  /** The unit as the heading states it, if it does. */
  readonly unitText: string | undefined;
  /** Absent if the heading states no unit, or one of another quantity. */
  readonly unit: Unit | undefined;
}

/** The ways in which a log may name one source. */
export class SourceNames {
  /** `x`, `y`, `z` or nothing. */
  readonly axis: string;
  /** The id without its axis. */
  readonly stem: string;
  readonly units: UnitNames;
  readonly #family: readonly string[];
  readonly #names: ReadonlySet<string>;
  readonly #isOnlyOfQuantity: boolean;
  readonly #matches = new RecentResults<Match | undefined>();

  constructor(
    part: PartDescription,
    readonly source: Source,
  ) {
    const { id, name, channel, unit } = source;
    const hasAxis =
      /[^A-Z][XYZ]$|_[xyz]$/.test(id) || (/^[xyz]$/i.test(name) && simplify(id).endsWith(simplify(name)));
    const axis = (this.axis = hasAxis ? id.slice(-1).toLowerCase() : "");
    this.stem = axis ? id.slice(0, -1).replace(/_$/, "") : id;
    this.units = new UnitNames([unit, ...part.units.filter(({ quantity }) => quantity === unit.quantity)]);
    const others = part.sources.filter((other) => other !== source);
    this.#isOnlyOfQuantity = others.every((other) => other.unit.quantity !== unit.quantity);

    const [, stem = "", number = ""] = /^(.*?)(\d*)$/.exec(simplify(this.stem))!;
    const stems = familyOf(stem).map((word) => word + number);
    const isAlone = others.every((other) => other.channel !== channel);
    const kinds = familyOf(simplify(channel.split("_").at(-1)!));
    this.#family = axis ? [...stems, ...familyOf(simplify(channel))] : stems;
    const names = axis
      ? [...stems, simplify(channel)].flatMap((word) => [
          word + axis,
          axis + word,
          `${word}${axis}axis`,
          `${axis}axis${word}`,
        ])
      : [
          ...stems,
          simplify(isAlone ? channel : channel + name),
          ...kinds.map((kind) => stem + number + kind),
        ];
    // The exact id of another source is never taken for this one.
    const taken = others.map((other) => simplify(other.id));
    const own = [simplify(id), ...names.filter((candidate) => !taken.includes(candidate))];
    this.#names = new Set([...own, ...own.map((candidate) => simplify(part.name) + candidate)]);
  }

  /** Whether a heading is the source's id and no more. */
  isId({ title }: Heading): boolean {
    return simplify(title) === simplify(this.source.id);
  }

  /** Whether a heading has this source's axis and a word for it. That is too little to read it, but enough to suggest it. */
  resembles({ title }: Heading): boolean {
    const words = wordsOf(title);
    return (!this.axis || axisIn(words) === this.axis) && this.#hasOwnWord(words);
  }

  match(heading: Heading): Match | undefined {
    return this.#matches.get(`${heading.title}\0${heading.unit ?? "\0"}`, () => this.#match(heading));
  }

  #match(heading: Heading): Match | undefined {
    const name = simplify(heading.title);
    const words = wordsOf(heading.title);
    if (this.#names.has(name) || (this.axis && (name === this.axis || name === `${this.axis}axis`))) {
      const unit = this.#unitIn(heading.unit);
      const kind = this.#names.has(name) ? "named" : "bare";
      // A lone letter, such as T, could be anything. Only its unit can tell.
      if (kind === "named" && name.length === 1 && !unit && !this.isId(heading)) return undefined;
      return { kind, unitText: heading.unit, unit };
    }
    const { unit, unitText, rest } = this.statedUnit(heading, words) ?? {};
    if (!unit || !rest) return undefined;
    if (this.#names.has(rest.map(({ text }) => text).join(""))) return { kind: "named", unitText, unit };
    return this.#describes(rest, unit, unitText!) ? { kind: "described", unitText, unit } : undefined;
  }

  /** A unit of the source's quantity, in brackets or among the words as in `acc_x_mg`, and the other words. */
  statedUnit(
    { title, unit: bracketed }: Heading,
    words = wordsOf(title),
  ): { unit: FoundUnit; unitText: string; rest: Word[] } | undefined {
    const isGForce = bracketed === undefined && /^g[-_ ]?f(?:orce)?[-_ ]?[xyz]$/i.test(title);
    const unitText = isGForce ? "g" : bracketed;
    if (unitText !== undefined) {
      const unit = this.#unitIn(unitText);
      return unit && { unit, unitText, rest: isGForce ? wordsOf(`force ${title.slice(-1)}`) : words };
    }
    // The unit comes last, or just before an axis that does. A first word is the name, as `g` is in `g_x`.
    const end = words.length - Number(/^[xyz]$/.test(words.at(-1)?.text ?? ""));
    for (let start = Math.max(0, end - 4); start < end; start++) {
      const text = title.slice(words[start]!.start, words[end - 1]!.end);
      const rest = [...words.slice(0, start), ...words.slice(end)];
      const isNamed = this.#hasOwnWord(rest);
      if ((start === 0 && rest.length > 0) || (text.length === 1 && end < words.length && !isNamed)) continue;
      // PX4 writes `gyro_rad` for rad/s.
      const unit = this.units.find(isNamed && text === "rad" ? "rad/s" : text);
      if (unit) return { unit, unitText: text, rest: rest.filter((word) => word.text !== "in") };
    }
    return undefined;
  }

  #unitIn(text: string | undefined): FoundUnit | undefined {
    if (text === undefined) return undefined;
    // An index or a count has no unit, so whatever stands in its brackets only describes it.
    if (this.units.units.every(({ symbol }) => symbol === "")) return this.units.findScaled("");
    return this.units.findScaled(text);
  }

  #hasOwnWord(words: readonly Word[]): boolean {
    return words.some((_, start) =>
      [1, 2, 3].some((length) => {
        const run = words
          .slice(start, start + length)
          .map(({ text }) => text)
          .join("");
        return (
          run.length > 1 &&
          this.#family.some((word) => run === word || run === word + this.axis || run === this.axis + word)
        );
      }),
    );
  }

  #describes(words: readonly Word[], unit: FoundUnit, unitText: string): boolean {
    if (!this.axis)
      return words.length > 0 ? this.#hasOwnWord(words) : this.#isOnlyOfQuantity && unitText.length > 2;
    if (axisIn(words) !== this.axis) return false;
    if (this.#hasOwnWord(words)) return true;
    // Gauss and g differ only in case, and a gyroscope's column that claims to be in g is a mistake.
    const namesAnother = words.some(({ text }) => text.length > 1 && axisStems.includes(text));
    return !namesAnother && (unit.isExact || !/^m?g$/i.test(unitText));
  }
}
