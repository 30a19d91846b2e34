import { type Command, Option } from "commander";
import { existsSync } from "node:fs";
import { extname, relative } from "node:path";
import type { OutputFile } from "../../emit/output-file.js";
import { Diagnostics, inputError } from "../../input/diagnostics.js";
import { hasMlc, readAnyModel, readModel } from "../../learn/model.js";
import { compileModel } from "../../mlc/compile.js";
import { importProgram } from "../../mlc/import.js";
import { importProject } from "../../mlc/import-project.js";
import { readStudioProject } from "../../learn/studio-project.js";
import { type HeaderLayout, headerLayouts, programExtensions, programText } from "../../mlc/write.js";
import { findPart } from "../../catalog/find-part.js";
import { describe, repeatable, usageError } from "../command.js";
import { printDiagnostics } from "../terminal.js";
import { isCurrent, writeFiles } from "../write-files.js";

interface CompileOptions {
  readonly output: readonly string[];
  readonly headerLayout: HeaderLayout;
}

interface ImportOptions {
  readonly sensor?: string;
  readonly output: string;
  readonly force?: true;
}

function compile(file: string, { output, headerLayout }: CompileOptions, command: Command): void {
  if (output.length === 0 || output.some((path) => !programExtensions.includes(extname(path).toLowerCase())))
    usageError(command, `give -o a file whose name ends in ${programExtensions.join(", ")}`);
  const diagnostics = new Diagnostics();
  const program = compileModel(readModel(file, diagnostics), diagnostics);
  printDiagnostics(diagnostics.all);
  writeFiles(output.map((path) => ({ path, text: programText(program, path, headerLayout) })));
}

function importedFiles(
  file: string,
  { sensor, output }: ImportOptions,
  command: Command,
  diagnostics: Diagnostics,
): OutputFile[] {
  const project = readStudioProject(file, diagnostics);
  if (project) {
    const { value, origin } = project;
    if (sensor !== undefined && sensor.toUpperCase() !== value.sensor.toUpperCase())
      throw inputError(
        origin.at("sensor"),
        `this project is for ${value.sensor}, not ${sensor}; leave out --sensor`,
      );
    readAnyModel(file, diagnostics, { forSearch: true });
    return [importProject(file, value, output)];
  }
  if (sensor === undefined) usageError(command, "name the program's part with --sensor <part>");
  const part = findPart(sensor, diagnostics).device;
  if (!hasMlc(part)) throw inputError({ file: sensor }, `${part.name} has no Machine Learning Core`);
  const isBuiltIn = sensor.toUpperCase() === part.name.toUpperCase();
  return importProgram(file, part, isBuiltIn ? part.name : relative(output, sensor), output, diagnostics);
}

function importFile(file: string, options: ImportOptions, command: Command): void {
  const { force } = options;
  const diagnostics = new Diagnostics();
  const files = importedFiles(file, options, command, diagnostics);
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
    .argument("<model>", "a model, or MEMS Studio's mlc_settings.json")
    .addOption(
      repeatable("-o, --output <file>", `the program, as ${programExtensions.join(", ")}; repeatable`),
    )
    .addOption(
      new Option("--header-layout <layout>", "ST's older or current layout for a .h file")
        .choices(headerLayouts)
        .default("ucf"),
    )
    .action(compile);
  describe(
    command.command("import"),
    "turn register writes back into a model and its trees",
    "sensorloom mlc import program.ucf --sensor LSM6DSOX -o imported",
  )
    .argument("<program>", "a .ucf, .json or .h program, or MEMS Studio's mlc_settings.json")
    .option("--sensor <part>", "the program's part: a built-in name, or the path of a spec")
    .requiredOption("-o, --output <dir>", "folder for model.yaml and the trees")
    .option("--force", "replace files that already exist")
    .action(importFile);
}
