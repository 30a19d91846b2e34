// What `sensorloom simulate` and `huxc simulate` share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { Console } from "node:console";
import { inputError } from "../input/diagnostics.js";
import { type ApplicationDescription, describeChanges, type LoadOptions } from "../simulate/application.js";
import { type Format, formats, outputWriter } from "../simulate/formats.js";
import type { Observer } from "../simulate/observer.js";
import { simulate } from "../simulate/simulate.js";
import { formatOption, includeOption } from "./command.js";
import { addLogOptions, logChoices, type LogFlags, logNotes } from "./log-options.js";
import { withProgress } from "./progress.js";
import { outliveReader, print, printDiagnostics, printNote } from "./terminal.js";

export interface SimulationFlags extends LogFlags {
  readonly includePath: readonly string[];
  readonly data: ReadonlyMap<string, string>;
  readonly format: Format;
  readonly emulate?: boolean;
  readonly typeCheck: boolean;
  readonly strict?: boolean;
}

function addLog(value: string, earlier: ReadonlyMap<string, string>): Map<string, string> {
  const [, label, log] = /^([^=]+)=(.+)$/s.exec(value) ?? [];
  if (label === undefined) throw new InvalidArgumentError("Write it as LABEL=LOG, such as imu=walk.csv.");
  if (earlier.has(label)) throw new InvalidArgumentError(`You have already given a log for "${label}".`);
  return new Map([...earlier, [label, log!]]);
}

export const applicationIncludeOption = (): Option =>
  includeOption("folder to search for C++ headers; repeatable");

export function addSimulationOptions(command: Command): Command {
  return addLogOptions(command)
    .addOption(applicationIncludeOption())
    .addOption(
      new Option(
        "--data <label=log>",
        "a log for the sensor with that label; its header names the columns; repeatable",
      )
        .argParser(addLog)
        .default(new Map(), "the application's own data"),
    )
    .addOption(formatOption(...formats))
    .option("--emulate", "clip and quantise values to the sensor's range, and drop rows to match its rate")
    .option("--no-type-check", "skip the type check of a TypeScript application")
    .option("--strict", "fail if there is any warning");
}

/** Also sends what the application prints to standard error, which leaves the results clean. */
export function loadOptions(includePaths: readonly string[]): LoadOptions {
  globalThis.console = new Console(process.stderr);
  return {
    includePaths,
    warn: (place, message) => printDiagnostics([{ severity: "warning", ...place, message }]),
  };
}

export function reconfigurationNotes(): Observer {
  let sensors: ApplicationDescription["sensors"] = [];
  return {
    start: (description) => void (sensors = description.sensors),
    reconfigured({ sensor, timeUs, changes }) {
      const { part } = sensors.find(({ label }) => label === sensor)!;
      printNote(`${sensor} reconfigured at ${timeUs / 1000} ms: ${describeChanges(part, changes)}`);
    },
  };
}

export async function runSimulation(
  file: string,
  flags: SimulationFlags,
  ...observers: Observer[]
): Promise<void> {
  const loading = loadOptions(flags.includePath);
  let warnings = 0;
  const warn: LoadOptions["warn"] = (place, message) => {
    warnings++;
    loading.warn(place, message);
  };
  const options = {
    ...loading,
    warn,
    checksTypes: flags.typeCheck,
    logs: flags.data,
    logChoices: logChoices(flags),
    onNote: logNotes(flags),
    emulate: flags.emulate ?? false,
  };
  if (flags.strict) outliveReader();
  await withProgress("simulating", (onProgress) =>
    simulate(file, { ...options, onProgress }, [
      outputWriter(flags.format, print),
      reconfigurationNotes(),
      ...observers,
    ]),
  );
  if (flags.strict && warnings > 0)
    throw inputError(
      { file },
      `--strict allows no warnings, and there ${warnings === 1 ? "is 1" : `are ${warnings}`}`,
    );
}
