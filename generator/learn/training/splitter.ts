import type { Criterion } from "./impurity.js";
import type { Xorshift } from "./random.js";
import type { RowOrder, Run } from "./row-order.js";
import { distinct, type Screen } from "./screen.js";
import { Tally } from "./tally.js";

/** What one tree is grown from. */
export interface Sample {
  readonly featureCount: number;
  readonly classCount: number;
  readonly labels: Int32Array;
  readonly weights: Float64Array;
  readonly order: RowOrder;
  readonly screen?: Screen;
}

export interface SplitRules {
  readonly criterion: Criterion;
  readonly minSamplesLeaf: number;
  readonly maxFeatures: number;
}

export interface Split {
  readonly feature: number;
  readonly threshold: number;
  /** The first place of the high side. */
  readonly cut: number;
  readonly lowImpurity: number;
  readonly highImpurity: number;
  readonly lowWeight: number;
  /** How many features are now known to be constant in this node. */
  readonly constants: number;
}

/** Finds the best cut of a node, trying features in the random order in which scikit-learn tries them. */
export class Splitter {
  readonly tally: Tally;
  readonly #bestTally: Tally;
  readonly #best = { score: 0, feature: 0, threshold: 0, cut: 0 };
  /** A permutation that lasts for the whole tree; a node's constant features come first. */
  readonly #features: Int32Array;
  readonly #constants: Int32Array;

  constructor(
    private readonly sample: Sample,
    private readonly rules: SplitRules,
    private readonly random: Xorshift,
  ) {
    const { labels, weights, classCount, featureCount } = sample;
    this.tally = new Tally(labels, weights, classCount);
    this.#bestTally = new Tally(labels, weights, classCount);
    this.#features = Int32Array.from({ length: featureCount }, (_, feature) => feature);
    this.#constants = new Int32Array(featureCount);
  }

  /** Divides the rows of the node that `tally` last counted, unless no cut is allowed. */
  split(start: number, end: number, knownConstants: number): Split | undefined {
    const { tally } = this;
    const { order } = this.sample;
    const { exact } = this.rules.criterion;
    this.#best.score = -Infinity;
    const constants = this.#tryFeatures(start, end, knownConstants);
    const { score, feature, threshold, cut } = this.#best;
    if (score === -Infinity) return undefined;
    order.divide(feature, threshold, start, end);
    tally.rewind();
    tally.moveTo(order.rows, cut);
    const { lowWeight } = tally;
    const lowImpurity = exact(tally.low, lowWeight);
    const highImpurity = exact(tally.high, tally.weight - lowWeight);
    return { feature, threshold, cut, lowImpurity, highImpurity, lowWeight, constants };
  }

  #tryFeatures(start: number, end: number, known: number): number {
    const features = this.#features;
    const swap = (a: number, b: number): void => {
      const feature = features[a]!;
      features[a] = features[b]!;
      features[b] = feature;
    };
    let untried = features.length;
    let drawn = 0;
    let found = 0;
    // Constant features use up `maxFeatures` too, but the search goes on until one that varies was tried.
    for (let draws = 0; untried > known + found; draws++) {
      if (draws >= this.rules.maxFeatures && untried < features.length) break;
      let place = drawn + this.random.below(untried - found - drawn);
      if (place < known) {
        swap(place, drawn++);
        continue;
      }
      place += found;
      const feature = features[place]!;
      const run = this.sample.order.sortedBy(feature, start, end);
      if (distinct(run.values[start]!, run.values[end - 1]!)) {
        swap(place, --untried);
        this.#tryCuts(feature, run, start, end);
      } else swap(place, known + found++);
    }
    for (let place = 0; place < known; place++) features[place] = this.#constants[place]!;
    for (let place = known; place < known + found; place++) this.#constants[place] = features[place]!;
    return known + found;
  }

  #tryCuts(feature: number, run: Run, start: number, end: number): void {
    const { rows, values } = run;
    const { screen } = this.sample;
    const { tally } = this;
    const best = this.#best;
    const { minSamplesLeaf, criterion } = this.rules;
    const { quick, exact } = criterion;
    const doubt = criterion.error * tally.weight;
    const first = start + minSamplesLeaf;
    const last = end - minSamplesLeaf;
    const promising = screen ? screen.estimate(run, tally, start, first, last) - screen.margin : 0;
    if (screen && promising + 2 * screen.margin < best.score) return;
    tally.rewind();
    for (let cut = first; cut <= last; cut++) {
      if (screen && screen.estimates[cut]! < promising) continue;
      const below = values[cut - 1]!;
      const above = values[cut]!;
      if (!distinct(below, above)) continue;
      tally.moveTo(rows, cut);
      const score = tally.score(quick);
      if (!(score > best.score - doubt)) continue;
      if (score <= best.score + doubt && tally.score(exact) <= this.#bestTally.score(exact)) continue;
      if (doubt > 0) this.#bestTally.copy(tally);
      best.score = score;
      best.feature = feature;
      best.threshold = below / 2 + above / 2;
      best.cut = cut;
    }
  }
}
