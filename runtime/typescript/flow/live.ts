import { type Clock, longestSleepUs, steady, systemClock } from "./clock.js";
import { Engine } from "./engine.js";
import type { Row } from "./fifo-stream.js";
import { checkLabels, collectGraph } from "./graph.js";
import type { Output } from "./output.js";
import type { LiveDriver } from "./live-driver.js";
import { Poller, type PollerHost } from "./poller.js";
import { applyPlacement, type Placement } from "./placement.js";
import { Run } from "./run.js";
import type { Reconfiguration } from "./sensor-state.js";
import type { Stream } from "./stream.js";
import { emptyRows } from "./ticks.js";
import { Timers } from "./timers.js";

export interface LiveOptions {
  /** A driver for each sensor, by label. The run initialises them. */
  readonly drivers: Readonly<Record<string, LiveDriver>>;
  /** Called when a driver starts to fail, when a FIFO overflows, and when a part refuses a configuration. The run goes on. */
  readonly onError: (error: Error, sensor: string) => void;
  readonly onReconfigure?: (change: Reconfiguration) => void;
  /** The placement that `sensorloom place` wrote. Without it, every tree runs on the processor. */
  readonly placement?: Placement;
  readonly clock?: Clock;
  /** @internal Gets each output as it is made, with the exact time of its tick. */
  readonly onOutput?: (output: Output, timeUs: number) => void;
}

/** A bus that cannot keep up must still leave timers and signals their turn. */
const maxBusyUs = 20_000;

/** Runs an application on drivers, until it is stopped. */
export function live<T, Outputs extends Output<T> = Output<T>>(
  application: Stream<Outputs>,
  options: LiveOptions,
): Run<Outputs["value"]> {
  const { drivers, placement = [], onError, onReconfigure } = options;
  const graph = applyPlacement(collectGraph(application), placement);
  checkLabels(graph, drivers);
  const missing = graph.sensors.find(({ label }) => !Object.hasOwn(drivers, label));
  if (missing) throw new RangeError(`the sensor "${missing.label}" has no driver`);

  return new Run(async function* (outputs, stop) {
    const clock = steady(options.clock ?? systemClock);
    const host: PollerHost = { nowUs: () => clock.nowUs(), onError, onReconfigure };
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
      return new Poller(graph, sensor, drivers[sensor.node.label]!, placed, host);
    });
    const settle = async (): Promise<void> => {
      for (const poller of pollers) await poller.settle();
    };
    async function* tickTimersBefore(timeUs: number): AsyncGenerator<void> {
      while (timers.dueUs < timeUs) {
        timers.tick();
        yield;
        yield* timers.during(settle());
      }
    }
    const tickRow = (index: number, { timeUs, values }: Row): void => {
      const row = rows[index]!;
      engine.sensors[index]!.sources.forEach((id, column) => (row.columns[column]![0] = values[id]!));
      row.timeUs[0] = timeUs;
      row.lines[0]!++;
      tick(index);
    };

    for (let sleptUs = clock.nowUs(); ;) {
      const nowUs = clock.nowUs();
      const dueUs = Math.min(...pollers.map((poller) => poller.dueUs), timers.dueUs, nowUs + longestSleepUs);
      if (dueUs > nowUs || nowUs - sleptUs > maxBusyUs) {
        await clock.sleep(Math.max(dueUs - nowUs, 0), stop);
        sleptUs = clock.nowUs();
      }
      // Sensors that are due together take their turns in the order of their declarations.
      for (const [index, poller] of pollers.entries()) {
        if (stop.aborted) return;
        // A timer ticks after the rows of its own time, and before any later row.
        if (timers.dueUs < clock.nowUs()) yield* tickTimersBefore(clock.nowUs());
        if (poller.dueUs > clock.nowUs()) continue;
        for (const row of yield* timers.during(poller.poll())) tickRow(index, row);
        yield;
        yield* timers.during(settle());
      }
      if (stop.aborted) return;
      if (timers.dueUs <= clock.nowUs()) yield* tickTimersBefore(clock.nowUs() + 1);
    }
  });
}
