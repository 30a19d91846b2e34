// A training report's size is bounded, whatever the numbers of rows, classes and features. These are the bounds.
import { clipped } from "../html.js";

export const limits = {
  /** A confusion matrix has at most this many classes. With more, tables list the worst classes and mistakes. */
  classesInMatrix: 24,
  tableRows: 40,
  /** Classes in the tooltip and the strip of one decision. */
  classesInBox: 6,
  trees: 5,
  treeParts: 200,
  features: 64,
  /** Classes in the plot of one feature. */
  lanes: 16,
  thresholds: 32,
  /** Runs of wrong rows that are listed, and that are drawn, for one log. */
  stretchesListed: 6,
  stretchesDrawn: 200,
} as const;

/** A class's, a feature's or a file's name, cut to a length that real names do not reach. */
export const shownName = (name: string): string =>
  name.length > 80 ? clipped(name.slice(0, 200), 80) : name;
