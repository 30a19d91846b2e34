// How `sensorloom train` and `huxc arff2hpp` train or read a tree, with progress bars.
import { nearestHalf, roundDownToHalf } from "../../runtime/typescript/mlc/half.js";
import type { TreeDefinition } from "../../runtime/typescript/tree/tree.js";
import { type Diagnostics, InputError } from "../input/diagnostics.js";
import type { ColumnChoice } from "../learn/arff/header.js";
import { readArff } from "../learn/arff/read.js";
import type { Dataset } from "../learn/dataset.js";
import { featureTable } from "../learn/features.js";
import { withLogChoices } from "../learn/log-formats.js";
import { type AnyModel, hasMlc, readAnyModel } from "../learn/model.js";
import { trainingOf } from "../learn/remember.js";
import type { Search } from "../learn/search/search.js";
import { misfit } from "../learn/training/capacity.js";
import { fit } from "../learn/training/fit.js";
import { optionsFor } from "../learn/training/model-options.js";
import type { TrainingOptions } from "../learn/training/options.js";
import {
  alignClasses,
  forTraining,
  includingItsFloat,
  warnOfUnlistedClasses,
  withThresholds,
} from "../learn/training/prepare.js";
import { readTreeText } from "../learn/tree/read-text.js";
import { logChoices, type LogFlags, logNotes } from "./log-options.js";
import { withProgress } from "./progress.js";

export interface Outcome {
  readonly tree: TreeDefinition;
  /** It has the tree's features and classes. */
  readonly dataset?: Dataset;
  readonly model?: AnyModel;
  /** The options that the tree was trained with, if it was trained here. */
  readonly options?: TrainingOptions;
  readonly search?: Search;
}

/** A search grows single trees on all their features, and sets their size itself. */
export const unsearchable = ["trees", "maxFeatures", "ccpAlpha"] as const;

/** Any other file of data is ARFF. */
export const isModelFile = (file: string): boolean => /\.(ya?ml|json)$/i.test(file);

async function rowsOf(
  source: string | AnyModel,
  flags: ColumnChoice & LogFlags,
  diagnostics: Diagnostics,
): Promise<Dataset> {
  const dataset = await withProgress("reading", (advance) =>
    typeof source === "string"
      ? readArff(source, diagnostics, { ...flags, advance })
      : featureTable(withLogChoices(source, logChoices(flags)), diagnostics, {
          onProgress: advance,
          onNote: logNotes(flags),
        }),
  );
  if (!dataset) throw new InputError(diagnostics.all);
  return dataset;
}

/** Trains on rows that are ready for it. They came from `file`. */
export async function fitTree(
  file: string,
  dataset: Dataset,
  options: TrainingOptions,
  model: AnyModel | undefined,
  diagnostics: Diagnostics,
): Promise<Outcome> {
  const fitted = await withProgress("training", (advance) => fit(dataset, options, advance));
  if (fitted.trees.every((nodes) => nodes.length === 1))
    diagnostics.warning({ file }, "the tree makes no decision, so it always gives the same class");
  if (!model) return { tree: fitted, dataset, options };
  const { part } = model;
  const reason = hasMlc(part) && misfit(fitted, part);
  if (reason)
    diagnostics.warning({ file }, `the tree cannot run in ${part.name}, only on a processor: ${reason}`);
  // The sensor's features and thresholds are half floats. Rounding down sends each feature the same way.
  const tree = { ...withThresholds(fitted, roundDownToHalf), training: trainingOf(model) };
  return { tree, dataset, model, options };
}

/** Trains on an ARFF file or a model. */
export async function trainTree(
  file: string,
  given: TrainingOptions & ColumnChoice & LogFlags,
  diagnostics: Diagnostics,
): Promise<Outcome> {
  const model = isModelFile(file) ? readAnyModel(file, diagnostics) : undefined;
  const options = model ? optionsFor(model, given, diagnostics) : given;
  const dataset = forTraining(await rowsOf(model ?? file, given, diagnostics), options, file, diagnostics);
  diagnostics.throwIfErrors();
  return fitTree(file, dataset, options, model, diagnostics);
}

/** Reads a tree's text. An ARFF file or a model gives the order of its features, and rows to test it on. */
export async function importTree(
  treeFile: string,
  file: string | undefined,
  flags: ColumnChoice & LogFlags,
  diagnostics: Diagnostics,
): Promise<Outcome> {
  const model = file !== undefined && isModelFile(file) ? readAnyModel(file, diagnostics) : undefined;
  const hasRows = file !== undefined && (!model || model.written.logs !== undefined);
  const rows = hasRows ? await rowsOf(model ?? file, flags, diagnostics) : undefined;
  const features = rows?.features ?? model?.processing.columns.map(({ name }) => name);
  const classes = rows?.classes ?? model?.written.trees?.flatMap(({ results = {} }) => Object.keys(results));
  const round = model ? nearestHalf : includingItsFloat;
  const written = readTreeText(treeFile, diagnostics, features, { classes, round });
  if (written?.features.length === 0)
    diagnostics.error(
      { file: treeFile },
      "this tree makes no decision, so it names no features; also give an ARFF file or a model that lists them",
    );
  if (!written || diagnostics.errorCount > 0) throw new InputError(diagnostics.all);
  if (rows) warnOfUnlistedClasses(written, rows, file!, diagnostics);
  const tree = { ...withThresholds(written, round), training: model && trainingOf(model) };
  return { tree, ...(rows && alignClasses(tree, rows)), model };
}
