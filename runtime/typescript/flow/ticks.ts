// Puts the rows of several sensors in the order in which they run.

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

export const maxTicks = 4096;

export function emptyRows(columns: number, capacity = 0): Rows {
  const column = (): Float64Array => new Float64Array(capacity);
  return {
    length: capacity,
    columns: Array.from({ length: columns }, column),
    timeUs: column(),
    lines: column(),
  };
}

/** One sensor's place in its rows. */
class Cursor {
  rows = emptyRows(0);
  next = 0;

  constructor(
    readonly sensor: number,
    readonly batches: Iterator<Rows, unknown>,
  ) {}

  get timeUs(): number {
    return this.rows.timeUs[this.next]!;
  }

  /** Whether there is another row. */
  refill(): boolean {
    while (this.next === this.rows.length) {
      const batch = this.batches.next();
      if (batch.done) return false;
      this.rows = batch.value;
      this.next = 0;
    }
    return true;
  }
}

/** Fills `sensors` until some batch runs out, since that sensor's next row could be the earliest. */
function takeTicks(open: readonly Cursor[], sensors: Uint8Array): number {
  for (let count = 0; ;) {
    // The earliest goes on until it passes another sensor's time, or reaches that of one declared earlier.
    let first = open[0]!;
    let firstUs = first.timeUs;
    let limitUs = Infinity;
    for (let at = 1; at < open.length; at++) {
      const { timeUs } = open[at]!;
      if (timeUs < firstUs) {
        limitUs = firstUs - 1;
        first = open[at]!;
        firstUs = timeUs;
      } else if (timeUs < limitUs) limitUs = timeUs;
    }
    const { timeUs, length } = first.rows;
    const { sensor } = first;
    let { next } = first;
    const end = Math.min(length, next + sensors.length - count);
    do sensors[count++] = sensor;
    while (++next < end && timeUs[next]! <= limitUs);
    first.next = next;
    if (next === end) return count;
  }
}

/** Orders rows by time, ties by sensor. One sensor's rows keep their order. Each result is overwritten by the next. */
export function* interleave(feeds: readonly Iterable<Rows>[]): Generator<Ticks, void> {
  const cursors = feeds.map((feed, sensor) => new Cursor(sensor, feed[Symbol.iterator]()));
  const sensors = new Uint8Array(maxTicks);
  try {
    for (let open = cursors; (open = open.filter((cursor) => cursor.refill())).length > 0;) {
      const starts = cursors.map(({ next }) => next);
      yield {
        sensors: sensors.subarray(0, takeTicks(open, sensors)),
        rows: cursors.map(({ rows }) => rows),
        starts,
      };
    }
  } finally {
    for (const { batches } of cursors) batches.return?.();
  }
}
