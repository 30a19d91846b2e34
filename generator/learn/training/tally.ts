import type { Impurity } from "./impurity.js";

/** The weight of each class in a node, and on both sides of a cut that moves through its rows. */
export class Tally {
  readonly all: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  weight = 0;
  lowWeight = 0;
  #start = 0;
  #end = 0;
  #cut = 0;

  constructor(
    private readonly labels: Int32Array,
    private readonly weights: Float64Array,
    classCount: number,
  ) {
    this.all = new Float64Array(classCount);
    this.low = new Float64Array(classCount);
    this.high = new Float64Array(classCount);
  }

  count(rows: Int32Array, start: number, end: number): void {
    this.#start = start;
    this.#end = end;
    this.all.fill(0);
    this.weight = 0;
    for (let at = start; at < end; at++) {
      const row = rows[at]!;
      this.all[this.labels[row]!]! += this.weights[row]!;
      this.weight += this.weights[row]!;
    }
  }

  rewind(): void {
    for (let index = 0; index < this.low.length; index++) this.low[index] = 0;
    this.lowWeight = 0;
    this.#cut = this.#start;
  }

  /** Moves the cut forward to just before place `cut`, counting from whichever end is nearer. */
  moveTo(rows: Int32Array, cut: number): void {
    const { labels, weights, all, low, high } = this;
    if (cut - this.#cut <= this.#end - cut) {
      for (let at = this.#cut; at < cut; at++) {
        const row = rows[at]!;
        low[labels[row]!]! += weights[row]!;
        this.lowWeight += weights[row]!;
      }
    } else {
      for (let index = 0; index < all.length; index++) low[index] = all[index]!;
      this.lowWeight = this.weight;
      for (let at = this.#end - 1; at >= cut; at--) {
        const row = rows[at]!;
        low[labels[row]!]! -= weights[row]!;
        this.lowWeight -= weights[row]!;
      }
    }
    this.#cut = cut;
    for (let index = 0; index < all.length; index++) high[index] = all[index]! - low[index]!;
  }

  /** Higher for a better cut. */
  score(impurity: Impurity): number {
    const highWeight = this.weight - this.lowWeight;
    return (
      -highWeight * impurity(this.high, highWeight) - this.lowWeight * impurity(this.low, this.lowWeight)
    );
  }

  /** Takes over the sides of another tally's cut, so that it can be scored later. */
  copy(other: Tally): void {
    for (let index = 0; index < this.low.length; index++) {
      this.low[index] = other.low[index]!;
      this.high[index] = other.high[index]!;
    }
    this.weight = other.weight;
    this.lowWeight = other.lowWeight;
  }
}
