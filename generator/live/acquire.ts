// Takes rows from drivers, through a small application that only reads the sensors and passes settings on.
import { live, type LiveOptions } from "../../runtime/typescript/flow/live.js";
import type { LiveDriver } from "../../runtime/typescript/flow/live-driver.js";
import { Double, type Output } from "../../runtime/typescript/flow/output.js";
import type { Run } from "../../runtime/typescript/flow/run.js";
import { sensor } from "../../runtime/typescript/flow/sensor.js";
import { every, merge, type Stream, zipLatest } from "../../runtime/typescript/flow/stream.js";
import type { Settings } from "../../runtime/typescript/sensor/description.js";
import type { Part } from "../../runtime/typescript/sensor/part.js";
import { partOf } from "../plan/plan.js";
import type { SensorDescription } from "../simulate/application.js";
import type { Tick } from "./tick-queue.js";

interface AcquireOptions extends Pick<LiveOptions, "drivers" | "onError" | "clock"> {
  /** The settings that a sensor should have now. It is asked at each beat. */
  readonly wanted: (sensor: number) => Settings;
  readonly onRow: (row: Tick) => void;
  readonly onBeat: (timeUs: number) => void;
}

const beatMs = 10;

/** The number of inputs is known only at run time here, and the channels' types count them. */
const zipAll = zipLatest as unknown as (...inputs: Stream<unknown>[]) => Stream<number[]>;
const mergeAll = merge as unknown as (...inputs: Stream<Output>[]) => Stream<Output>;

/** The run has an output at each beat, and one for each row. It calls `onRow` and `onBeat` before it gives them. */
export function acquire(sensors: readonly SensorDescription[], options: AcquireOptions): Run {
  const beat = every(beatMs);
  const rows = sensors.map(({ label, part, config, sources }, index) => {
    const handle = sensor(label, partOf(part), config);
    const settings = part.settings.map(({ key }) => [key, beat.map(() => options.wanted(index)[key])]);
    handle.reconfigure(Object.fromEntries(settings) as never);
    const streams = handle as unknown as Record<string, Stream<number>>;
    return zipAll(handle.timestamp, ...sources.map((id) => streams[id]!)).output(String(index), [Double]);
  });
  return live(mergeAll(...rows, beat.output("beat", Double)), {
    ...options,
    onOutput({ name, value }, timeUs) {
      if (name === "beat") options.onBeat(timeUs);
      else options.onRow({ ticker: Number(name), timeUs, values: (value as number[]).slice(1) });
    },
  });
}

/** The rows of one part, with a value for each of its sources, for as long as they are asked for. */
export async function* rowsOf(
  part: Part,
  config: Settings,
  driver: LiveDriver,
  onError: (error: Error) => void,
): AsyncGenerator<{ timeUs: number; values: number[] }> {
  const streams = sensor(part.name, part, config) as unknown as Record<string, Stream<number>>;
  const row = zipAll(...part.description.sources.map(({ id }) => streams[id]!)).output("row", [Double]);
  const timesUs: number[] = [];
  const run = live(row, {
    drivers: { [part.name]: driver },
    onError,
    onOutput: (_, timeUs) => timesUs.push(timeUs),
  });
  for await (const { value } of run) yield { timeUs: timesUs.shift()!, values: value };
}
