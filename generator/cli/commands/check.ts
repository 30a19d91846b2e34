import type { Command } from "commander";
import { check } from "../../index.js";
import { describe, formatOption, includeOption } from "../command.js";
import { print, printDiagnostics } from "../terminal.js";

export function define(command: Command): void {
  describe(command, "report every problem in some specs", "sensorloom check light.yaml -I definitions")
    .argument("<spec...>", "sensor files")
    .addOption(includeOption())
    .addOption(formatOption("text", "json"))
    .action(async (specs: string[], options: { includePath: string[]; format: "text" | "json" }) => {
      const diagnostics = check(specs, { includePaths: options.includePath });
      if (diagnostics.some(({ severity }) => severity === "error")) process.exitCode = 1;
      if (options.format === "json") await print(`${JSON.stringify(diagnostics, undefined, 2)}\n`);
      else printDiagnostics(diagnostics);
    });
}
