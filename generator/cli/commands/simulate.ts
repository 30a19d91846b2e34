import type { Command } from "commander";
import { describe } from "../command.js";
import { addSimulationOptions, runSimulation, type SimulationFlags } from "../run-simulation.js";

export function define(command: Command): void {
  describe(
    command,
    "replay an application on recorded data",
    "sensorloom simulate app.ts --data imu=walk.csv --format ndjson",
  );
  addSimulationOptions(command.argument("<app>", "a .ts or .hpp application")).action(
    (app: string, flags: SimulationFlags) => runSimulation(app, flags),
  );
}
