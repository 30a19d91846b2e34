// The fast path. Nearly every row of a long log is bare numbers, and those are read from the bytes as they are.
import type { Layout } from "./layout.js";
import type { LogBytes } from "./log-bytes.js";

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

export class PlainRows {
  /** The code of the decimal mark that the file has used so far. Until that is known, only whole numbers are plain. */
  mark = -1;

  readonly #isWanted: Uint8Array;
  readonly #separator: number;
  readonly #minCells: number;
  readonly #maxCells: number;
  readonly #timeCell: number;

  /** Each row's numbers go into `values`, by cell. */
  private constructor(
    { format, time }: Layout,
    cells: readonly number[],
    private readonly values: Float64Array,
  ) {
    this.#isWanted = new Uint8Array(values.length);
    for (const cell of cells) this.#isWanted[cell] = 1;
    this.#separator = format.separator!.charCodeAt(0);
    this.#minCells = format.minCells;
    this.#maxCells = format.maxCells;
    this.#timeCell = time?.cell ?? -1;
  }

  /** Nothing for a layout that has no plain rows. `cells` are those that hold wanted numbers. */
  static for(layout: Layout, cells: readonly number[], values: Float64Array): PlainRows | undefined {
    const { format, time } = layout;
    const isPlain =
      Buffer.byteLength(format.separator ?? "") === 1 && time?.kind !== "clock" && cells.length > 0;
    return isPlain ? new PlainRows(layout, cells, values) : undefined;
  }

  /** Reads a row of unquoted numbers. For anything else it returns false, having taken nothing. */
  read(input: LogBytes): boolean {
    const { bytes } = input;
    const { mark, values } = this;
    const isWanted = this.#isWanted;
    const separator = this.#separator;
    const maxCells = this.#maxCells;
    const timeCell = this.#timeCell;
    const padding = separator === space ? -1 : space;
    let at = input.at;
    let code = bytes[at]!;
    let cell = 0;
    for (; code !== newline; cell++) {
      while (code === space) code = bytes[++at]!;
      if (code === newline) break;
      if (cell >= maxCells || code === hash || code === slash) return false;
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
        if ((code | 32) === lowerE && cell !== timeCell) {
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
        values[cell] = value;
        while (code === padding) code = bytes[++at]!;
        if (code !== separator && code !== newline) return false;
      } else {
        for (; code !== separator && code !== newline; code = bytes[++at]!) {
          if (code === quote || (separator === space && (code === tab || code > 127))) return false;
        }
      }
      if (code === separator) code = bytes[++at]!;
    }
    if (cell < this.#minCells) return false;
    input.at = at + 1;
    input.linesRead++;
    return true;
  }
}
