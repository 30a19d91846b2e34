import type { TreeDefinition } from "../../../runtime/typescript/tree/tree.js";
import type { Dataset } from "../../learn/dataset.js";
import type { Search } from "../../learn/search/search.js";
import type { Validation } from "../../learn/training/cross-validate.js";

/** What one run of `train` found. */
export interface TrainingRun {
  /** The name of the file that the rows came from. */
  readonly origin: string;
  readonly dataset: Dataset;
  readonly tree: TreeDefinition;
  /** The class that the tree gives each row. */
  readonly predicted: Int32Array;
  readonly validation?: Validation;
  readonly search?: Search;
}
