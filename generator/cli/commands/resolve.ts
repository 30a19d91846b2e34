import type { Command } from "commander";
import { resolvedJson, resolvedYaml } from "../../emit/resolved.js";
import { Diagnostics } from "../../input/diagnostics.js";
import { loadCatalog } from "../../catalog/load-catalog.js";
import { toResolved } from "../../catalog/resolved.js";
import { describe, formatOption, includeOption, usageError } from "../command.js";
import { runGenerator, splitCommand } from "../external-generator.js";
import { print, printDiagnostics, printNote } from "../terminal.js";
import { writeFiles } from "../write-files.js";

interface Options {
  readonly includePath: string[];
  readonly generator?: string;
  readonly output?: string;
  readonly verbose?: boolean;
  readonly format: "yaml" | "json";
}

export function define(command: Command): void {
  describe(
    command,
    "print the specs with every default filled in, or pass that to a generator",
    'sensorloom resolve light.yaml -g "python3 my_generator.py --package acme" -o light.h',
  )
    .argument("<spec...>", "sensor files")
    .addOption(includeOption())
    .option(
      "-g, --generator <command>",
      "pass the result to this command, and use what it prints as the output",
    )
    .option("-o, --output <file>", "write to this file instead of to standard output")
    .option("-v, --verbose", "list the files that are read")
    .addOption(formatOption("yaml", "json"))
    .action(async (specs: string[], options: Options) => {
      const generator =
        options.generator === undefined
          ? undefined
          : (splitCommand(options.generator) ??
            usageError(command, "--generator is empty, or has an unclosed quote"));
      const diagnostics = new Diagnostics();
      const inputs = new Set<string>();
      const resolved = toResolved(
        loadCatalog(specs, diagnostics, { includePaths: options.includePath, inputs }),
      );
      printDiagnostics(diagnostics.all);
      if (options.verbose) for (const input of inputs) printNote(`read ${input}`);

      const result = options.format === "json" ? resolvedJson(resolved) : resolvedYaml(resolved);
      const text = generator ? runGenerator(generator, result) : result;
      if (options.output === undefined) await print(text);
      else writeFiles([{ path: options.output, text }]);
    });
}
