/** Rows and one feature's value in each, side by side. */
export interface Run {
  readonly rows: Int32Array;
  readonly values: Float32Array;
}

/** Arranges the rows so that each node of a growing tree owns the places from its `start` to its `end`. */
export interface RowOrder {
  readonly rows: Int32Array;
  /** A run in which this node's places rise by the feature's value. It lasts until the next call. */
  sortedBy(feature: number, start: number, end: number): Run;
  /** Moves the rows whose feature is at most the threshold to the front of the node. */
  divide(feature: number, threshold: number, start: number, end: number): void;
}

/** All rows by rising value: a radix sort on the floats' bits. */
export function rank(column: Float32Array): Int32Array {
  const size = column.length;
  const bits = new Int32Array(column.buffer, column.byteOffset, size);
  const keys = new Int32Array(size);
  let [rows, spare] = [new Int32Array(size), new Int32Array(size)];
  for (let row = 0; row < size; row++) {
    keys[row] = bits[row]! ^ ((bits[row]! >> 31) | 0x80000000);
    rows[row] = row;
  }
  for (let shift = 0; shift < 32; shift += 11) {
    const starts = new Int32Array(2049);
    for (let row = 0; row < size; row++) starts[((keys[row]! >>> shift) & 2047) + 1]!++;
    for (let digit = 1; digit < 2048; digit++) starts[digit]! += starts[digit - 1]!;
    for (let at = 0; at < size; at++) spare[starts[(keys[rows[at]!]! >>> shift) & 2047]!++] = rows[at]!;
    [rows, spare] = [spare, rows];
  }
  return rows;
}

/** Keeps the rows sorted by every feature at once, so that no node has to sort. */
export class Presorted implements RowOrder {
  readonly rows: Int32Array;
  readonly #runs: readonly Run[];
  readonly #spare: Run;
  readonly #goesLow: Uint8Array;

  /** `ranks` holds `rank` of each column. Rows that weigh nothing are left out. */
  constructor(columns: readonly Float32Array[], ranks: readonly Int32Array[], weights: Float64Array) {
    const size = weights.reduce((count, weight) => count + (weight > 0 ? 1 : 0), 0);
    const emptyRun = (): Run => ({ rows: new Int32Array(size), values: new Float32Array(size) });
    this.#runs = columns.map((column, feature) => {
      const run = emptyRun();
      const ranked = ranks[feature]!;
      for (let from = 0, to = 0; to < size; from++) {
        const row = ranked[from]!;
        run.rows[to] = row;
        run.values[to] = column[row]!;
        if (weights[row]! > 0) to++;
      }
      return run;
    });
    this.rows = this.#runs[0]!.rows;
    this.#spare = emptyRun();
    this.#goesLow = new Uint8Array(weights.length);
  }

  sortedBy(feature: number): Run {
    return this.#runs[feature]!;
  }

  divide(feature: number, threshold: number, start: number, end: number): void {
    const chosen = this.#runs[feature]!;
    for (let at = start; at < end; at++)
      this.#goesLow[chosen.rows[at]!] = chosen.values[at]! <= threshold ? 1 : 0;
    for (const run of this.#runs) if (run !== chosen) this.#divideRun(run, start, end);
  }

  #divideRun({ rows, values }: Run, start: number, end: number): void {
    const { rows: highRows, values: highValues } = this.#spare;
    const goesLow = this.#goesLow;
    let low = start;
    let high = 0;
    for (let at = start; at < end; at++) {
      // Writing to both sides avoids a branch that the processor could not predict.
      const row = rows[at]!;
      const isLow = goesLow[row]!;
      highValues[high] = values[low] = values[at]!;
      highRows[high] = rows[low] = row;
      low += isLow;
      high += 1 - isLow;
    }
    for (let at = 0; at < high; at++) {
      rows[low + at] = highRows[at]!;
      values[low + at] = highValues[at]!;
    }
  }
}
