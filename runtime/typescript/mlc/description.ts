// A part's Machine Learning Core as data.

/** A sensor that feeds the Machine Learning Core. */
export interface MlcInput {
  /** `acc` or `gyr`: the start of its signals' names. */
  readonly name: string;
  /** The ids of its X, Y and Z sources. A two-axis sensor has no Z, which counts as 0 in its norms. */
  readonly sources: readonly string[];
  /** The keys of its rate and range settings. */
  readonly rate: string;
  readonly range: string;
  /** Converts from the sources' units to the core's, which on most parts are g and rad/s. */
  readonly factor: number;
  /** Set if a program numbers this sensor's axes Z, Y, X. */
  readonly reversed?: true;
}

/** Where a family of cores keeps what is needed to run a program. */
export interface CoreLayout {
  /** The address of the header in page memory. */
  readonly header: number;
  /** The address of the three pointers: to the processing list, the tree table and the nodes. */
  readonly pointers: number;
  /** The register in the core's bank whose bits 6 to 4 hold the code of its rate. */
  readonly rateRegister: number;
  /** A bit in the main bank without which the core does not run. */
  readonly power?: { readonly at: number; readonly mask: number };
}

export interface Mlc {
  /** The family decides the order of a program's writes. */
  readonly family: "dso" | "dsv" | "dux";
  readonly layout: CoreLayout;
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
