import { Engine } from "./engine.js";
import { type Application, checkLabels, collectGraph } from "./graph.js";
import type { Output } from "./output.js";
import { type LiveDriver, Poller } from "./poller.js";
import { applyPlacement, type Placement } from "./placement.js";
import { Run } from "./run.js";
import type { Reconfiguration } from "./sensor-state.js";
import { emptyRows } from "./ticks.js";
import { Timers } from "./timers.js";

/** Replace it to run on simulated time. */
export interface Clock {
  nowUs(): number;
  /** Resolves after that long, or as soon as `stop` is aborted. */
  sleep(microseconds: number, stop: AbortSignal): Promise<void>;
}

export interface LiveOptions {
  /** A driver for each sensor, by label. The run initialises them. */
  readonly drivers: Readonly<Record<string, LiveDriver>>;
  /** Told of each failure of a driver, and of a configuration that the part does not allow. The run goes on. */
  readonly onError: (error: Error, sensor: string) => void;
  readonly onReconfigure?: (change: Reconfiguration) => void;
  /** What `sensorloom place` wrote. */
  readonly placement?: Placement;
  readonly clock?: Clock;
  /** @internal Gets each output as it is made, with the exact time of its tick. */
  readonly onOutput?: (output: Output, timeUs: number) => void;
}

/** A bus that cannot keep up must still leave timers and signals their turn. */
const maxBusyUs = 20_000;

const systemClock: Clock = {
  // Unix time that never runs backwards.
  nowUs: () => Math.round((performance.timeOrigin + performance.now()) * 1000),
  sleep: (microseconds, stop) =>
    new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        stop.removeEventListener("abort", wake);
        resolve();
      };
      const timer = setTimeout(wake, Math.min(microseconds / 1000, 2 ** 31 - 1));
      stop.addEventListener("abort", wake);
    }),
};

/** Runs an application on drivers, until it is stopped. */
export function live<T>(application: Application<T>, options: LiveOptions): Run<T> {
  const { drivers, placement = [], clock = systemClock } = options;
  const graph = applyPlacement(collectGraph(application), placement);
  checkLabels(graph, drivers);
  const missing = graph.sensors.find(({ label }) => !Object.hasOwn(drivers, label));
  if (missing) throw new RangeError(`the sensor "${missing.label}" has no driver`);

  return new Run(async function* (outputs, stop) {
    const engine = new Engine(graph, {
      output(output, timeUs) {
        options.onOutput?.(output, timeUs);
        outputs.push(output);
      },
    });
    const timers = new Timers(graph, clock, (timer) => tick(engine.sensors.length + timer));
    const rows = [...engine.sensors.map(({ sources }) => emptyRows(sources.length, 1)), ...timers.rows];
    const starts = rows.map(() => 0);
    const tick = (ticker: number): void => engine.run({ sensors: Uint8Array.of(ticker), rows, starts });
    const pollers = engine.sensors.map((sensor) => {
      const placed = placement.find((entry) => entry.sensor === sensor.node.label);
      return new Poller(graph, sensor, drivers[sensor.node.label]!, placed, clock, options);
    });
    const settle = async (): Promise<void> => {
      for (const poller of pollers) await poller.settle();
    };
    for (let sleptUs = clock.nowUs(); ;) {
      // Sensors that are due together take their turns in the order of their declarations.
      const pollUs = Math.min(...pollers.map(({ dueUs }) => dueUs));
      const index = pollers.findIndex(({ dueUs }) => dueUs === pollUs);
      const dueUs = Math.min(pollUs, timers.dueUs);
      let nowUs = clock.nowUs();
      if (dueUs > nowUs || nowUs - sleptUs > maxBusyUs) {
        await clock.sleep(Math.max(dueUs - nowUs, 0), stop);
        nowUs = sleptUs = clock.nowUs();
      }
      if (stop.aborted) return;
      // A timer ticks after the rows of its own time, and before any later row.
      const isPolling = pollUs <= Math.max(nowUs, dueUs);
      while (timers.dueUs < nowUs || (timers.dueUs === nowUs && !isPolling)) {
        timers.tick();
        yield;
        yield* timers.during(settle());
      }
      if (!isPolling) continue;
      if (yield* timers.during(pollers[index]!.poll(rows[index]!))) tick(index);
      yield;
      yield* timers.during(settle());
    }
  });
}
