// Puts live rows and timers in the order in which a replay of those rows would run them.
import type { Rows, Ticks } from "../../runtime/typescript/flow/ticks.js";

/** One tick. Sensors are numbered first, and then timers, which have no values. */
export interface Tick {
  readonly ticker: number;
  readonly timeUs: number;
  readonly values: readonly number[];
}

export class TickQueue {
  #waiting: Tick[] = [];
  #released: Tick | undefined;
  /** When each timer next ticks. Timers start with the first row. */
  #duesUs: number[] | undefined;
  /** The time of each sensor's latest row. */
  readonly #latestUs: number[];
  /** How many ticks each sensor and timer has had. */
  readonly #counts: number[];

  /** `widths` has each sensor's count of sources. */
  constructor(
    private readonly widths: readonly number[],
    private readonly periodsUs: readonly number[],
  ) {
    this.#latestUs = widths.map(() => -Infinity);
    this.#counts = [...widths, ...periodsUs].map(() => 0);
  }

  /** The time of the latest row. A replay ends there. */
  get endUs(): number {
    return Math.max(...this.#latestUs);
  }

  /** Whether a timer has ticked after the latest row, so that a replay would lack that tick. */
  get isPastEnd(): boolean {
    return this.#released !== undefined && this.#released.timeUs > this.endUs;
  }

  /** Takes a row. If a later tick has been released already, the row gets the first time that follows it. */
  add({ ticker, timeUs, values }: Tick): void {
    const last = this.#released;
    const freeUs = last ? last.timeUs + (last.ticker > ticker ? 1 : 0) : -Infinity;
    this.#latestUs[ticker] = Math.max(timeUs, freeUs, this.#latestUs[ticker]!);
    this.#waiting.push({ ticker, timeUs: this.#latestUs[ticker], values });
  }

  /** Gives every tick up to and including that time, in order. */
  release(untilUs: number): Tick[] {
    const ticks = this.#waiting.filter(({ timeUs }) => timeUs <= untilUs);
    this.#waiting = this.#waiting.filter(({ timeUs }) => timeUs > untilUs);
    if (!this.#duesUs && ticks.length === 0) return [];
    const startUs = (): number => ticks.reduce((first, { timeUs }) => Math.min(first, timeUs), Infinity);
    const duesUs = (this.#duesUs ??= this.periodsUs.map((periodUs) => startUs() + periodUs));
    this.periodsUs.forEach((periodUs, timer) => {
      for (; duesUs[timer]! <= untilUs; duesUs[timer]! += periodUs)
        ticks.push({ ticker: this.widths.length + timer, timeUs: duesUs[timer]!, values: [] });
    });
    ticks.sort((a, b) => a.timeUs - b.timeUs || a.ticker - b.ticker);
    this.#released = ticks.at(-1) ?? this.#released;
    return ticks;
  }

  /** Released ticks in the form that an engine runs. Each batch must be given here once, in order. */
  packed(ticks: readonly Tick[]): Ticks {
    const rows = this.#counts.map((before, ticker): Rows => {
      const own = ticks.filter((tick) => tick.ticker === ticker);
      this.#counts[ticker] = before + own.length;
      return {
        length: own.length,
        timeUs: Float64Array.from(own, ({ timeUs }) => timeUs),
        lines: Float64Array.from(own, (_, row) => before + row + 1),
        columns: Array.from({ length: this.widths[ticker] ?? 0 }, (_, column) =>
          Float64Array.from(own, ({ values }) => values[column]!),
        ),
      };
    });
    return { sensors: Uint8Array.from(ticks, ({ ticker }) => ticker), rows, starts: rows.map(() => 0) };
  }
}
