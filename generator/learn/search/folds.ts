// Which rows a search holds out, and which it looks at when there are too many.
import { type Dataset, rowsBy } from "../dataset.js";

/** Scoring takes time in step with the rows, and more than these hardly change which features win. */
const rowsToScore = 3000;
const leastRowsOfClass = 100;

interface Folds {
  /** Each row's fold. */
  readonly ofRow: Int32Array;
  /** The classes that have only one log, which therefore had to be cut. */
  readonly cut: readonly string[];
}

/**
 * Divides each class into runs of neighbouring logs. People cut long recordings into numbered logs, so neighbours are
 * alike, and dealing them out in turn would test a tree on what it has all but seen.
 */
export function foldsOfNeighbours({ labels, groups, classes }: Dataset, count: number): Folds {
  const ofRow = new Int32Array(labels.length);
  const cut: string[] = [];
  for (const rows of rowsBy(labels)) {
    const label = labels[rows[0]!]!;
    const logs = rowsBy(Int32Array.from(rows, (row) => groups![row]!));
    const pieces = logs.length > 1 ? logs : rows.map((_, at) => [at]);
    if (logs.length === 1) cut.push(classes[label]!);
    // Classes with too few rows to fill every fold start at different ones.
    const start = rows.length < count ? label : 0;
    pieces.forEach((piece, index) => {
      for (const at of piece)
        ofRow[rows[at]!] = (start + Math.floor((index * count) / pieces.length)) % count;
    });
  }
  return { ofRow, cut };
}

/** The rows to score features on. They are spread evenly over each class, and rare classes keep all of theirs. */
export function thinned({ labels }: Dataset): Int32Array {
  const kept = rowsBy(labels).flatMap((rows) => {
    const share = Math.round((rows.length * rowsToScore) / labels.length);
    const length = Math.min(rows.length, Math.max(share, leastRowsOfClass));
    return Array.from({ length }, (_, at) => rows[Math.floor((at * rows.length) / length)]!);
  });
  return Int32Array.from(kept).sort();
}
