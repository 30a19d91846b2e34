// What `sensorloom train` and `huxc arff2hpp` share: reading rows and training, under progress bars.
import type { TreeDefinition } from "../../runtime/typescript/tree/tree.js";
import { type Diagnostics, InputError } from "../input/diagnostics.js";
import { readArff } from "../model/arff/read.js";
import type { Dataset } from "../model/dataset.js";
import { fit } from "../model/training/fit.js";
import type { TrainingOptions } from "../model/training/options.js";
import { forTraining } from "../model/training/prepare.js";
import { withProgress } from "./progress.js";

export async function loadArff(file: string, diagnostics: Diagnostics): Promise<Dataset> {
  const dataset = await withProgress("reading", (advance) => readArff(file, diagnostics, advance));
  if (!dataset) throw new InputError(diagnostics.all);
  return dataset;
}

export async function trainTree(
  file: string,
  rows: Dataset,
  options: TrainingOptions,
  diagnostics: Diagnostics,
): Promise<{ tree: TreeDefinition; dataset: Dataset }> {
  const dataset = forTraining(rows, options, file, diagnostics);
  diagnostics.throwIfErrors();
  const tree = await withProgress("training", (advance) => fit(dataset, options, advance));
  if (tree.trees.every((nodes) => nodes.length === 1))
    diagnostics.warning({ file }, "the tree makes no decision, so it always gives the same class");
  return { tree, dataset };
}
