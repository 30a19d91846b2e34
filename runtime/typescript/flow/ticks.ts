// Puts the rows of several sensors in the order in which they run.
import type { Table } from "./node.js";

/** Some rows of one sensor. The arrays may be longer than `length`, and the next batch may overwrite them. */
export interface Rows {
  readonly length: number;
  /** One for each source that the application uses, in the part's order. */
  readonly columns: readonly Float64Array[];
  readonly timeUs: Float64Array;
  /** Each row's line in its file, or its number in its table. */
  readonly lines: Float64Array;
}

/** A run of ticks. Each takes the next row of one sensor. */
export interface Ticks {
  /** Each tick's sensor. */
  readonly sensors: Uint8Array;
  /** Each sensor's rows, and the first of them that these ticks take. */
  readonly rows: readonly Rows[];
  readonly starts: readonly number[];
}

const maxTicks = 4096;

export function emptyRows(columns: number, capacity = 0): Rows {
  const column = (): Float64Array => new Float64Array(capacity);
  return {
    length: capacity,
    columns: Array.from({ length: columns }, column),
    timeUs: column(),
    lines: column(),
  };
}

/** Orders rows by time, ties by sensor. One sensor's rows keep their order. Each result is overwritten by the next. */
export function* interleave(feeds: readonly Iterable<Rows>[]): Generator<Ticks, void> {
  const iterators = feeds.map((feed) => feed[Symbol.iterator]());
  const rows = feeds.map(() => emptyRows(0));
  const next = feeds.map(() => 0);
  const sensors = new Uint8Array(maxTicks);
  let open = feeds.map((_, sensor) => sensor);

  const refill = (sensor: number): boolean => {
    while (next[sensor] === rows[sensor]!.length) {
      const result = iterators[sensor]!.next();
      if (result.done) return false;
      rows[sensor] = result.value;
      next[sensor] = 0;
    }
    return true;
  };

  /** Takes rows until some sensor's batch runs out, since its next row could be the earliest. */
  const take = (): number => {
    const first = open[0]!;
    if (open.length === 1) {
      const count = Math.min(maxTicks, rows[first]!.length - next[first]!);
      sensors.fill(first, 0, count);
      next[first]! += count;
      return count;
    }
    for (let count = 1; ; count++) {
      let earliest = first;
      let time = rows[first]!.timeUs[next[first]!]!;
      for (let index = 1; index < open.length; index++) {
        const sensor = open[index]!;
        const other = rows[sensor]!.timeUs[next[sensor]!]!;
        if (other < time) {
          earliest = sensor;
          time = other;
        }
      }
      sensors[count - 1] = earliest;
      if (++next[earliest]! === rows[earliest]!.length || count === maxTicks) return count;
    }
  };

  try {
    while ((open = open.filter(refill)).length > 0) {
      const starts = [...next];
      yield { sensors: sensors.subarray(0, take()), rows, starts };
    }
  } finally {
    for (const iterator of iterators) iterator.return?.();
  }
}

/** Checks a table, and gives it in batches. Without timestamps, rows are `1 / rate` apart, or else 1 ms. */
export function tableRows(table: Table, sources: readonly string[], rate: number): Iterable<Rows> {
  const missing = sources.filter((id) => !table[id]);
  if (missing.length > 0) throw new RangeError(`the data has no column for ${missing.join(", ")}`);
  const given = Object.entries(table).flatMap(([name, values]) =>
    values ? [{ name, length: values.length }] : [],
  );
  const { name, length } = given[0] ?? { name: "", length: 0 };
  const odd = given.find((column) => column.length !== length);
  if (odd)
    throw new RangeError(`the data has ${length} values for ${name}, but ${odd.length} for ${odd.name}`);

  const { timestamp } = table;
  const periodUs = rate > 0 ? 1e6 / rate : 1000;
  const rows = emptyRows(sources.length, Math.min(length, maxTicks));
  const fill = (start: number, count: number): Rows => {
    sources.forEach((id, index) => copy(table[id]!, start, count, rows.columns[index]!));
    const { timeUs, lines } = rows;
    for (let row = 0; row < count; row++) {
      const time = Math.round(timestamp ? timestamp[start + row]! * 1000 : (start + row) * periodUs);
      if (!(time >= 0 && time <= Number.MAX_SAFE_INTEGER))
        throw new RangeError(
          `row ${start + row + 1} has the timestamp ${time / 1000}, which is not a time in milliseconds`,
        );
      timeUs[row] = time;
      lines[row] = start + row + 1;
    }
    return { ...rows, length: count };
  };
  return (function* () {
    for (let start = 0; start < length; start += maxTicks)
      yield fill(start, Math.min(maxTicks, length - start));
  })();
}

function copy(from: ArrayLike<number>, start: number, count: number, to: Float64Array): void {
  if (ArrayBuffer.isView(from)) to.set((from as Float64Array).subarray(start, start + count));
  else for (let row = 0; row < count; row++) to[row] = from[start + row]!;
}
