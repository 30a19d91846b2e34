import type { Command } from "commander";
import { namespaceFor } from "../../emit/cpp/constants.js";
import type { Outputs } from "../../emit/outputs.js";
import { generate } from "../../index.js";
import { InputError } from "../../input/diagnostics.js";
import { describe, includeOption, usageError } from "../command.js";
import { printDiagnostics, printNote } from "../terminal.js";
import { isCurrent, writeFiles } from "../write-files.js";

interface Options extends Outputs {
  readonly includePath: string[];
  readonly package: string;
  readonly check?: boolean;
  readonly verbose?: boolean;
}

async function run(specs: readonly string[], options: Options): Promise<void> {
  const { files, inputs, warnings } = await generate(specs, {
    ...options,
    includePaths: options.includePath,
  });
  printDiagnostics(warnings);
  if (options.check) {
    const message = "this file is missing or out of date; run generate without --check";
    const stale = files.filter((file) => !isCurrent(file));
    if (stale.length > 0)
      throw new InputError(stale.map(({ path }) => ({ severity: "error", file: path, message })));
    return;
  }
  const written = new Set(writeFiles(files, inputs));
  if (options.verbose)
    for (const file of files) printNote(`${written.has(file) ? "wrote" : "up to date:"} ${file.path}`);
}

export function define(command: Command): void {
  describe(
    command,
    "make C++, TypeScript, a token database or reference pages from specs",
    "sensorloom generate light.yaml --header gen/light.h --ts gen/ts",
  )
    .argument("<spec...>", "sensor files")
    .addOption(includeOption())
    .option("--header <file>", "C++ constants")
    .option("--package <name>", "the constants' namespace", "pw.sensor")
    .option("--cpp <dir>", "C++ configurations and drivers")
    .option("--ts <dir>", "TypeScript constants, configurations and drivers")
    .option("--tokens <file>", "Pigweed's CSV token database")
    .option("--docs <dir>", "a Markdown page for each sensor, and an index")
    .option("--check", "write nothing, and fail if an output is out of date")
    .option("-v, --verbose", "list the outputs")
    .action((specs: string[], options: Options) => {
      if (
        [options.header, options.cpp, options.ts, options.tokens, options.docs].every(
          (path) => path === undefined,
        )
      ) {
        usageError(command, "name an output: --header, --cpp, --ts, --tokens or --docs");
      }
      if (!namespaceFor(options.package))
        usageError(command, `--package "${options.package}" does not make a C++ namespace`);
      return run(specs, options);
    });
}
