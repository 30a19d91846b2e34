// Puts the rows of several sensors, and the ticks of timers, in the order in which they run.

/** Some rows of one sensor. The arrays may be longer than `length`, and the next batch may overwrite them. */
export interface Rows {
  readonly length: number;
  /** One for each source that the application uses, in the part's order. */
  readonly columns: readonly Float64Array[];
  readonly timeUs: Float64Array;
  /** Each row's line in its file, or its number in its table. */
  readonly lines: Float64Array;
}

/** A run of ticks. Each takes the next row of one sensor. Timers count as further sensors, without columns. */
export interface Ticks {
  /** Each tick's sensor. */
  readonly sensors: Uint8Array;
  /** Each sensor's rows, and the first of them that these ticks take. */
  readonly rows: readonly Rows[];
  readonly starts: readonly number[];
}

export const maxTicks = 4096;
const maxTimerTicksInGap = 1e8;

/** The time before a row is so long that a timer would tick for hours to fill it. */
export class GapError extends RangeError {
  constructor(
    readonly sensor: number,
    readonly row: number,
    gapMs: number,
  ) {
    super(
      `the time jumps by ${gapMs} ms, so a timer would tick more than ${maxTimerTicksInGap} times to fill the gap; check the timestamps`,
    );
  }
}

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

/** A timer's ticks without end, as rows. */
function* timerRows(startUs: number, periodUs: number): Generator<Rows, void> {
  const rows = emptyRows(0, maxTicks);
  for (let count = 0; ; yield rows) {
    for (let row = 0; row < maxTicks; row++) {
      rows.lines[row] = ++count;
      rows.timeUs[row] = startUs + count * periodUs;
    }
  }
}

const earliest = (cursors: readonly Cursor[]): Cursor =>
  cursors.reduce((first, cursor) => (cursor.timeUs < first.timeUs ? cursor : first));

/** Fills `sensors` until some batch runs out, since that sensor's next row could be the earliest. */
function takeTicks(open: readonly Cursor[], sensors: Uint8Array, endUs: number): number {
  for (let count = 0; ;) {
    // The earliest goes on until it passes another sensor's time, or reaches that of one declared earlier.
    let first = open[0]!;
    let firstUs = first.timeUs;
    let limitUs = endUs;
    for (let at = 1; at < open.length; at++) {
      const { timeUs } = open[at]!;
      if (timeUs < firstUs) {
        limitUs = Math.min(firstUs - 1, endUs);
        first = open[at]!;
        firstUs = timeUs;
      } else if (timeUs < limitUs) limitUs = timeUs;
    }
    if (firstUs > endUs) return count;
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

/**
 * Orders rows by time, and ties by sensor. One sensor's rows keep their order. Timers run from the first row to
 * the last, and follow any rows of the same time. Each result is overwritten by the next.
 */
export function* interleave(
  feeds: readonly Iterable<Rows>[],
  timers: readonly { readonly periodUs: number }[] = [],
): Generator<Ticks, void> {
  const cursors = feeds.map((feed, sensor) => new Cursor(sensor, feed[Symbol.iterator]()));
  const order = new Uint8Array(maxTicks);
  const refilled = (some: readonly Cursor[]): Cursor[] => some.filter((cursor) => cursor.refill());
  const take = (open: readonly Cursor[], endUs = Infinity): Ticks => {
    const starts = cursors.map(({ next }) => next);
    const sensors = order.subarray(0, takeTicks(open, order, endUs));
    return { sensors, rows: cursors.map(({ rows }) => rows), starts };
  };
  try {
    let open = refilled(cursors);
    if (open.length === 0) return;
    let lastUs = earliest(open).timeUs;
    const ticking = timers.map(
      ({ periodUs }, at) => new Cursor(feeds.length + at, timerRows(lastUs, periodUs)),
    );
    const maxGapUs = maxTimerTicksInGap * Math.min(...timers.map(({ periodUs }) => periodUs));
    cursors.push(...ticking);
    for (; open.length > 0; open = refilled(open)) {
      const ticks = take([...open, ...refilled(ticking)]);
      const last = cursors[ticks.sensors.findLast((sensor) => sensor < feeds.length) ?? -1];
      if (last) lastUs = last.rows.timeUs[last.next - 1]!;
      else checkGap(earliest(open), lastUs, maxGapUs);
      yield ticks;
    }
    while (ticking.length > 0 && earliest(refilled(ticking)).timeUs <= lastUs) yield take(ticking, lastUs);
  } finally {
    for (const { batches } of cursors) batches.return?.();
  }
}

function checkGap({ sensor, rows, next, timeUs }: Cursor, lastUs: number, maxGapUs: number): void {
  if (timeUs - lastUs > maxGapUs) throw new GapError(sensor, rows.lines[next]!, (timeUs - lastUs) / 1000);
}
