// Finds a log's header under its titles and comments, and decides which column holds what.
import type { PartDescription, Source, Unit } from "../sensor/description.js";
import { blanks, commentMark, filledWidth, parseClock, parseDecimal, splitCells } from "./cells.js";
import { findUnit, type Heading, named, parseHeading, spellingsOf } from "./headings.js";
import { quoted } from "./log-error.js";
import type { LogFile } from "./log-file.js";
import type { Column, Layout, TimeColumn } from "./rows.js";
import { microsecondsIn, timeHeading } from "./time-heading.js";

const maxLinesBeforeHeader = 1000;
const maxTextBeforeHeader = 2 ** 17;
const separators = ["\t", ";", ",", "|", blanks];

interface Header {
  readonly line: number;
  readonly separator: string;
  readonly headings: readonly Heading[];
}

interface Match {
  readonly cell: number;
  readonly heading: Heading;
  /** Absent if the heading's unit is not one of the source's quantity. */
  readonly unit: Unit | undefined;
}

function headingsOf(line: string, separator: string): Heading[] {
  const text = line.replace(commentMark, "");
  // Between blanks, an axis or a unit in brackets belongs to the name before it.
  const cells =
    separator === blanks
      ? splitCells(
          text
            .replace(/\b((?:acc|gyr|mag)[a-z]*) ([xyz])\b/gi, "$1_$2")
            .replace(/\s+([[(]?)/g, (_, bracket: string) => bracket || " "),
          blanks,
        )
      : splitCells(text, separator);
  return cells.map(parseHeading);
}

const isNumber = (cell: string): boolean => !Number.isNaN(parseDecimal(cell));

class HeaderReader {
  readonly #spellings: Map<Source, string[]>;

  constructor(
    private readonly log: LogFile,
    private readonly part: PartDescription,
    private readonly wanted: readonly Source[],
  ) {
    this.#spellings = new Map(part.sources.map((source) => [source, spellingsOf(part, source)]));
  }

  read(withTime: boolean): Layout {
    const header = this.#withUnitsRow(this.#find());
    const { headings, separator } = header;
    const matches = this.wanted.map((source) => this.#choose(source, header));
    const unitless = this.wanted.flatMap((source, index) => {
      const { heading } = matches[index]!;
      const isPlain = heading.unit !== undefined || heading.name === this.#spellings.get(source)![0];
      return isPlain ? [] : [`${quoted(heading.text)} as ${source.unit.symbol}`];
    });
    if (unitless.length > 0) {
      const message = `the header gives no unit, so reading ${unitless.join(", ")}; put the unit in brackets after the name`;
      this.log.warnOnce("unit", message, header.line);
    }

    // Some loggers break their header off in the middle of a unit, and run on into the first sample.
    const broken = headings.findIndex(
      ({ text }, cell) =>
        text.lastIndexOf("[") > text.lastIndexOf("]") && isNumber(headings[cell + 1]?.text ?? ""),
    );
    if (broken >= 0) this.log.warnOnce("header", "the header runs into a sample, which is lost", header.line);
    const width = broken >= 0 ? broken : filledWidth(headings.map(({ text }) => text));
    return {
      separator,
      columns: matches.map((match, index) => toColumn(match, this.wanted[index]!.unit)),
      time: withTime ? this.#time(header) : undefined,
      minCells: width,
      maxCells: broken >= 0 ? Infinity : width,
      ownCells: this.part.sources.flatMap((source) =>
        this.#matches(source, headings).map(({ cell }) => cell),
      ),
    };
  }

  /** The line that names the most of the wanted sources; of equals, the last before the data. */
  #find(): Header {
    const lines: string[] = [];
    let best: Header | undefined;
    let bestScore = 0;
    let room = maxTextBeforeHeader;
    for (let line; lines.length <= maxLinesBeforeHeader && (line = this.log.nextLine()) !== undefined;) {
      lines.push(line);
      if ((room -= line.length) < 0) break;
      if (best && bestScore >= this.wanted.length && isData(line, best)) break;
      const scored = separators.map((separator) => {
        const headings = headingsOf(line, separator);
        return { line: lines.length, separator, headings, score: this.#score(headings) };
      });
      const top = scored.reduce((a, b) => (b.score > a.score ? b : a));
      const isAside = best !== undefined && commentMark.test(line);
      const namesAsMany =
        top.score === bestScore || (top.score >= 1 && Math.floor(top.score) === Math.floor(bestScore));
      if (top.score > bestScore || (top.score > 0 && namesAsMany && !isAside)) {
        [best, bestScore] = [top, top.score];
      }
    }
    if (!lines.some((line) => line.trim())) this.log.fail("this file is empty", 0);
    if (!best) {
      const example = (this.wanted.length > 0 ? this.wanted : this.part.sources).map(usualHeading).join(",");
      this.log.fail(
        `found no header that names a source of ${this.part.name}; add a line such as "${example}"`,
        1,
      );
    }
    this.log.unread(lines.slice(best.line));
    return best;
  }

  /** One for each wanted source, and a little for anything else that a header would name. */
  #score(headings: readonly Heading[]): number {
    const found = this.part.sources.filter((source) => this.#matches(source, headings).length > 0);
    const wanted = this.wanted.filter((source) => found.includes(source)).length;
    const hasTime = this.wanted.length === 0 && headings.some(timeHeading);
    return wanted + (found.length + Number(hasTime)) / (this.part.sources.length + 2);
  }

  #unitsOf({ unit }: Source): Unit[] {
    return [unit, ...this.part.units.filter(({ quantity }) => quantity === unit.quantity)];
  }

  #matches(source: Source, headings: readonly Heading[]): Match[] {
    const isUnit = (text: string): boolean => findUnit(text, this.part.units) !== undefined;
    const under = (names: readonly string[]): Match[] =>
      headings.flatMap((candidate, cell) => {
        const heading = named(candidate, names, isUnit);
        if (!heading) return [];
        const unit = heading.unit === undefined ? source.unit : findUnit(heading.unit, this.#unitsOf(source));
        return [{ cell, heading, unit }];
      });
    const hasOwnUnit = ({ heading, unit }: Match): boolean =>
      heading.unit !== undefined && unit !== undefined;
    const names = this.#spellings.get(source)!;
    // A lone letter, such as T, could be anything; only its unit can tell.
    const found = under(names).filter(
      (match) => match.heading.name.length > 1 || match.heading.name === names[0] || hasOwnUnit(match),
    );
    if (found.length > 0 || source.name.length !== 1) return found;
    const isOnlyOne = this.wanted.every((other) => (other.name === source.name) === (other === source));
    return under([source.name.toLowerCase(), `${source.name.toLowerCase()}axis`]).filter(
      (match) => hasOwnUnit(match) || (isOnlyOne && this.wanted.includes(source)),
    );
  }

  #choose(source: Source, { headings, line }: Header): Match {
    const matches = this.#matches(source, headings);
    const usable = matches.filter(({ unit }) => unit);
    const stated = usable.filter(({ heading }) => heading.unit !== undefined);
    const [first, second] = stated.length > 0 ? stated : usable;
    if (first && second && first.unit?.symbol === second.unit?.symbol) {
      const both = [first, second].map(({ cell, heading }) => `${cell + 1} (${quoted(heading.text)})`);
      this.log.fail(`columns ${both.join(" and ")} could both be ${source.id}; rename one`, line);
    }
    if (first) return first;
    const heading = matches[0]?.heading;
    if (!heading) {
      const seen = headings.slice(0, 12).map(({ text }) => quoted(text));
      this.log.fail(
        `no column for ${source.id} among ${seen.join(", ")}; name it "${usualHeading(source)}"`,
        line,
      );
    }
    const known = [...new Set(this.#unitsOf(source).map(({ symbol }) => symbol))].join(", ");
    return this.log.fail(
      `column ${quoted(heading.text)} is in ${quoted(heading.unit!)}, which is no unit of ${source.id}; expected one of ${known}`,
      line,
    );
  }

  /** Takes in a second header row that holds the units. */
  #withUnitsRow(header: Header): Header {
    const line = this.log.nextLine();
    if (line === undefined) return header;
    const cells = splitCells(line.replace(commentMark, ""), header.separator);
    const units = cells.map((cell) => cell.replace(/^[[(](.*)[\])]$/, "$1"));
    const isUnit = (text: string): boolean =>
      text !== "" && (findUnit(text, this.part.units) ?? microsecondsIn(text)) !== undefined;
    if (cells.some(isNumber) || !units.some(isUnit)) {
      this.log.unread([line]);
      return header;
    }
    const headings = header.headings.map((heading, cell) =>
      heading.unit === undefined && units[cell] ? { ...heading, unit: units[cell] } : heading,
    );
    return { ...header, headings };
  }

  #time({ headings, line, separator }: Header): TimeColumn | undefined {
    const found = headings.flatMap((candidate, cell) => {
      const heading = timeHeading(candidate);
      return heading ? [{ ...heading, cell }] : [];
    });
    const plain = found.filter(({ isPlain }) => isPlain);
    const heading =
      plain.find(({ unit }) => microsecondsIn(unit ?? "")) ??
      plain.find(({ name }) => name === "timestamp") ??
      plain[0] ??
      this.#likelyTime(found, separator, line);
    if (!heading) return undefined;
    const { cell, unit, name, text } = heading;
    const microseconds =
      microsecondsIn(unit ?? "ms") ??
      this.log.fail(`column ${quoted(text)} is in no unit of time; expected one of s, ms, us, ns`, line);
    const certainty = unit !== undefined ? "stated" : name === "timestamp" ? "usual" : "guessed";
    return { cell, label: quoted(text), microseconds, certainty };
  }

  /** Of headings that only hint at a time, the first over a cell that can be one. Either way the user is told. */
  #likelyTime<T extends Heading & { cell: number }>(
    found: readonly T[],
    separator: string,
    line: number,
  ): T | undefined {
    const first = found.length > 0 ? this.log.nextLine() : undefined;
    if (first === undefined) return undefined;
    this.log.unread([first]);
    const cells = splitCells(first, separator);
    const isTime = (cell = ""): boolean => isNumber(cell) || !Number.isNaN(parseClock(cell));
    const likely = found.find(({ cell, unit }) => isTime(cells[cell]) && microsecondsIn(unit ?? "ms"));
    const message = likely
      ? `reading column ${quoted(likely.text)} as the time; name it "time" to confirm that`
      : `column ${quoted(found[0]!.text)} cannot be read as the time, so rows follow each other at the configured rate`;
    this.log.warnOnce("time column", message, line);
    return likely;
  }
}

/** Tells a sample from a line of details such as "Rate: 26". */
function isData(line: string, { separator, headings }: Header): boolean {
  const cells = splitCells(line, separator);
  const isFull = cells.length >= filledWidth(headings.map(({ text }) => text));
  return !commentMark.test(line) && cells.some(isNumber) && (isFull || /^\W*\d/.test(line));
}

const usualHeading = ({ id, unit }: Source): string => (unit.symbol ? `${id} [${unit.symbol}]` : id);

function toColumn({ cell, heading, unit }: Match, target: Unit): Column {
  // Both factors lead to a third unit, and their last bits would keep 1000 mg from being exactly 1 g.
  const tidy = (value: number): number => Number(value.toPrecision(15));
  return {
    cell,
    label: quoted(heading.text),
    divisor: tidy(target.factor / unit!.factor),
    offset: tidy((unit!.offset - target.offset) / target.factor),
    whole: false,
  };
}

/** Reads up to and including the header. */
export function readHeader(
  log: LogFile,
  part: PartDescription,
  wanted: readonly Source[],
  withTime: boolean,
): Layout {
  return new HeaderReader(log, part, wanted).read(withTime);
}
