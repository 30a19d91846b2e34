import { type Command, InvalidArgumentError, Option } from "commander";
import { basename, extname, parse, resolve } from "node:path";
import type { OutputFile } from "../../emit/output-file.js";
import { Diagnostics, InputError } from "../../input/diagnostics.js";
import { crossValidate } from "../../model/training/cross-validate.js";
import { confusion, predictions } from "../../model/training/evaluate.js";
import {
  type OptionSyntax,
  optionSyntax,
  spellOption,
  type TrainingOptions,
  wholeNumber,
} from "../../model/training/options.js";
import { alignClasses } from "../../model/training/prepare.js";
import { treeFormats } from "../../model/tree/formats.js";
import { readTreeText } from "../../model/tree/read-text.js";
import { describe, repeatable, usageError } from "../command.js";
import { withProgress } from "../progress.js";
import { print, printDiagnostics } from "../terminal.js";
import { loadArff, trainTree } from "../train-tree.js";
import { trainingSummary } from "../training-summary.js";
import { writeFiles } from "../write-files.js";

interface Options extends TrainingOptions {
  readonly output: readonly string[];
  readonly name?: string;
  readonly from?: string;
  readonly folds?: number;
  readonly report?: string;
}

async function run(file: string, options: Options, command: Command): Promise<void> {
  const { output, from, folds, report } = options;
  const writers = output.map((path) => ({
    path,
    write:
      treeFormats.get(extname(path).toLowerCase()) ??
      usageError(command, `cannot tell the format of "${path}"; end its name in .hpp, .ts or .txt`),
  }));
  const paths = [file, from, report, ...output].filter((path) => path !== undefined);
  const twice = paths.find((path, at) =>
    paths.slice(0, at).some((other) => resolve(other) === resolve(path)),
  );
  if (twice !== undefined) usageError(command, `"${twice}" is named twice, and would be overwritten`);

  const diagnostics = new Diagnostics();
  const rows = await loadArff(file, diagnostics);
  const given = from === undefined ? undefined : readTreeText(from, diagnostics, rows.features);
  if (folds && rows.labels.length < 2)
    diagnostics.error({ file }, "cross-validation needs at least two rows");
  if (diagnostics.errorCount > 0) throw new InputError(diagnostics.all);
  const { dataset, ...made } = given
    ? alignClasses(given, rows)
    : await trainTree(file, rows, options, diagnostics);
  const tree = { ...made.tree, name: options.name ?? parse(output[0] ?? file).name };

  const training = {
    origin: basename(from ?? file),
    tree,
    dataset,
    confusion: confusion(dataset, predictions(tree, dataset)),
    validation: folds
      ? await withProgress("cross-validating", (advance) => crossValidate(dataset, options, folds, advance))
      : undefined,
    capacities: [],
  };
  const files: OutputFile[] = writers.map(({ path, write }) => ({
    path,
    text: write(tree, training.origin, dataset),
  }));
  if (report !== undefined) {
    const { trainingReport } = await import("../../report/train/report.js");
    files.push({ path: report, text: trainingReport(training) });
  }
  writeFiles(files);
  printDiagnostics(diagnostics.all);
  await print(trainingSummary(training, output.length > 0));
}

function trainingOption(key: string, { placeholder, description, expected, parse }: OptionSyntax): Option {
  return new Option(`--${spellOption(key, "-")} <${placeholder}>`, description)
    .conflicts("from")
    .argParser((text) => {
      const value = parse(text);
      if (value === undefined) throw new InvalidArgumentError(`Expected ${expected}.`);
      return value;
    });
}

export function define(command: Command): void {
  describe(
    command,
    "train a decision tree, as scikit-learn would, and write it as C++, TypeScript or text",
    "sensorloom train model.yaml -o pose.hpp -o pose.ts --max-depth 4 --folds 5",
  )
    .argument("<data>", "an ARFF file, or a model (.yaml) that lists labelled logs")
    .addOption(repeatable("-o, --output <file>", "write the tree as .hpp, .ts or .txt; repeatable"))
    .option("-n, --name <name>", "the tree's name (default: the first output's)")
    .option("--report <file>", "write an HTML report")
    .option("--from <tree>", "do not train: take the tree from Weka-style text, and test it on the data")
    .addOption(
      trainingOption("folds", { ...wholeNumber(2, 1000), description: "cross-validate in this many folds" }),
    )
    .action(run);
  for (const [key, syntax] of Object.entries(optionSyntax)) command.addOption(trainingOption(key, syntax));
}
