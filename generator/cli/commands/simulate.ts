import type { Command } from "commander";
import { describe } from "../command.js";
import { addSimulationOptions, runSimulation, type SimulationFlags } from "../run-simulation.js";
import { outliveReader } from "../terminal.js";
import { writeFiles } from "../write-files.js";

async function run(app: string, flags: SimulationFlags & { readonly report?: string }): Promise<void> {
  if (flags.report === undefined) return runSimulation(app, flags);
  const { Recording } = await import("../../report/simulate/recording.js");
  const { simulationReport } = await import("../../report/simulate/report.js");
  outliveReader();
  const recording = new Recording();
  await runSimulation(app, flags, recording);
  writeFiles([{ path: flags.report, text: simulationReport(recording) }]);
}

export function define(command: Command): void {
  describe(
    command,
    "replay an application on recorded data",
    "sensorloom simulate app.ts --data imu=walk.csv --format ndjson",
  );
  addSimulationOptions(command.argument("<app>", "a .ts or .hpp application"))
    .option("--report <file>", "also write an HTML report with plots and the dataflow graph")
    .action(run);
}
