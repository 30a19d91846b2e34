/** A table of labelled rows: what an ARFF file holds, and what trees are trained on. */
export interface Dataset {
  readonly name: string;
  readonly features: readonly string[];
  readonly classes: readonly string[];
  /** For each feature, its value in every row. */
  readonly columns: readonly Float32Array[];
  /** For each row, a position in `classes`. */
  readonly labels: Int32Array;
  /** For each row, the number of the log that it came from, where that is known. */
  readonly groups?: Int32Array;
  /** The logs that `groups` counts. The rows of one log are its windows, in order. */
  readonly logs?: {
    readonly files: readonly string[];
    /** This is infinite if the part's rate is not known. */
    readonly windowSeconds: number;
    /** How many windows were dropped at the start of each log. */
    readonly skipped: number;
  };
}

/** A table that was computed from logs. */
export type Windows = Required<Dataset>;

/** The order in which a tree numbers its classes: by code point, as scikit-learn sorts them. */
export function sortClasses(classes: Iterable<string>): string[] {
  return [...classes].sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
}
