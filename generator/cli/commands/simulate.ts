import { type Command, InvalidArgumentError } from "commander";
import { Expectation } from "../../simulate/expectation.js";
import { describe, usageError } from "../command.js";
import { addSimulationOptions, runSimulation, type SimulationFlags } from "../run-simulation.js";
import { outliveReader } from "../terminal.js";
import { joinWatcher, watchSimulation } from "../watch-simulation.js";
import { writeFiles } from "../write-files.js";

interface Flags extends SimulationFlags {
  readonly report?: string;
  readonly expect?: string;
  readonly tolerance?: number;
  readonly watch?: boolean;
}

function parseTolerance(text: string): number {
  const tolerance = text.trim() ? Number(text) : NaN;
  if (tolerance >= 0 && Number.isFinite(tolerance)) return tolerance;
  throw new InvalidArgumentError("It must be a number of at least 0, such as 0.001.");
}

async function run(app: string, flags: Flags, command: Command): Promise<void> {
  const { report, expect, tolerance } = flags;
  if (tolerance !== undefined && expect === undefined)
    usageError(command, "--tolerance needs --expect, which names the output to compare with");
  if (flags.watch && !joinWatcher())
    return watchSimulation(app, [...flags.data.values(), ...(expect === undefined ? [] : [expect])]);
  if (report !== undefined || expect !== undefined) outliveReader();
  const observers = expect === undefined ? [] : [new Expectation(expect, tolerance ?? 0)];
  if (report === undefined) return runSimulation(app, flags, ...observers);
  const { Recording } = await import("../../report/simulate/recording.js");
  const { simulationReport } = await import("../../report/simulate/report.js");
  const recording = new Recording();
  await runSimulation(app, flags, ...observers, recording);
  writeFiles([{ path: report, text: simulationReport(recording) }]);
}

export function define(command: Command): void {
  describe(
    command,
    "replay an application on recorded data",
    "sensorloom simulate app.ts --data imu=walk.csv --format ndjson",
  );
  addSimulationOptions(command.argument("<app>", "a .ts or .hpp application"))
    .option("--report <file>", "also write an HTML report with plots and the dataflow graph")
    .option("--expect <file>", "fail at the first output that differs from this recorded output")
    .option(
      "--tolerance <amount>",
      "with --expect, how far a number may be from the recorded one",
      parseTolerance,
    )
    .option("--watch", "run again whenever the application or its data changes")
    .action(run);
}
