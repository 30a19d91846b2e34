import type { RowOrder, Run } from "./row-order.js";

/**
 * Sorts at every node, and leaves equal values in the order in which scikit-learn's introsort leaves them.
 * Fractional weights need that: their sums depend on the order, and the sums' last bits settle ties.
 */
export class Resorted implements RowOrder, Run {
  readonly rows: Int32Array;
  readonly values: Float32Array;

  constructor(
    private readonly columns: readonly Float32Array[],
    weights: Float64Array,
  ) {
    this.rows = Int32Array.from(weights.keys()).filter((row) => weights[row]! > 0);
    this.values = new Float32Array(this.rows.length);
  }

  sortedBy(feature: number, start: number, end: number): Run {
    const column = this.columns[feature]!;
    for (let at = start; at < end; at++) this.values[at] = column[this.rows[at]!]!;
    this.#quicksort(start, end, 2 * Math.trunc(Math.log(end - start) / Math.LN2));
    return this;
  }

  divide(feature: number, threshold: number, start: number, end: number): void {
    const column = this.columns[feature]!;
    while (start < end) {
      if (column[this.rows[start]!]! <= threshold) start++;
      else this.#swap(start, --end);
    }
  }

  #swap(a: number, b: number): void {
    const { rows, values } = this;
    const row = rows[a]!;
    const value = values[a]!;
    rows[a] = rows[b]!;
    values[a] = values[b]!;
    rows[b] = row;
    values[b] = value;
  }

  #quicksort(start: number, end: number, levelsLeft: number): void {
    if (end - start < 2) return;
    if (levelsLeft === 0) {
      this.#heapsort(start, end - start);
      return;
    }
    const { rows, values } = this;
    const first = values[start]!;
    const last = values[end - 1]!;
    const pivot = Math.max(
      Math.min(first, last),
      Math.min(Math.max(first, last), values[(start + end) >> 1]!),
    );
    let below = start;
    let above = end;
    for (let at = start; at < above;) {
      const row = rows[at]!;
      const value = values[at]!;
      // Arithmetic in place of branches, which the processor could not predict.
      const isBelow = +(value < pivot);
      const isAbove = +(value > pivot);
      above -= isAbove;
      const other = at + isBelow * (below - at) + isAbove * (above - at);
      rows[at] = rows[other]!;
      values[at] = values[other]!;
      rows[other] = row;
      values[other] = value;
      below += isBelow;
      at += 1 - isAbove;
    }
    this.#quicksort(start, below, levelsLeft - 1);
    this.#quicksort(above, end, levelsLeft - 1);
  }

  #heapsort(start: number, size: number): void {
    for (let root = (size >> 1) - 1; root >= 0; root--) this.#sink(start, root, size);
    while (--size > 0) {
      this.#swap(start, start + size);
      this.#sink(start, 0, size);
    }
  }

  #sink(start: number, root: number, size: number): void {
    const { values } = this;
    for (let child = 2 * root + 1; child < size; root = child, child = 2 * root + 1) {
      if (child + 1 < size && values[start + child]! < values[start + child + 1]!) child++;
      if (values[start + root]! >= values[start + child]!) return;
      this.#swap(start + root, start + child);
    }
  }
}
