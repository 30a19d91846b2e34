// Finds a log's header under its titles and comments, or the first line of data where there is no header.
import { blanks, commentMark, filledWidth, isNumber, saysNoValue, separators, splitCells } from "./cells.js";
import { parseClock } from "./clock.js";
import type { Heading } from "./headings.js";
import type { LineFormat } from "./layout.js";
import { namedValueFormat, tableFormat } from "./line-formats.js";
import type { Line, LogFile } from "./log-file.js";
import type { Matcher } from "./matching.js";
import { namedValues, splitStamp } from "./serial.js";
import { timeHeading } from "./time-headings.js";

const maxLinesBeforeHeader = 1000;
const maxTextBeforeHeader = 2 ** 17;

export interface Header {
  readonly line: number;
  /** Their texts are empty if the log has no header. */
  readonly headings: readonly Heading[];
  readonly format: LineFormat;
  /** Whether the headings name any source. */
  readonly namesSources: boolean;
  /** Every line before the data, without a serial monitor's stamp. */
  readonly preamble: readonly string[];
}

/** One way to read a line as the header. Positions are among the lines that have been read. */
interface Reading {
  readonly position: number;
  readonly dataStart: number;
  /** Absent for a line of names and values, which is data itself. */
  readonly separator: string | undefined;
  readonly headings: readonly Heading[];
  readonly score: number;
}

export function headerCells(line: string, separator: string): string[] {
  const text = line.replace(commentMark, "");
  if (separator !== blanks) return splitCells(text, separator);
  // Between blanks, an axis or a unit in brackets belongs to the name before it.
  const joined = text
    .replace(/\b((?:acc|gyr|mag)[a-z]*) ([xyz])\b/gi, "$1_$2")
    .replace(/\s+([[(]?)/g, (_, bracket: string) => bracket || " ");
  return splitCells(joined, blanks);
}

const widthOf = ({ headings }: Reading): number => filledWidth(headings.map(({ text }) => text));
const isValue = (cell: string): boolean =>
  isNumber(cell) || saysNoValue(cell) || parseClock(cell) !== undefined;
/** A line of dashes, which underlines a header or says that its columns have no units. */
const isRule = (text = ""): boolean => /^[-=+:\s,;|"[\]()]+$/.test(text);

/** Read whole, `time,level` would head one column of numbers with a decimal comma, so a column of time decides. */
const namesTime = ({ headings }: Reading): boolean =>
  headings.some((heading) => timeHeading(heading)?.evidence === "name");

class HeaderSearch {
  readonly #lines: Line[] = [];
  /** The lines' texts without their stamps. */
  readonly #texts: string[] = [];
  /** The readings of the best line so far. They differ in their separators. */
  #best: Reading[] = [];

  constructor(
    private readonly log: LogFile,
    private readonly matcher: Matcher,
  ) {}

  /** The line that names the most of the wanted sources; of equals, the last before the data. */
  run(): Header | undefined {
    const { log } = this;
    let room = maxTextBeforeHeader;
    for (let line; this.#lines.length <= maxLinesBeforeHeader && (line = log.nextLine());) {
      const position = this.#lines.push(line) - 1;
      this.#texts.push(splitStamp(line.text).text);
      if ((room -= line.text.length) < 0 || this.#best.some((reading) => this.#confirms(reading, position)))
        break;
      if (/\p{L}/u.test(this.#texts[position]!.replace(/(?<=\d)e/gi, ""))) this.#consider(position);
    }
    if (!this.#texts.some((text) => text.trim())) log.fail(0, "this file is empty");
    const reading =
      this.#best.find((candidate) => this.#fitsData(candidate)) ?? this.#best[0] ?? this.#aboveData();
    if (reading?.score) return this.#headerOf(reading);
    if (this.#texts.slice(0, 5).some((text) => text.includes("\0")))
      log.fail(0, "this file is not text in UTF-8 or UTF-16; save it as CSV");
    return reading && this.#headerOf(reading);
  }

  #consider(position: number): void {
    const readings = this.#readingsOf(position).sort(
      (a, b) => b.score - a.score || Number(namesTime(b)) - Number(namesTime(a)),
    );
    const [top, best] = [readings[0]?.score ?? 0, this.#best[0]?.score ?? 0];
    const namesAsMany = (a: number, b: number): boolean =>
      a === b || (a >= 1 && Math.floor(a) === Math.floor(b));
    const isAside = commentMark.test(this.#texts[position]!) && readings[0]?.position === position;
    const isRepeated = this.#best.some((reading) => this.#isData(reading, position));
    if (top > best || (top > 0 && namesAsMany(top, best) && !isAside && !isRepeated))
      this.#best = readings.filter(({ score }) => namesAsMany(score, top));
  }

  #readingsOf(position: number): Reading[] {
    const { matcher } = this;
    const text = this.#texts[position]!;
    const scored = (reading: Omit<Reading, "score">): Reading => ({
      ...reading,
      score: matcher.score(reading.headings),
    });
    const names = commentMark.test(text) ? [] : this.#namesIn(position);
    const withValues = scored({
      position,
      dataStart: position,
      separator: undefined,
      headings: matcher.parse(names),
    });
    if (withValues.score > 0) return [withValues];
    return separators.flatMap((separator) => {
      const cells = headerCells(text, separator);
      const own = { position, dataStart: position + 1, separator, headings: matcher.parse(cells) };
      return [...this.#withUnitsRow(position, cells, separator), own].map(scored);
    });
  }

  #namesIn(position: number): string[] {
    return namedValues(this.#texts[position]!, this.matcher.isUnit).map(({ heading }) => heading);
  }

  /** If this line is a row of units, the two lines above it with those units. Either could hold the names. */
  #withUnitsRow(position: number, cells: readonly string[], separator: string): Omit<Reading, "score">[] {
    const { matcher } = this;
    const units = cells.map((cell) => cell.replace(/^[[(](.*)[\])]$|^-+$/, "$1"));
    if (cells.some(isNumber) || !units.some(matcher.isUnit)) return [];
    if (matcher.score(matcher.parse(units.filter((unit) => !matcher.isUnit(unit)))) > 0) return [];
    const above = this.#texts
      .slice(0, position)
      .flatMap((text, index) => (/[\p{L}\p{N}]/u.test(text) ? [index] : []));
    return above
      .slice(-2)
      .reverse()
      .map((index) => {
        const headings = matcher
          .parse(headerCells(this.#texts[index]!, separator))
          .map((heading, cell) =>
            heading.unit === undefined && units[cell] ? { ...heading, unit: units[cell] } : heading,
          );
        return { position: index, dataStart: position + 1, separator, headings };
      });
  }

  /** Whether the search can stop, as this line is data under a header that has all that is wanted. */
  #confirms(reading: Reading, position: number): boolean {
    return reading.score >= this.matcher.wanted.length && this.#isData(reading, position);
  }

  /** Tells a sample from a line of details such as "Rate: 26". */
  #isData(reading: Reading, position: number): boolean {
    const text = this.#texts[position]!;
    if (commentMark.test(text)) return false;
    if (reading.separator === undefined)
      return (
        this.#namesIn(position).join("\n") === reading.headings.map((heading) => heading.text).join("\n")
      );
    const cells = splitCells(text, reading.separator);
    const isFull = cells.length >= widthOf(reading);
    // With the wrong separator a header is one cell, and nearly any line would be as long.
    return cells.some(isValue) && (/^\W*\d/.test(text) || (isFull && reading.separator !== blanks));
  }

  /** Whether one of the last lines that were read has as many cells as the header. */
  #fitsData(reading: Reading): boolean {
    const { separator, dataStart } = reading;
    if (separator === undefined) return true;
    return this.#texts
      .slice(dataStart)
      .slice(-3)
      .some((text) => {
        const cells = splitCells(text, separator);
        return (
          cells.length >= widthOf(reading) && filledWidth(cells) <= widthOf(reading) && cells.some(isValue)
        );
      });
  }

  /** Where no line names a source: the first line of data, with the line above it as its header if that fits. */
  #aboveData(): Reading | undefined {
    const filled = this.#texts.flatMap((text, position) => (/[\p{L}\p{N}]/u.test(text) ? [position] : []));
    for (const [index, position] of filled.entries()) {
      const [text, next] = [position, filled[index + 1] ?? position].map((at) => this.#texts[at]!) as [
        string,
        string,
      ];
      if (commentMark.test(text) || text.length > maxTextBeforeHeader) continue;
      const headings = this.matcher.parse(this.#namesIn(position));
      const named = { position, dataStart: position, separator: undefined, headings, score: 0 };
      if (headings.length > 0 && this.#isData(named, filled[index + 1] ?? position)) return named;
      const separator = separators.find((candidate) => text.trim().includes(candidate)) ?? ",";
      const cells = splitCells(text, separator);
      const width = filledWidth(cells);
      if (
        cells.filter(isValue).length * 2 <= width - 1 ||
        splitCells(next, separator).length !== cells.length
      )
        continue;
      const above = filled[index - 1];
      const names = above === undefined ? [] : headerCells(this.#texts[above]!, separator);
      const hasHeader = filledWidth(names) === width && !names.some(isValue);
      const texts = hasHeader ? names : cells.slice(0, width).map(() => "");
      return {
        position: hasHeader ? above! : position,
        dataStart: position,
        separator,
        headings: this.matcher.parse(texts),
        score: 0,
      };
    }
    return undefined;
  }

  #headerOf(reading: Reading): Header {
    const { position, separator, headings, score } = reading;
    // Some loggers put a further row of words under the header, such as "Avg" for each column.
    const isWords = (text = ""): boolean => {
      const cells = separator === undefined || separator === blanks ? [] : splitCells(text, separator);
      return (
        reading.dataStart > position + 1 &&
        cells.length > 1 &&
        cells.length >= widthOf(reading) &&
        !/\d/.test(text) &&
        !cells.some(isValue)
      );
    };
    const under = this.#texts[reading.dataStart];
    const dataStart = reading.dataStart + Number(isWords(under) || isRule(under));
    const data = this.#lines.slice(dataStart);
    this.log.putBack(data);
    const line = this.#lines[position]!.number;
    const isStamped = data.some(({ text }) => splitStamp(text).stamp !== undefined);
    const format =
      separator === undefined
        ? namedValueFormat(
            headings.map(({ text }) => text),
            this.matcher.isUnit,
          )
        : this.#tableFormat(reading, separator, isStamped);
    return { line, headings, format, namesSources: score > 0, preamble: this.#texts.slice(0, dataStart) };
  }

  #tableFormat(reading: Reading, separator: string, isStamped: boolean): LineFormat {
    const { headings, position } = reading;
    // Some loggers break their header off in the middle of a unit, and run on into the first sample.
    const broken = headings.findIndex(
      ({ text }, cell) => text.lastIndexOf("[") > text.lastIndexOf("]") && isNumber(headings[cell + 1]?.text),
    );
    if (broken < 0) {
      const width = widthOf(reading) || headings.length;
      return tableFormat(separator, width, width, isStamped);
    }
    this.log.warnOnce(
      "header",
      this.#lines[position]!.number,
      "the header runs into a sample on the same line, so that sample is skipped",
    );
    return tableFormat(separator, broken, Infinity, isStamped);
  }
}

/** Reads up to the first line of data. Gives nothing if there is neither a header nor anything like a table. */
export function findHeader(log: LogFile, matcher: Matcher): Header | undefined {
  return new HeaderSearch(log, matcher).run();
}
