import { statSync } from "node:fs";
import { parse, resolve } from "node:path";
import { LogError } from "../../runtime/typescript/log/log-error.js";
import type { LogCallbacks } from "../../runtime/typescript/log/log-file.js";
import { readLog } from "../../runtime/typescript/log/read-log.js";
import { maxHalf } from "../../runtime/typescript/mlc/half.js";
import { Pipeline } from "../../runtime/typescript/mlc/pipeline.js";
import { decimation } from "../../runtime/typescript/mlc/program.js";
import { countInput, truncateInput } from "../../runtime/typescript/mlc/signals.js";
import type { Diagnostics } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import { orderedEntries } from "../input/yaml-values.js";
import type { Dataset } from "./dataset.js";
import { type Model, pathIn } from "./model.js";
import { axesUsed } from "./processing.js";

interface Log {
  readonly file: string;
  readonly label: number;
  readonly origin: Origin;
}

/** Calls `take` with the features of each window, and returns the positions of those that overflowed. */
function scan(
  model: Model,
  file: string,
  callbacks: LogCallbacks,
  take: (values: Float64Array) => void,
): number[] {
  const { part, processing, settings, written } = model;
  const { inputs } = part.mlc;
  const axes = axesUsed(processing).map(([sensor, axis]) => ({
    sensor,
    axis,
    factor: inputs[sensor]!.factor,
  }));
  const sources = axes.map(({ sensor, axis }) => inputs[sensor]!.sources[axis]!);
  const toHalf = written.input_rounding === "counts" ? countInput : truncateInput;
  const stride = decimation(Number(settings[inputs[0]!.rate]), written.core_rate ?? NaN) || 1;
  const pipeline = new Pipeline(processing);
  let toSkip = written.skip_windows ?? 0;
  let row = 0;
  for (const { length, columns } of readLog(file, part, sources, { ...callbacks, ignoreTime: true })) {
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

/** Features count rows, not time, so a log that was recorded at another rate gives windows of another length. */
function checkRate({ part, settings }: Model, file: string, diagnostics: Diagnostics): void {
  const rate = Number(settings[part.mlc.inputs[0]!.rate]);
  try {
    // A pipe cannot be read a second time.
    const [first] = statSync(file).isFile() ? readLog(file, part, [], { rate }) : [];
    const found = first
      ? ((first.length - 1) * 1e6) / (first.timeUs[first.length - 1]! - first.timeUs[0]!)
      : NaN;
    if (Number.isFinite(found) && found > 0 && Math.abs(found / rate - 1) > 0.25) {
      const message = `its timestamps give ${Number(found.toPrecision(3))} rows a second, but the model's rate is ${rate} Hz`;
      diagnostics.warning({ file }, message);
    }
  } catch (error) {
    // The features do not need the time.
    if (!(error instanceof LogError)) throw error;
  }
}

function logsOf(model: Model, diagnostics: Diagnostics): Log[] {
  const seen = new Map<string, Origin>();
  return orderedEntries(model.written.logs ?? {}).flatMap(([name, paths], label) =>
    [paths].flat().map((path, index) => {
      const [file, origin] = [pathIn(model, path), model.origin.at("logs", name, index)];
      const earlier = seen.get(resolve(file));
      if (earlier)
        diagnostics.warning(origin, "this log is listed twice, so its windows count twice", [
          earlier,
          "it first appears here",
        ]);
      seen.set(resolve(file), earlier ?? origin);
      return { file, label, origin };
    }),
  );
}

/** One row for each window of each of a model's logs. Throws an `InputError` with every problem. */
export function featureTable(
  model: Model,
  diagnostics: Diagnostics,
  onProgress?: (fraction: number) => void,
): Required<Dataset> {
  const { columns, window } = model.processing;
  const logs = logsOf(model, diagnostics);
  const values = columns.map((): number[] => []);
  const groups: number[] = [];
  for (const [group, { file, origin }] of logs.entries()) {
    const callbacks: LogCallbacks = {
      onProgress: (fraction) => onProgress?.((group + fraction) / logs.length),
      onWarning: (warning) => diagnostics.warning(warning, warning.message),
    };
    try {
      const overflowed = scan(model, file, callbacks, (row) => {
        values.forEach((column, index) => column.push(row[index]!));
        groups.push(group);
      });
      checkRate(model, file, diagnostics);
      for (const index of overflowed) {
        const message = `${columns[index]!.name} passes the largest half float, and stops at ${maxHalf}; what the sensor does then is unknown, so shorten the window or use another feature`;
        diagnostics.warning(columns[index]!.origin, message, [{ file }, "it does so in this log"]);
      }
      if (groups.at(-1) !== group)
        diagnostics.warning(origin, `this log is too short to give a window of ${window} samples`);
    } catch (error) {
      if (!(error instanceof LogError)) throw error;
      const { problem } = error;
      diagnostics.error(
        problem,
        problem.message,
        problem.line === undefined ? [origin, "it is listed here"] : undefined,
      );
    }
  }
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
  };
}
