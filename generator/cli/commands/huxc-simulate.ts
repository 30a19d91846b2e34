import type { Command } from "commander";
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { inputError } from "../../input/diagnostics.js";
import { describe } from "../command.js";
import { addSimulationOptions, runSimulation, type SimulationFlags } from "../run-simulation.js";
import { printNote } from "../terminal.js";

function findApplication(path: string): string {
  const name = basename(path, ".hpp");
  const layouts = [".", name, `src_${name}`];
  const candidates = [".", `huxapp_${name}`].flatMap((top) =>
    layouts.map((folder) => join(dirname(path), top, folder, `${name}.hpp`)),
  );
  const found = candidates.find((candidate) => existsSync(candidate));
  if (found === undefined)
    throw inputError(
      { file: path },
      `there is no such application; the command looked for ${candidates.join(", ")}`,
    );
  return found;
}

export function define(command: Command): void {
  describe(command, "compile an application, and replay it on its data", "huxc simulate -n my_app");
  addSimulationOptions(command.requiredOption("-n, --name <name>", "the application's name")).action(
    async (flags: SimulationFlags & { name: string }) => {
      await runSimulation(findApplication(flags.name), flags);
      printNote("simulation completed");
    },
  );
}
