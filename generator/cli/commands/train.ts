import { type Command, InvalidArgumentError, Option } from "commander";
import { basename, extname, parse } from "node:path";
import type { OutputFile } from "../../emit/output-file.js";
import { Diagnostics } from "../../input/diagnostics.js";
import { capacities } from "../../learn/training/capacity.js";
import { crossValidate } from "../../learn/training/cross-validate.js";
import { confusion, predictions } from "../../learn/training/evaluate.js";
import {
  type OptionSyntax,
  optionSyntax,
  spellOption,
  type TrainingOptions,
} from "../../learn/training/options.js";
import { treeFormats } from "../../learn/tree/formats.js";
import { treeText } from "../../learn/tree/write-text.js";
import { describe, repeatable, usageError, wholeNumber } from "../command.js";
import { withProgress } from "../progress.js";
import { print, printDiagnostics } from "../terminal.js";
import { importTree, trainTree } from "../train-tree.js";
import { trainingSummary } from "../training-summary.js";
import { writeFiles } from "../write-files.js";

interface Options extends TrainingOptions {
  readonly output: readonly string[];
  readonly name?: string;
  readonly from?: string;
  readonly folds?: number;
  readonly report?: string;
}

async function run(file: string | undefined, options: Options, command: Command): Promise<void> {
  const { output, from, folds, report } = options;
  const source = from ?? file ?? usageError(command, "name an ARFF file or a model");
  const writers = output.map((path) => ({
    path,
    write:
      treeFormats.get(extname(path).toLowerCase()) ??
      usageError(command, `cannot tell the format of "${path}"; end its name in .hpp, .ts or .txt`),
  }));

  const diagnostics = new Diagnostics();
  const made = await (from === undefined
    ? trainTree(source, options, diagnostics)
    : importTree(from, file, diagnostics));
  const { dataset, part } = made;
  const tree = { ...made.tree, name: options.name ?? parse(output[0] ?? source).name };
  const origin = basename(source);
  if (folds && dataset!.labels.length < 2)
    diagnostics.error({ file: source }, "cross-validation needs at least two rows");
  diagnostics.throwIfErrors();
  const training = dataset && {
    origin,
    tree,
    dataset,
    confusion: confusion(dataset, predictions(tree, dataset)),
    validation: folds
      ? await withProgress("cross-validating", (advance) => crossValidate(dataset, options, folds, advance))
      : undefined,
  };

  const files: OutputFile[] = writers.map(({ path, write }) => ({
    path,
    text: write(tree, origin, dataset),
  }));
  if (report !== undefined) {
    if (!training) usageError(command, "a report needs rows: name an ARFF file, or a model that lists logs");
    const { trainingReport } = await import("../../report/train/report.js");
    files.push({ path: report, text: trainingReport(training, capacities(tree, part)) });
  }
  writeFiles(files);
  printDiagnostics(diagnostics.all);
  await print(training ? trainingSummary(training, files.length > 0) : treeText(tree));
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
    .argument("[data]", "an ARFF file, or a model (.yaml) that lists labelled logs")
    .addOption(repeatable("-o, --output <file>", "write the tree as .hpp, .ts or .txt; repeatable"))
    .option("-n, --name <name>", "the tree's name (default: the first output's)")
    .option("--report <file>", "write an HTML report")
    .option("--from <tree>", "do not train: take the tree from Weka-style text, and test it on any data")
    .addOption(
      new Option("--folds <n>", "cross-validate in this many folds")
        .argParser(wholeNumber(2, 1000))
        .conflicts("from"),
    )
    .action(run);
  for (const [key, syntax] of Object.entries(optionSyntax)) command.addOption(trainingOption(key, syntax));
}
