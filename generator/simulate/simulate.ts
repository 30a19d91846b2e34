import { GapError, interleave, type Ticks } from "../../runtime/typescript/flow/ticks.js";
import { LogError, type LogProblem } from "../../runtime/typescript/log/log-error.js";
import { inputError, suggestion } from "../input/diagnostics.js";
import {
  type DeclaredData,
  type LoadedApplication,
  type LoadOptions,
  NodeFailure,
  timersOf,
} from "./application.js";
import { feedOf } from "./feeds.js";
import { loadApplication } from "./load.js";
import { choicesByLabel, withFlags } from "./log-choices.js";
import { MistakeWatcher } from "./mistakes.js";
import { nanWatcher } from "./nan-outputs.js";
import type { Observer } from "./observer.js";
import { withExcerpt } from "./places.js";
import { trainingWatcher } from "./training-check.js";

interface SimulateOptions extends LoadOptions {
  /** Logs by sensor label, in place of the data that the application names. */
  readonly logs: ReadonlyMap<string, string>;
  /** Called with a sentence for each source in a log, which says what column and unit it took. */
  readonly onNote?: (note: string) => void;
  readonly emulate: boolean;
  readonly onProgress: (fraction: number) => void;
}

function chooseData(
  { description, data }: LoadedApplication,
  options: SimulateOptions,
): (DeclaredData | undefined)[] {
  const { file, sensors, nodes } = description;
  const labels = sensors.map(({ label }) => label);
  for (const label of options.logs.keys()) {
    if (!labels.includes(label))
      throw inputError(
        { file },
        `--data names "${label}", which is not a sensor of this application${suggestion(label, labels)}`,
      );
  }
  return sensors.map(({ label, place }, index) => {
    const log = options.logs.get(label);
    if (log !== undefined) return { kind: "log", place, file: log };
    const isRead = nodes.some(
      (node) => node.kind !== "configure" && "sensor" in node && node.sensor === index,
    );
    if (!data[index] && isRead)
      options.warn(place, `"${label}" has no data, so it stays silent; add --data ${label}=LOG`);
    return data[index];
  });
}

/** The sensor or timer of the tick at a position in its batch, and the number of its row. */
function originOf({ sensors, rows, starts }: Ticks, tick: number): [ticker: number, row: number] {
  const ticker = sensors[tick]!;
  const earlier = sensors.subarray(0, tick).filter((other) => other === ticker).length;
  return [ticker, rows[ticker]!.lines[starts[ticker]! + earlier]!];
}

async function replay(
  application: LoadedApplication,
  options: SimulateOptions,
  callersObservers: readonly Observer[],
): Promise<void> {
  const { description } = application;
  const { sensors } = description;
  const sensorIndex = (label: string): number => sensors.findIndex((sensor) => sensor.label === label);
  const data = chooseData(application, options);
  const withoutData = new Set([...sensors.keys()].filter((index) => !data[index]));
  const observers: Observer[] = [
    new MistakeWatcher(description, { ...options, withoutData }),
    nanWatcher(description, options.warn),
    ...callersObservers,
  ];
  const logged = sensors.flatMap(({ label }, index) => (data[index]?.kind === "log" ? [label] : []));
  const choices = choicesByLabel(description.file, logged, options.logChoices ?? {});
  for (const observer of observers) observer.start?.(description);

  const fractions = new Map<number, number>();
  const feeds = sensors.map(function* (sensor, index) {
    if (!data[index]) return;
    const onProgress = (fraction: number): void => {
      fractions.set(index, fraction);
      options.onProgress([...fractions.values()].reduce((sum, part) => sum + part) / fractions.size);
    };
    const explain = (problem: LogProblem): string =>
      withFlags(problem, logged.length > 1 ? sensor.label : undefined);
    try {
      for (const rows of feedOf(sensor, data[index], {
        ...options.logChoices,
        ...choices.get(sensor.label),
        onProgress,
        onNote: options.onNote,
        onWarning: (warning) => options.warn(warning, explain(warning)),
      })) {
        for (const observer of observers) observer.rows?.(index, rows);
        yield rows;
      }
    } catch (error) {
      throw error instanceof LogError ? inputError(error.problem, explain(error.problem)) : error;
    }
  });

  const refusals = new Set<string>();
  const running = application.start(
    {
      output(field, timeUs, node, tick) {
        for (const observer of observers) observer.output?.(field, timeUs, node, tick);
      },
      classified: (node, label, timeUs) =>
        observers.forEach((observer) => observer.classified?.(node, label, timeUs)),
      reconfigured: (change) => observers.forEach((observer) => observer.reconfigured?.(change)),
      refused(sensor, reason) {
        if (refusals.has(sensor)) return;
        refusals.add(sensor);
        options.warn(
          sensors[sensorIndex(sensor)]!.place,
          `skipping reconfigurations of "${sensor}" that its part does not allow; the first: ${reason}`,
        );
      },
    },
    options.emulate,
  );
  const timers = timersOf(description);
  const nameOfTick = (ticker: number, row: number): string => {
    const rows = data[ticker];
    if (!rows) return `tick ${row} of "${timers[ticker - sensors.length]!.label}"`;
    return rows.kind === "table"
      ? `row ${row} of "${sensors[ticker]!.label}"`
      : `the row at ${rows.file}:${row}`;
  };
  try {
    for (const ticks of interleave(feeds, timers)) {
      for (const observer of observers) observer.batch?.((tick) => nameOfTick(...originOf(ticks, tick)));
      try {
        await running.run(ticks);
      } finally {
        for (const observer of observers) await observer.flush?.();
      }
    }
  } catch (error) {
    if (error instanceof GapError)
      throw inputError(
        { file: description.file },
        `at ${nameOfTick(error.sensor, error.row)}, ${error.message}`,
      );
    if (!(error instanceof NodeFailure)) throw error;
    const { label, place, ticker, row, message } = error;
    throw inputError(withExcerpt(place), `node "${label}" failed on ${nameOfTick(ticker, row)}: ${message}`);
  }
  const counts = await running.finish();
  for (const observer of observers) await observer.end?.(counts);
}

/** Replays an application on its data, in memory that does not grow with the logs. */
export async function simulate(
  file: string,
  options: SimulateOptions,
  observers: readonly Observer[],
): Promise<void> {
  const application = await loadApplication(file, options);
  try {
    const reconfigured = trainingWatcher(application.description, options.warn);
    await replay(application, options, [...observers, { reconfigured }]);
  } finally {
    application.close();
  }
}
