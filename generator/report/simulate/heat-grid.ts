const maxColumns = 1024;
const maxRows = 256;

/** Of two values, the one further from zero. NaN stands for no value. */
const stronger = (kept: number, value: number): number =>
  Math.abs(kept) >= Math.abs(value) || Number.isNaN(value) ? kept : value;

export interface Column {
  /** The time of the last array in it. */
  timeUs: number;
  cells: Float32Array;
}

/**
 * A series of arrays in bounded memory, as a column for each. When that is full, or an array is too long,
 * neighbours share a cell. The cell keeps the value furthest from zero, so no peak is lost.
 */
export class HeatGrid {
  #columns: Column[] = [];
  #arraysInColumn = 1;
  #arraysInLast = 0;
  /** How many items of an array share a cell. */
  itemsInCell = 1;
  /** The length of the longest array. */
  length = 0;

  get isReduced(): boolean {
    return this.#arraysInColumn > 1 || this.itemsInCell > 1;
  }

  get rows(): number {
    return Math.ceil(this.length / this.itemsInCell);
  }

  add(timeUs: number, values: readonly number[]): void {
    this.length = Math.max(this.length, values.length);
    // One more than a power of two still fits, since that is the length of a spectrum.
    while (this.rows > maxRows + 1) this.#halveRows();
    if (this.#arraysInLast === 0) {
      if (this.#columns.length === maxColumns) this.#halveColumns();
      this.#columns.push({ timeUs, cells: new Float32Array(maxRows + 1).fill(NaN) });
    }
    const column = this.#columns.at(-1)!;
    column.timeUs = timeUs;
    values.forEach((value, item) => {
      const row = Math.floor(item / this.itemsInCell);
      if (Number.isFinite(Math.fround(value))) column.cells[row] = stronger(column.cells[row]!, value);
    });
    this.#arraysInLast = (this.#arraysInLast + 1) % this.#arraysInColumn;
  }

  /** The columns, with at most `limit` cells in all. Nothing can be added afterwards. */
  finish(limit: number): readonly Column[] {
    while (this.#columns.length > Math.max(1, limit / this.rows)) this.#halveColumns();
    return this.#columns.map(({ timeUs, cells }) => ({ timeUs, cells: cells.subarray(0, this.rows) }));
  }

  #halveColumns(): void {
    this.#arraysInColumn *= 2;
    this.#columns = this.#columns.flatMap((column, at, all) => {
      if (at % 2 === 1) return [];
      const { timeUs, cells } = all[at + 1] ?? column;
      return { timeUs, cells: column.cells.map((kept, row) => stronger(kept, cells[row]!)) };
    });
  }

  #halveRows(): void {
    this.itemsInCell *= 2;
    for (const column of this.#columns)
      column.cells = column.cells.map((_, row, cells) =>
        stronger(cells[2 * row] ?? NaN, cells[2 * row + 1] ?? NaN),
      );
  }
}
