// Turns lines into columns of numbers. Plain rows take a fast path; any other row is read with care.
import { blanks, commentMark, filledWidth, parseClock, parseDecimal, splitCells } from "./cells.js";
import { quoted } from "./log-error.js";
import type { LogFile } from "./log-file.js";

/** Some rows of a log. The arrays are longer than `length`, and the next batch overwrites them. */
export interface LogBatch {
  readonly length: number;
  /** One for each source or type that was asked for, in that order. */
  readonly columns: readonly Float64Array[];
  /** Whole microseconds. */
  readonly timeUs: Float64Array;
  /** Each row's line in the file. */
  readonly lines: Float64Array;
}

export interface Column {
  readonly cell: number;
  /** How messages name it. */
  readonly label: string;
  /** Dividing by 1000 gives the nearest double, where multiplying by 0.001 may not. */
  readonly divisor: number;
  readonly offset: number;
  readonly whole: boolean;
}

export interface TimeColumn {
  readonly cell: number;
  readonly label: string;
  /** The length of its unit, and how we know. */
  readonly microseconds: number;
  readonly certainty: "stated" | "usual" | "guessed";
}

export interface Layout {
  readonly separator: string;
  readonly columns: readonly Column[];
  readonly time: TimeColumn | undefined;
  readonly minCells: number;
  readonly maxCells: number;
  /** The cells of all the part's sources. A row that fills only others belongs to another sensor. */
  readonly ownCells: readonly number[];
}

const batchRows = 4096;
const maxFloat32 = 3.4028234663852886e38;
const powersOfTen = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const tab = 9,
  newline = 10,
  space = 32,
  quote = 34,
  hash = 35,
  plus = 43,
  minus = 45,
  slash = 47,
  zero = 48,
  lowerE = 101;

class RowReader {
  readonly columns: Float64Array[];
  readonly timeUs = new Float64Array(batchRows);
  readonly lines = new Float64Array(batchRows);
  rowsRead = 0;

  /** The current row, by cell. */
  readonly #values: Float64Array;
  readonly #isWanted: Uint8Array;
  /** The decimal mark that the file has used so far. */
  #mark = -1;
  #lastTime = 0;
  #clockTime = NaN;

  constructor(
    private readonly log: LogFile,
    private readonly layout: Layout,
    private readonly periodUs: number,
  ) {
    this.columns = layout.columns.map(() => new Float64Array(batchRows));
    const cells = [...layout.columns, ...(layout.time ? [layout.time] : [])].map(({ cell }) => cell);
    this.#values = new Float64Array(Math.max(0, ...cells) + 1);
    this.#isWanted = new Uint8Array(this.#values.length);
    for (const cell of cells) this.#isWanted[cell] = 1;
  }

  /** Reads from the bytes at hand, so that rows from a pipe are not held back. */
  readBatch(): number {
    const { log } = this;
    const tryFast = Buffer.byteLength(this.layout.separator) === 1;
    let length = 0;
    while (length < batchRows && log.at < log.bytes.length) {
      if ((tryFast && this.#scanPlainRow()) || this.#readRow(log.nextLine()!)) this.#store(length++);
    }
    return length;
  }

  /** Reads a row of unquoted numbers. For anything else it returns false, having taken nothing. */
  #scanPlainRow(): boolean {
    const { log, layout } = this;
    const { bytes } = log;
    const isWanted = this.#isWanted;
    const mark = this.#mark;
    const separator = layout.separator.charCodeAt(0);
    const padding = separator === space ? -1 : space;
    let at = log.at;
    let code = bytes[at]!;
    let cell = 0;
    for (; code !== newline; cell++) {
      while (code === space) code = bytes[++at]!;
      if (code === newline) break;
      if (cell >= layout.maxCells || code === hash || code === slash) return false;
      if (cell < isWanted.length && isWanted[cell]) {
        const start = at;
        const sign = code === minus ? -1 : 1;
        if (code === minus || code === plus) code = bytes[++at]!;
        let digits = 0;
        let point = -1;
        let value = 0;
        for (; ; code = bytes[++at]!) {
          if (code >= zero && code <= zero + 9) {
            value = value * 10 + (code - zero);
            digits++;
          } else if (code === mark && point < 0) point = digits;
          else break;
        }
        if (digits === 0) return false;
        if ((code | 32) === lowerE && cell !== layout.time?.cell) {
          do code = bytes[++at]!;
          while ((code >= zero && code <= zero + 9) || code === minus || code === plus);
          digits = Infinity;
        }
        // Up to 15 digits, one division gives the nearest double.
        value =
          digits > 15
            ? Number(bytes.toString("latin1", start, at))
            : (sign * value) / powersOfTen[point < 0 ? 0 : digits - point]!;
        if (Number.isNaN(value)) return false;
        this.#values[cell] = value;
        while (code === padding) code = bytes[++at]!;
        if (code !== separator && code !== newline) return false;
      } else {
        for (; code !== separator && code !== newline; code = bytes[++at]!) {
          if (code === quote || (separator === space && (code === tab || code > 127))) return false;
        }
      }
      if (code === separator) code = bytes[++at]!;
    }
    if (cell < layout.minCells || !(layout.columns.length > 0 || layout.time)) return false;
    log.at = at + 1;
    log.line++;
    return true;
  }

  /** Returns false for a line that holds no sample. */
  #readRow(line: string): boolean {
    const { log, layout } = this;
    const cells = splitCells(line, layout.separator);
    const filled = filledWidth(cells);
    if (filled === 0 || commentMark.test(line)) return false;
    if (cells.length < layout.minCells || filled > layout.maxCells) {
      const isShort = cells.length < layout.minCells;
      const between = layout.separator === blanks ? "blanks" : JSON.stringify(layout.separator);
      const hint =
        !isShort && layout.separator === "," ? "; with decimal commas, separate cells by semicolons" : "";
      log.fail(
        `expected ${isShort ? layout.minCells : layout.maxCells} cells separated by ${between}, but ${quoted(line.trim())} has ${isShort ? cells.length : filled}${hint}`,
      );
    }
    const isForeign =
      layout.ownCells.length > 0 &&
      layout.ownCells.every((cell) => !cells[cell]) &&
      cells.some((text, cell) => cell !== layout.time?.cell && !Number.isNaN(parseDecimal(text)));
    if (isForeign) {
      log.warnOnce("foreign", "skipping rows like this one, which hold values of other sensors only");
      return false;
    }
    for (const column of layout.columns)
      this.#values[column.cell] = this.#number(cells[column.cell]!, column.label);
    if (layout.time) this.#readTime(cells[layout.time.cell]!, layout.time);
    return true;
  }

  #number(text: string, label: string): number {
    const { log } = this;
    const value = parseDecimal(text);
    if (Number.isNaN(value))
      log.fail(`column ${label} ${text ? `holds ${quoted(text)}, which is not a number` : "is empty"}`);
    const mark = /[.,]/.exec(text)?.[0];
    if (mark === "," && this.layout.separator === ",") {
      if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)) {
        log.fail(
          `the comma in ${quoted(text)} could mark decimals or thousands; write it with a point, or with neither`,
        );
      }
    } else if (mark && this.#mark < 0) this.#mark = mark.charCodeAt(0);
    else if (mark && this.#mark !== mark.charCodeAt(0)) {
      log.warnOnce(
        "marks",
        `this file has both decimal points and commas; reading ${quoted(text)} as ${value}`,
      );
    }
    return value;
  }

  #readTime(text: string, { cell, label, microseconds }: TimeColumn): void {
    this.#clockTime = parseClock(text);
    if (!Number.isNaN(this.#clockTime)) return;
    const value = (this.#values[cell] = this.#number(text, label));
    const [, decimals, exponent] = /^\+?\d(?:[.,](\d+))?e\+?(\d+)$/i.exec(text) ?? [];
    if (10 ** (Number(exponent) - (decimals?.length ?? 0)) * microseconds > 1e6) {
      this.log.warnOnce(
        "flattened",
        `the timestamp ${quoted(text)} has lost its last digits, as happens in a spreadsheet; reading it as ${value}`,
      );
    }
  }

  #store(row: number): void {
    const { log, layout } = this;
    for (let index = 0; index < layout.columns.length; index++) {
      const column = layout.columns[index]!;
      const value = this.#values[column.cell]! / column.divisor + column.offset;
      if (column.whole ? !Number.isSafeInteger(value) : Math.abs(value) > maxFloat32) {
        const limit = column.whole ? "not a whole number below 2^53" : "too large for a 32-bit float";
        log.fail(`column ${column.label} holds ${value}, which is ${limit}`);
      }
      this.columns[index]![row] = value;
    }
    this.timeUs[row] = layout.time ? this.#time(layout.time) : Math.round(this.rowsRead * this.periodUs);
    this.lines[row] = log.line;
    this.rowsRead++;
  }

  #time({ cell, label, microseconds, certainty }: TimeColumn): number {
    const { log } = this;
    const value = this.#values[cell]!;
    const isClock = !Number.isNaN(this.#clockTime);
    const time = isClock ? this.#clockTime : Math.round(value * microseconds);
    this.#clockTime = NaN;
    if (time < 0) log.fail(`column ${label} holds a negative time`);
    if (time > Number.MAX_SAFE_INTEGER) {
      const hint =
        certainty === "stated"
          ? ""
          : " in milliseconds; a log that is read by its header can name another unit, as in time[us]";
      log.fail(`column ${label} holds ${value}, which is too large for a time${hint}`);
    }
    if (this.rowsRead === 0 && !isClock && certainty !== "stated") {
      const looksLikeSeconds = value >= 1e9 && value < 4e9;
      if (looksLikeSeconds || certainty === "guessed") {
        const doubt = looksLikeSeconds ? "looks like seconds since 1970" : "has no unit";
        log.warnOnce("time unit", `column ${label} ${doubt}; reading it as milliseconds`);
      }
    }
    if (time < this.#lastTime) {
      log.warnOnce(
        "backwards",
        `time runs backwards here, by ${(this.#lastTime - time) / 1000} ms; rows keep their order`,
      );
    }
    return (this.#lastTime = time);
  }
}

/** The rows from here to the end. Without a time column they are `1 / rate` apart, or else 1 ms. */
export function* readRows(log: LogFile, layout: Layout, rate = 0): Generator<LogBatch, void> {
  const reader = new RowReader(log, layout, rate > 0 ? 1e6 / rate : 1000);
  const { columns, timeUs, lines } = reader;
  while (log.fill()) {
    const length = reader.readBatch();
    if (length > 0) yield { length, columns, timeUs, lines };
  }
  if (reader.rowsRead === 0) log.warnOnce("empty", "this log has no rows of data", 0);
}
