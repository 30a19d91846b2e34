// Turns lines into batches of columns. Plain rows take the fast path, and any other line is read with care.
import { CarefulRows } from "./careful-rows.js";
import { Damage } from "./damage.js";
import type { Layout } from "./layout.js";
import type { LogFile } from "./log-file.js";
import { PlainRows } from "./plain-rows.js";
import { Timeline } from "./timeline.js";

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

interface RowOptions {
  readonly rate?: number;
  readonly allowMissing?: boolean;
  readonly skipBadLines?: boolean;
}

const batchRows = 4096;
const maxFloat32 = 3.4028234663852886e38;

class RowReader {
  readonly columns: Float64Array[];
  readonly timeUs = new Float64Array(batchRows);
  readonly lines = new Float64Array(batchRows);

  #rowsRead = 0;
  /** The current row, by cell. */
  readonly #values: Float64Array;
  readonly #periodUs: number;
  readonly #timeline: Timeline | undefined;
  readonly #plain: PlainRows | undefined;
  readonly #careful: CarefulRows;
  readonly #damage: Damage;

  constructor(
    private readonly log: LogFile,
    private readonly layout: Layout,
    { rate = 0, allowMissing = false, skipBadLines = false }: RowOptions,
  ) {
    const { columns, time, header } = layout;
    this.columns = columns.map(() => new Float64Array(batchRows));
    const cells = [...columns, ...(time?.kind === "count" ? [time] : [])].map(({ cell }) => cell);
    this.#values = new Float64Array(Math.max(0, ...cells) + 1);
    this.#periodUs = rate > 0 ? 1e6 / rate : 1000;
    this.#timeline = time && new Timeline(log, time, header !== undefined);
    this.#plain = PlainRows.for(layout, cells, this.#values);
    this.#careful = new CarefulRows(log, layout, this.#values, this.#timeline, allowMissing);
    this.#damage = new Damage(log, layout, skipBadLines);
  }

  /** Reads from the lines at hand, so that rows from a pipe are not held back. */
  readBatch(): number {
    const { log } = this;
    const { input } = log;
    let length = 0;
    while (length < batchRows && (log.hasReadAhead || input.at < input.bytes.length)) {
      if (!log.hasReadAhead && !input.hasZeros && !input.isUnfinished) length = this.#readPlainRows(length);
      if (length === batchRows || !(log.hasReadAhead || input.at < input.bytes.length)) break;
      const line = log.nextLine()!;
      const outcome = this.#careful.read(line);
      if (outcome === true) this.#store(length++, line.number);
      else if (outcome) this.#damage.handle(line, outcome, this.#rowsRead);
    }
    return length;
  }

  #readPlainRows(length: number): number {
    const { input } = this.log;
    const plain = this.#plain;
    if (!plain) return length;
    plain.mark = this.#careful.mark?.charCodeAt(0) ?? -1;
    const end = input.bytes.length;
    while (length < batchRows && input.at < end && plain.read(input)) this.#store(length++, input.linesRead);
    return length;
  }

  #store(row: number, line: number): void {
    const { columns, time } = this.layout;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index]!;
      const value = this.#values[column.cell]! / column.divisor + column.offset;
      if (column.whole ? !Number.isSafeInteger(value) : Math.abs(value) > maxFloat32) {
        const limit = column.whole ? "not a whole number below 2^53" : "too large for a 32-bit float";
        this.log.fail(line, `column ${column.label} holds ${value}, which is ${limit}`);
      }
      this.columns[index]![row] = value;
    }
    if (!time) this.timeUs[row] = Math.round(this.#rowsRead * this.#periodUs);
    else {
      const timeUs =
        time.kind === "count"
          ? Math.round(this.#values[time.cell]! * time.microseconds)
          : this.#careful.clockUs;
      this.timeUs[row] = this.#timeline!.accept(timeUs, line);
    }
    this.lines[row] = line;
    this.#rowsRead++;
  }

  finish(): void {
    this.#damage.finish(this.#rowsRead);
    if (this.#rowsRead === 0) this.log.warnOnce("empty", 0, "this log has no rows of data");
  }
}

/** The rows from here to the end. Without a time column they are `1 / rate` apart, or else 1 ms. */
export function* readRows(log: LogFile, layout: Layout, options: RowOptions): Generator<LogBatch, void> {
  const reader = new RowReader(log, layout, options);
  const { columns, timeUs, lines } = reader;
  while (log.hasReadAhead || log.input.fill()) {
    const length = reader.readBatch();
    if (length > 0) yield { length, columns, timeUs, lines };
  }
  reader.finish();
}
