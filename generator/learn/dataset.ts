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

/** The numbers of the rows that share each key, in the order in which the keys first appear. */
export function rowsBy(keys: Int32Array): number[][] {
  const found = new Map<number, number[]>();
  keys.forEach((key, row) => found.get(key)?.push(row) ?? found.set(key, [row]));
  return [...found.values()];
}

/** Some of a table's rows. They no longer say when in its log each one was. */
export function withRows(
  { name, features, classes, columns, labels, groups }: Dataset,
  rows: ArrayLike<number>,
): Dataset {
  const pick = <Values extends Float32Array | Int32Array>(from: Values, to: Values): Values => {
    for (let at = 0; at < rows.length; at++) to[at] = from[rows[at]!]!;
    return to;
  };
  return {
    name,
    features,
    classes,
    columns: columns.map((values) => pick(values, new Float32Array(rows.length))),
    labels: pick(labels, new Int32Array(rows.length)),
    groups: groups && pick(groups, new Int32Array(rows.length)),
  };
}

/** Some of a table's columns, by position. */
export function withColumns(dataset: Dataset, positions: readonly number[]): Dataset {
  return {
    ...dataset,
    features: positions.map((at) => dataset.features[at]!),
    columns: positions.map((at) => dataset.columns[at]!),
  };
}
