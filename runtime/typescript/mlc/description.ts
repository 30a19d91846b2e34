// A part's Machine Learning Core as data.

/** A three-axis sensor that feeds the Machine Learning Core. */
export interface MlcInput {
  /** `acc` or `gyr`: the start of its signals' names. */
  readonly name: string;
  readonly sources: readonly string[];
  /** The keys of its rate and range settings. */
  readonly rate: string;
  readonly range: string;
  /** From the sources' units to the core's: g and rad/s. */
  readonly factor: number;
}

export interface Mlc {
  readonly nodeFormat: "wide" | "narrow";
  readonly maxTrees: number;
  /** All trees together. */
  readonly maxNodes: number;
  readonly maxResult: number;
  readonly endCounters: number;
  /** The core's rates in hertz, in the order of their codes. */
  readonly rates: readonly number[];
  /** The key of the setting that holds the window's length. */
  readonly window: string;
  /** The accelerometer, then the gyroscope if there is one. */
  readonly inputs: readonly MlcInput[];
  /** Writing `select` to register `at` shows the core's registers; writing 0 hides them. */
  readonly bank: { readonly at: number; readonly select: number };
  /** The first tree's result register, in that bank. */
  readonly results: number;
}
