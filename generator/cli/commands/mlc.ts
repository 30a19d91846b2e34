import type { Command } from "commander";
import { existsSync } from "node:fs";
import { extname, relative } from "node:path";
import { Diagnostics, inputError } from "../../input/diagnostics.js";
import { hasMlc, readModel } from "../../learn/model.js";
import { compileModel } from "../../mlc/compile.js";
import { importProgram } from "../../mlc/import.js";
import { programExtensions, programText } from "../../mlc/write.js";
import { findPart } from "../../catalog/find-part.js";
import { describe, repeatable, usageError } from "../command.js";
import { printDiagnostics } from "../terminal.js";
import { isCurrent, writeFiles } from "../write-files.js";

function compile(file: string, { output }: { output: string[] }, command: Command): void {
  if (output.length === 0 || output.some((path) => !programExtensions.includes(extname(path).toLowerCase())))
    usageError(command, `give -o a file whose name ends in ${programExtensions.join(", ")}`);
  const diagnostics = new Diagnostics();
  const program = compileModel(readModel(file, diagnostics), diagnostics);
  printDiagnostics(diagnostics.all);
  writeFiles(output.map((path) => ({ path, text: programText(program, path) })));
}

function importFile(
  file: string,
  { sensor, output, force }: { sensor: string; output: string; force?: true },
): void {
  const diagnostics = new Diagnostics();
  const part = findPart(sensor, diagnostics).device;
  if (!hasMlc(part)) throw inputError({ file: sensor }, `${part.name} has no Machine Learning Core`);
  const isBuiltIn = sensor.toUpperCase() === part.name.toUpperCase();
  const files = importProgram(
    file,
    part,
    isBuiltIn ? part.name : relative(output, sensor),
    output,
    diagnostics,
  );
  // People edit what they import, so unlike other output these files cannot be made again.
  for (const { path } of files.filter((each) => !force && existsSync(each.path) && !isCurrent(each)))
    diagnostics.error(
      { file: path },
      "this file exists; choose another folder, or add --force to replace it",
    );
  diagnostics.throwIfErrors();
  printDiagnostics(diagnostics.all);
  writeFiles(files, { force });
}

export function define(command: Command): void {
  const compileExample = "sensorloom mlc compile model.yaml -o program.ucf";
  describe(command, "make and read programs for a sensor's Machine Learning Core", compileExample);
  describe(command.command("compile"), "turn a model and its trees into register writes", compileExample)
    .argument("<model>", "model file")
    .addOption(
      repeatable("-o, --output <file>", `the program, as ${programExtensions.join(", ")}; repeatable`),
    )
    .action(compile);
  describe(
    command.command("import"),
    "turn register writes back into a model and its trees",
    "sensorloom mlc import program.ucf --sensor LSM6DSOX -o imported",
  )
    .argument("<program>", "a .ucf or .json file")
    .requiredOption("--sensor <part>", "a built-in part, or the path of a spec")
    .requiredOption("-o, --output <dir>", "folder for model.yaml and the trees")
    .option("--force", "replace files that are there")
    .action(importFile);
}
