import { add, type Half, largest, multiply, round, subtract, toNumber } from "./half.js";

export const featureKinds = [
  "mean",
  "var",
  "energy",
  "p2p",
  "min",
  "max",
  "crossings",
  "pos_crossings",
  "neg_crossings",
  "peaks",
  "pos_peaks",
  "neg_peaks",
] as const;

export type FeatureKind = (typeof featureKinds)[number];

/** Every name that `parseFeature` accepts on these signals. */
export type FeatureName<Signal extends string = string> = `${"" | "abs_"}${FeatureKind}_${Signal}`;

/** Splits `[abs_]<kind>_<signal>`. Whether there is such a signal is for the caller to say. */
export function parseFeature(name: string): { kind: FeatureKind; abs: boolean; signal: string } | undefined {
  const abs = name.startsWith("abs_");
  const rest = abs ? name.slice("abs_".length) : name;
  const kind = featureKinds.find((known) => rest.startsWith(`${known}_`));
  return kind && { kind, abs, signal: rest.slice(kind.length + 1) };
}

/** Whether it counts events, and so has a threshold. */
export function isCount(kind: FeatureKind): boolean {
  return kind.endsWith("crossings") || kind.endsWith("peaks");
}

type Window = Record<"sum" | "energy" | "mean" | "meanSquare" | "min" | "max", Half> &
  Record<"rises" | "falls" | "maxima" | "minima", number>;

function emptyWindow(): Window {
  return {
    sum: 0,
    energy: 0,
    mean: 0,
    meanSquare: 0,
    min: largest,
    max: -largest,
    rises: 0,
    falls: 0,
    maxima: 0,
    minima: 0,
  };
}

const formulas: Readonly<Record<FeatureKind, (window: Window) => Half>> = {
  mean: ({ mean }) => mean,
  var: ({ mean, meanSquare }) => Math.max(0, subtract(meanSquare, multiply(mean, mean))),
  energy: ({ energy }) => energy,
  p2p: ({ min, max }) => subtract(max, min),
  min: ({ min }) => min,
  max: ({ max }) => max,
  crossings: ({ rises, falls }) => round(rises + falls),
  pos_crossings: ({ rises }) => round(rises),
  neg_crossings: ({ falls }) => round(falls),
  peaks: ({ maxima, minima }) => round(maxima + minima),
  pos_peaks: ({ maxima }) => round(maxima),
  neg_peaks: ({ minima }) => round(minima),
};

/** Features of one signal, over windows that do not overlap. They share their sums, and only those in use are kept. */
export class Accumulator {
  /** The features that have reached the largest half, or whose sums have. */
  readonly overflowed = new Set<FeatureKind>();

  readonly #abs: boolean;
  readonly #threshold: Half;
  readonly #needs: Record<"sum" | "energy" | "crossings" | "peaks", boolean>;
  #window = emptyWindow();
  #ended = emptyWindow();
  // These carry over into the next window.
  #upperLine: Half;
  #lowerLine: Half;
  #last = 0;
  #beforeLast = 0;

  constructor(kinds: readonly FeatureKind[], abs: boolean, threshold = 0) {
    const any = (...endings: string[]): boolean =>
      kinds.some((kind) => endings.some((ending) => kind.endsWith(ending)));
    this.#needs = {
      sum: any("mean", "var", "crossings"),
      energy: any("var", "energy"),
      crossings: any("crossings"),
      peaks: any("peaks"),
    };
    this.#abs = abs;
    this.#threshold = this.#upperLine = round(threshold);
    this.#lowerLine = subtract(0, this.#threshold);
  }

  add(sample: Half): void {
    const x = this.#abs ? Math.abs(sample) : sample;
    const window = this.#window;
    const needs = this.#needs;
    if (needs.sum) window.sum = add(window.sum, x);
    if (needs.energy) window.energy = add(window.energy, multiply(x, x));
    if (x < window.min) window.min = x;
    if (x > window.max) window.max = x;
    if (needs.crossings) {
      this.#cross(this.#upperLine, x);
      this.#cross(this.#lowerLine, x);
    }
    if (needs.peaks) this.#peak(this.#beforeLast, this.#last, x);
    this.#beforeLast = this.#last;
    this.#last = x;
  }

  /** Ends the window. `scale` is the `reciprocal` of its length. */
  finish(scale: Half): void {
    const mean = multiply(this.#window.sum, scale);
    this.#ended = this.#window;
    this.#ended.mean = mean;
    this.#ended.meanSquare = multiply(this.#window.energy, scale);
    this.#window = emptyWindow();
    this.#upperLine = add(mean, this.#threshold);
    this.#lowerLine = subtract(mean, this.#threshold);
  }

  /** One of its features, for the window that ended last. */
  value(kind: FeatureKind): number {
    const { sum, energy } = this.#ended;
    const value = formulas[kind](this.#ended);
    const behind = kind === "var" ? energy : kind === "mean" || kind.endsWith("crossings") ? sum : 0;
    if (Math.abs(value) === largest || Math.abs(behind) === largest) this.overflowed.add(kind);
    return toNumber(value);
  }

  #cross(line: Half, x: Half): void {
    // The product decides, so a step too small to show in it does not count as a crossing.
    if (x < line === this.#last < line || multiply(subtract(this.#last, line), subtract(x, line)) >= 0)
      return;
    if (x > line) this.#window.rises++;
    else this.#window.falls++;
  }

  #peak(before: Half, middle: Half, after: Half): void {
    const threshold = this.#threshold;
    // Against 0 only the signs of the differences matter, and those need no rounding.
    const rise = threshold === 0 ? middle - before : subtract(middle, before);
    const fall = threshold === 0 ? middle - after : subtract(middle, after);
    if (rise > threshold && fall >= threshold) this.#window.maxima++;
    if (rise + threshold <= 0 && fall + threshold < 0) this.#window.minima++;
  }
}
