// Runs an application on drivers. Its rows go through the engine that `simulate` uses, in the order in which a
// replay would take them, so a recording of them gives the same output whatever happened on the bus.
import type { LiveOptions } from "../../runtime/typescript/flow/live.js";
import { inputError } from "../input/diagnostics.js";
import { type LoadedApplication, NodeFailure, timersOf } from "../simulate/application.js";
import { withExcerpt } from "../simulate/places.js";
import type { Observer } from "../simulate/observer.js";
import { acquire } from "./acquire.js";
import { type Tick, TickQueue } from "./tick-queue.js";

export interface RunOptions extends Pick<LiveOptions, "drivers" | "clock"> {
  /** Ends the run. */
  readonly stop: AbortSignal;
  /** Ends the run this long after its first row. */
  readonly durationUs?: number | undefined;
  /** Gets the sensors' rows before they run. */
  readonly record?: ((rows: readonly Tick[]) => void) | undefined;
  /** Told of a driver's failure. `isStarting` is true before that sensor's first row. Throwing ends the run. */
  readonly onError: (error: Error, sensor: number, isStarting: boolean) => void;
  readonly warn: (message: string) => void;
}

/** How long a tick waits for rows that were measured before it but are read after it, as from a FIFO. */
const holdUs = 50_000;
/** How long a recording that should end waits for the row that it must end with. */
const lastRowWaitUs = 10_000_000;

class LiveRun {
  readonly #queue: TickQueue;
  readonly #holdUs: number;
  readonly #started = new Set<number>();
  #nowUs = 0;
  #firstRowUs = Infinity;
  #endingUs: number | undefined;
  #failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly application: LoadedApplication,
    private readonly options: RunOptions,
    private readonly observers: readonly Observer[],
  ) {
    const { sensors } = application.description;
    const periodsUs = timersOf(application.description).map(({ periodUs }) => periodUs);
    const widths = sensors.map(({ sources }) => sources.length);
    this.#queue = new TickQueue(widths, periodsUs);
    this.#holdUs = sensors.length + periodsUs.length > 1 ? holdUs : 0;
  }

  async run(): Promise<void> {
    const { application, options, observers } = this;
    const { sensors } = application.description;
    const indexOf = (label: string): number => sensors.findIndex((sensor) => sensor.label === label);
    const configs = sensors.map(({ config }) => config);
    const refused = new Set<string>();
    for (const observer of observers) observer.start?.(application.description);
    const replay = application.start(
      {
        output: (...event) => observers.forEach((observer) => observer.output?.(...event)),
        classified: (...event) => observers.forEach((observer) => observer.classified?.(...event)),
        reconfigured(change) {
          const index = indexOf(change.sensor);
          configs[index] = { ...configs[index], ...change.changes };
          for (const observer of observers) observer.reconfigured?.(change);
        },
        refused(label, reason) {
          if (!refused.has(label)) options.warn(`"${label}" skips a reconfiguration: ${reason}`);
          refused.add(label);
        },
      },
      false,
    );
    const runUntil = async (untilUs: number): Promise<void> => {
      const ticks = this.#queue.release(untilUs);
      if (ticks.length === 0) return;
      options.record?.(ticks.filter(({ ticker }) => ticker < sensors.length));
      try {
        await replay.run(this.#queue.packed(ticks));
      } finally {
        for (const observer of observers) await observer.flush?.();
      }
    };

    const outputs = acquire(sensors, {
      ...options,
      wanted: (index) => configs[index]!,
      onRow: (row) => this.#take(row),
      onBeat: (timeUs) => (this.#nowUs = timeUs),
      onError: (error, label) => this.#report(error, indexOf(label)),
    });
    for await (const { name } of outputs) {
      if (this.#failure) throw this.#failure.error;
      if (name !== "beat") continue;
      if (this.#hasEnded()) break;
      await runUntil(this.#nowUs - this.#holdUs);
    }
    await runUntil(this.#queue.endUs);
    const counts = await replay.finish();
    for (const observer of observers) await observer.end?.(counts);
  }

  #take(row: Tick): void {
    this.#started.add(row.ticker);
    this.#firstRowUs = Math.min(this.#firstRowUs, row.timeUs);
    this.#queue.add(row);
  }

  #report(error: Error, sensor: number): void {
    try {
      if (!this.#failure) this.options.onError(error, sensor, !this.#started.has(sensor));
    } catch (fatal) {
      this.#failure = { error: fatal };
    }
  }

  /** A replay ends with its last row, so a recording goes on until a row follows the last tick of a timer. */
  #hasEnded(): boolean {
    const { stop, durationUs = Infinity, record, warn } = this.options;
    if (!stop.aborted && this.#nowUs < this.#firstRowUs + durationUs) return false;
    if (!record || !this.#queue.isPastEnd) return true;
    this.#endingUs ??= this.#nowUs;
    if (this.#nowUs < this.#endingUs + lastRowWaitUs) return false;
    warn("the sensors have fallen silent, so a replay will lack the timers' ticks after the last row");
    return true;
  }
}

/** Runs an application, which must have a sensor, until it is stopped. */
export async function runLive(
  application: LoadedApplication,
  options: RunOptions,
  observers: readonly Observer[],
): Promise<void> {
  try {
    await new LiveRun(application, options, observers).run();
  } catch (error) {
    if (!(error instanceof NodeFailure)) throw error;
    const { label, place, ticker, row, message } = error;
    const { description } = application;
    const source = [...description.sensors, ...timersOf(description)][ticker]!;
    throw inputError(
      withExcerpt(place),
      `node "${label}" failed on tick ${row} of "${source.label}": ${message}`,
    );
  }
}
