// The timers of a live run. runtime/cpp has the same rules, in flow/timer.hpp.
import type { Graph } from "./graph.js";
import { emptyRows, type Rows } from "./ticks.js";

const maxTimeoutMs = 2 ** 31 - 1;

/** Whether `work` ends within that time. */
function endsWithin(work: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timeout = setTimeout(resolve, Math.min(ms, maxTimeoutMs), false);
    const ended = (): void => {
      clearTimeout(timeout);
      resolve(true);
    };
    work.then(ended, ended);
  });
}

export class Timers {
  /** For each timer, the one row that holds its latest tick. */
  readonly rows: readonly Rows[];
  readonly #periodsUs: readonly number[];
  readonly #duesUs: number[];

  /** The timers start now. `run` runs the tick of the timer at that position. */
  constructor(
    { timers }: Graph,
    private readonly clock: { nowUs(): number },
    private readonly run: (timer: number) => void,
  ) {
    const startUs = clock.nowUs();
    this.rows = timers.map(() => emptyRows(0, 1));
    this.#periodsUs = timers.map(({ periodUs }) => periodUs);
    this.#duesUs = this.#periodsUs.map((periodUs) => startUs + periodUs);
  }

  /** When the next tick is due, or Infinity if there are no timers. */
  get dueUs(): number {
    return Math.min(...this.#duesUs);
  }

  /** Runs the next tick. It has the time at which it was due, and none is skipped, however late the run is. */
  tick(): void {
    const { dueUs } = this;
    const timer = this.#duesUs.indexOf(dueUs);
    this.rows[timer]!.timeUs[0] = dueUs;
    this.rows[timer]!.lines[0]!++;
    this.#duesUs[timer]! += this.#periodsUs[timer]!;
    this.run(timer);
  }

  /** Waits for a driver, and yields after each tick that falls due meanwhile. So a stuck bus stops no timer. */
  async *during<T>(work: Promise<T>): AsyncGenerator<void, T> {
    try {
      while (this.rows.length > 0 && !(await endsWithin(work, (this.dueUs - this.clock.nowUs()) / 1000))) {
        for (const nowUs = this.clock.nowUs(); this.dueUs <= nowUs; yield) this.tick();
      }
    } finally {
      // Even a run that is stopped lets the driver finish.
      await work;
    }
    return work;
  }
}
