// How `sensorloom train` and `huxc arff2hpp` come by a tree, under progress bars.
import { nearestHalf, roundDownToHalf } from "../../runtime/typescript/mlc/half.js";
import type { TreeDefinition } from "../../runtime/typescript/tree/tree.js";
import { type Diagnostics, InputError } from "../input/diagnostics.js";
import { readArff } from "../learn/arff/read.js";
import type { Dataset } from "../learn/dataset.js";
import { featureTable } from "../learn/features.js";
import { type AnyModel, hasMlc, type MlcPart, readAnyModel } from "../learn/model.js";
import { misfit } from "../learn/training/capacity.js";
import { fit } from "../learn/training/fit.js";
import type { TrainingOptions } from "../learn/training/options.js";
import { alignClasses, forTraining, includingItsFloat, withThresholds } from "../learn/training/prepare.js";
import { readTreeText } from "../learn/tree/read-text.js";
import { withProgress } from "./progress.js";

interface Outcome {
  readonly tree: TreeDefinition;
  /** It has the tree's features and classes. */
  readonly dataset?: Dataset;
  /** The part that a model names. */
  readonly part?: MlcPart;
}

const modelIn = (file: string, diagnostics: Diagnostics): AnyModel | undefined =>
  /\.ya?ml$/i.test(file) ? readAnyModel(file, diagnostics) : undefined;

async function rowsOf(file: string, model: AnyModel | undefined, diagnostics: Diagnostics): Promise<Dataset> {
  const dataset = await withProgress("reading", (advance) =>
    model ? featureTable(model, diagnostics, advance) : readArff(file, diagnostics, advance),
  );
  if (!dataset) throw new InputError(diagnostics.all);
  return dataset;
}

/** Trains on an ARFF file or a model. */
export async function trainTree(
  file: string,
  options: TrainingOptions,
  diagnostics: Diagnostics,
): Promise<Outcome> {
  const model = modelIn(file, diagnostics);
  const dataset = forTraining(await rowsOf(file, model, diagnostics), options, file, diagnostics);
  diagnostics.throwIfErrors();
  const tree = await withProgress("training", (advance) => fit(dataset, options, advance));
  if (tree.trees.every((nodes) => nodes.length === 1))
    diagnostics.warning({ file }, "the tree makes no decision, so it always gives the same class");
  if (!model) return { tree, dataset };
  const part = hasMlc(model.part) ? model.part : undefined;
  const reason = part && misfit(tree, part);
  if (reason)
    diagnostics.warning(
      { file },
      `the tree cannot run in ${model.part.name}, only on a processor: ${reason}`,
    );
  // The sensor's features and thresholds are half floats. Rounding down sends each feature the same way.
  return { tree: withThresholds(tree, roundDownToHalf), dataset, part };
}

/** Reads a tree's text. An ARFF file or a model gives the order of its features, and rows to test it on. */
export async function importTree(
  treeFile: string,
  file: string | undefined,
  diagnostics: Diagnostics,
): Promise<Outcome> {
  const model = file === undefined ? undefined : modelIn(file, diagnostics);
  const hasRows = file !== undefined && (!model || model.written.logs !== undefined);
  const rows = hasRows ? await rowsOf(file, model, diagnostics) : undefined;
  const written = readTreeText(
    treeFile,
    diagnostics,
    rows?.features ?? model?.processing.columns.map(({ name }) => name),
  );
  if (written?.features.length === 0)
    diagnostics.error(
      { file: treeFile },
      "this tree makes no decision, so only an ARFF file or a model can tell its features",
    );
  if (!written || diagnostics.errorCount > 0) throw new InputError(diagnostics.all);
  const tree = withThresholds(written, model ? nearestHalf : includingItsFloat);
  return {
    tree,
    ...(rows && alignClasses(tree, rows)),
    part: model && hasMlc(model.part) ? model.part : undefined,
  };
}
