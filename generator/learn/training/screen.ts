import type { Run } from "./row-order.js";
import type { Tally } from "./tally.js";

/** Values that lie closer than this count as equal. */
export const distinct = (low: number, high: number): boolean => high > Math.fround(low + Math.fround(1e-7));

/** The most weight for which a screen's sums are exact. */
export const maxScreenedWeight = 2 ** 24;
const grain = 2 ** -22;

/**
 * Estimates the score of every cut in a few operations each, so that only the best need scoring in full.
 * Either impurity is a sum of one term for each class, of which a row changes one. Weights must be whole.
 */
export class Screen {
  /** By the first place of the high side; -Infinity where there can be no cut. */
  readonly estimates: Float64Array;
  /** More than twice the error of an estimate. */
  readonly margin: number;
  readonly #isGini: boolean;
  readonly #terms: Float64Array;
  readonly #weights: Int32Array;
  readonly #low: Int32Array;
  readonly #high: Int32Array;

  constructor(
    criterion: "gini" | "entropy",
    private readonly labels: Int32Array,
    weights: Float64Array,
    classCount: number,
  ) {
    const total = weights.reduce((sum, weight) => sum + weight);
    this.#isGini = criterion === "gini";
    // Terms are whole multiples of a power of two, so that adding and removing them does not drift.
    this.#terms = new Float64Array(total + 1).map((_, weight) =>
      this.#isGini ? weight * weight : Math.round((weight * Math.log2(weight || 1)) / grain) * grain,
    );
    this.margin = total * 1e-12 + (this.#isGini ? 0 : 4 * (classCount + 1) * grain);
    this.estimates = new Float64Array(labels.length + 1);
    this.#weights = new Int32Array(weights);
    this.#low = new Int32Array(classCount);
    this.#high = new Int32Array(classCount);
  }

  /** Fills `estimates` for a node's cuts from `first` to `last`, and returns the highest. */
  estimate({ rows, values }: Run, node: Tally, start: number, first: number, last: number): number {
    const { labels, estimates } = this;
    const isGini = this.#isGini;
    const terms = this.#terms;
    const weights = this.#weights;
    const low = this.#low;
    const high = this.#high;
    const total = node.weight | 0;
    let lowWeight = 0;
    let lowSum = 0;
    let highSum = 0;
    let highest = -Infinity;
    for (let label = 0; label < low.length; label++) {
      low[label] = 0;
      high[label] = node.all[label]!;
      highSum += terms[high[label]!]!;
    }
    for (let cut = start + 1; cut <= last; cut++) {
      const row = rows[cut - 1]!;
      const label = labels[row]!;
      const weight = weights[row]!;
      lowSum += terms[low[label]! + weight]! - terms[low[label]!]!;
      highSum += terms[high[label]! - weight]! - terms[high[label]!]!;
      low[label]! += weight;
      high[label]! -= weight;
      lowWeight += weight;
      const highWeight = total - lowWeight;
      let estimate = isGini
        ? lowSum / lowWeight + highSum / highWeight - total
        : lowSum + highSum - terms[lowWeight]! - terms[highWeight]!;
      if (cut < first || !distinct(values[cut - 1]!, values[cut]!)) estimate = -Infinity;
      estimates[cut] = estimate;
      if (estimate > highest) highest = estimate;
    }
    return highest;
  }
}
