import type { FilterOptions } from "../flow/filter.js";

/** One of a tree's features, as an application would compute it. */
export interface TrainedFeature {
  /** Such as `p2p_accV`. The signal is the one that goes into the filter. */
  readonly id: string;
  readonly filter?: FilterOptions;
  /** The threshold of a feature that counts crossings or peaks. It is 0 if absent. */
  readonly threshold?: number;
}

/** One of the three-axis sensors that a tree's features were computed on. */
interface TrainedInput {
  /** `acc` or `gyr`. */
  readonly name: string;
  /** The largest magnitude that it measured, in `unit`. It is 0 if the part's spec does not say. */
  readonly range: number;
  readonly unit: string;
  /** How many g or rad/s a value of 1 stands for in a feature. A core with a wide range may count in 2 g. */
  readonly scale: number;
}

/** How the rows that a tree learned from were measured. A tree that was trained from a model has this. */
export interface TreeTraining {
  readonly part: string;
  /** Samples a second that went into the features. It is 0 if the part's spec does not say. */
  readonly rate: number;
  /** The length of a window, in samples. */
  readonly window: number;
  readonly inputs: readonly TrainedInput[];
  /** One for each of the tree's features. */
  readonly features: readonly TrainedFeature[];
}
