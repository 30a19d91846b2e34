import { statSync } from "node:fs";
import { parse, resolve } from "node:path";
import type { LogChoices } from "../../runtime/typescript/log/choices.js";
import { LogError } from "../../runtime/typescript/log/log-error.js";
import { type LogOptions, readLog } from "../../runtime/typescript/log/read-log.js";
import { maxHalf } from "../../runtime/typescript/mlc/half.js";
import { Pipeline } from "../../runtime/typescript/mlc/pipeline.js";
import { decimation } from "../../runtime/typescript/mlc/program.js";
import { countInput, truncateInput } from "../../runtime/typescript/mlc/signals.js";
import { measuring } from "../../runtime/typescript/tree/inputs.js";
import type { Diagnostics } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import { orderedEntries } from "../input/yaml-values.js";
import type { Windows } from "./dataset.js";
import { logChoicesOf, withFormat } from "./log-formats.js";
import { filesNamed } from "./log-patterns.js";
import type { AnyModel } from "./model.js";
import { axesUsed } from "./processing.js";

interface Log {
  readonly file: string;
  /** The name or pattern under which the model lists it. */
  readonly listedAs: string;
  readonly label: number;
  readonly origin: Origin;
}

/** Rows a second in a model's logs; 0 if the part's spec does not say. */
const logRate = ({ part, inputs, settings }: AnyModel): number => measuring(part, inputs[0]!, settings).rate;

/** A core that is slower than its sensor takes only every so many rows. */
const rowsPerSample = (model: AnyModel): number =>
  decimation(logRate(model), model.written.core_rate ?? NaN) || 1;

/** Samples a second that go into a model's features; 0 if the part's spec does not say. */
export const sampleRate = (model: AnyModel): number =>
  rowsPerSample(model) > 1 ? model.written.core_rate! : logRate(model);

/** Calls `take` with the features of each window, and returns the positions of those that overflowed. */
function scan(
  model: AnyModel,
  file: string,
  options: LogOptions,
  take: (values: Float64Array) => void,
): number[] {
  const { part, inputs, processing, written } = model;
  // The Z axis of a sensor that has only two stays 0.
  const axes = axesUsed(processing)
    .filter(([sensor, axis]) => axis < inputs[sensor]!.sources.length)
    .map(([sensor, axis]) => ({
      sensor,
      axis,
      factor: inputs[sensor]!.factor,
    }));
  const sources = axes.map(({ sensor, axis }) => inputs[sensor]!.sources[axis]!);
  const toHalf = written.input_rounding === "counts" ? countInput : truncateInput;
  const stride = rowsPerSample(model);
  const pipeline = new Pipeline(processing);
  let toSkip = written.skip_windows ?? 0;
  let row = 0;
  for (const { length, columns } of readLog(file, part, sources, { ...options, ignoreTime: true })) {
    for (; row < length; row += stride) {
      for (let index = 0; index < axes.length; index++) {
        const { sensor, axis, factor } = axes[index]!;
        pipeline.set(sensor, axis, toHalf(columns[index]![row]!, factor));
      }
      if (pipeline.step() && toSkip-- <= 0) take(pipeline.values);
    }
    row -= length;
  }
  return pipeline.overflowed;
}

/** Rows a second by a log's first timestamps, or NaN if they do not tell. */
function recordedRate(model: AnyModel, file: string, choices: LogChoices): number {
  const rate = logRate(model);
  try {
    // A pipe cannot be read a second time.
    const [first] =
      rate > 0 && statSync(file).isFile() ? readLog(file, model.part, [], { ...choices, rate }) : [];
    return first ? ((first.length - 1) * 1e6) / (first.timeUs[first.length - 1]! - first.timeUs[0]!) : NaN;
  } catch (error) {
    // The features do not need the time.
    if (!(error instanceof LogError)) throw error;
    return NaN;
  }
}

/**
 * Features count rows, not time, so a log that was recorded at another rate gives windows of another length.
 * Logs of about the same rate share one warning.
 */
function checkRates(model: AnyModel, recorded: ReadonlyMap<string, number>, diagnostics: Diagnostics): void {
  const rate = logRate(model);
  const differ = (found: number, expected: number): boolean => Math.abs(found / expected - 1) > 0.25;
  let left = [...recorded].filter(([, found]) => Number.isFinite(found) && found > 0 && differ(found, rate));
  while (left.length > 0) {
    const [file, found] = left[0]!;
    const unlike = left.filter(([, other]) => differ(other, found));
    const alike = left.length - unlike.length;
    const subject = alike > 1 ? `the timestamps of this log and ${alike - 1} more` : "this log's timestamps";
    diagnostics.warning(
      { file },
      `${subject} give ${Number(found.toPrecision(3))} rows a second, but the model's rate is ${rate} Hz; under "config", set the rate at which the logs were recorded`,
    );
    left = unlike;
  }
}

function logsOf(model: AnyModel, diagnostics: Diagnostics): Log[] {
  const seen = new Map<string, Origin>();
  return orderedEntries(model.written.logs ?? {}).flatMap(([name, paths], label) =>
    [paths].flat().flatMap((path, index) => {
      const origin = model.origin.at("logs", name, index);
      return filesNamed(model.file, path, origin, diagnostics).map((file) => {
        const earlier = seen.get(resolve(file));
        if (earlier)
          diagnostics.warning(origin, `${parse(file).base} is listed twice, so its windows count twice`, [
            earlier,
            "it first appears here",
          ]);
        seen.set(resolve(file), earlier ?? origin);
        return { file, listedAs: path, label, origin };
      });
    }),
  );
}

interface Listeners {
  readonly onProgress?: (fraction: number) => void;
  /** Called with a sentence for each source of each log, which says what column and unit it took. */
  readonly onNote?: (note: string) => void;
  /** Gets the position of each feature that overflows in a log, in place of a warning. */
  readonly onOverflow?: (feature: number) => void;
}

/** One row for each window of each of a model's logs. Throws an `InputError` with every problem. */
export function featureTable(
  model: AnyModel,
  diagnostics: Diagnostics,
  { onProgress, onNote, onOverflow }: Listeners = {},
): Windows {
  const { columns, window } = model.processing;
  const logs = logsOf(model, diagnostics);
  const choices = logChoicesOf(
    model,
    logs.map(({ file }) => file),
    diagnostics,
  );
  const values = columns.map((): number[] => []);
  const groups: number[] = [];
  const recordedRates = new Map<string, number>();
  for (const [group, { file, listedAs, origin }] of logs.entries()) {
    const options: LogOptions = {
      ...choices[group],
      onNote,
      onProgress: (fraction) => onProgress?.((group + fraction) / logs.length),
      onWarning: (warning) => diagnostics.warning(warning, withFormat(warning, model, listedAs)),
    };
    try {
      const overflowed = scan(model, file, options, (row) => {
        values.forEach((column, index) => column.push(row[index]!));
        groups.push(group);
      });
      recordedRates.set(file, recordedRate(model, file, choices[group]!));
      for (const index of overflowed) {
        const message = `${columns[index]!.name} exceeds the largest half float and is clamped to ${maxHalf}; what the sensor does on overflow is unknown, so shorten the window or use another feature`;
        if (onOverflow) onOverflow(index);
        else diagnostics.warning(columns[index]!.origin, message, [{ file }, "it overflows in this log"]);
      }
      if (groups.at(-1) !== group)
        diagnostics.warning(origin, `${parse(file).base} is too short to give a window of ${window} samples`);
    } catch (error) {
      if (!(error instanceof LogError)) throw error;
      const { problem } = error;
      diagnostics.error(
        problem,
        withFormat(problem, model, listedAs),
        problem.line === undefined ? [origin, "it is listed here"] : undefined,
      );
    }
  }
  checkRates(model, recordedRates, diagnostics);
  if (groups.length === 0 && diagnostics.errorCount === 0) {
    const message =
      logs.length > 0
        ? "no log is long enough to give a window"
        : 'this model has no logs; list them by class, as in "logs: {still: [still.csv]}"';
    diagnostics.error(model.origin.at("logs").key(), message);
  }
  diagnostics.throwIfErrors();
  return {
    name: parse(model.file).name,
    features: columns.map(({ name }) => name),
    classes: orderedEntries(model.written.logs ?? {}).map(([name]) => name),
    columns: values.map((column) => Float32Array.from(column)),
    labels: Int32Array.from(groups, (group) => logs[group]!.label),
    groups: Int32Array.from(groups),
    logs: {
      files: logs.map(({ file }) => file),
      windowSeconds: (window * rowsPerSample(model)) / logRate(model),
      skipped: model.written.skip_windows ?? 0,
    },
  };
}
