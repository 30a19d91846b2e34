import { add, maxHalf, multiply, subtract } from "./half.js";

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

/** One feature of one signal, over windows that do not overlap. All its numbers are halves. */
export class Accumulator {
  /** Whether a sum or a sample has reached the largest half. */
  overflowed = false;

  #sum = 0;
  #energy = 0;
  #min = maxHalf;
  #max = -maxHalf;
  #count = 0;
  // These three carry over into the next window.
  #level = 0;
  #last = 0;
  #beforeLast = 0;

  readonly #countsUp: boolean;
  readonly #countsDown: boolean;

  constructor(
    private readonly kind: FeatureKind,
    private readonly abs: boolean,
    private readonly threshold = 0,
  ) {
    this.#countsUp = !kind.startsWith("neg_");
    this.#countsDown = !kind.startsWith("pos_");
  }

  add(sample: number): void {
    const x = this.abs ? Math.abs(sample) : sample;
    switch (this.kind) {
      case "mean":
        this.#sum = add(this.#sum, x);
        break;
      case "var":
        this.#sum = add(this.#sum, x);
        this.#energy = add(this.#energy, multiply(x, x));
        break;
      case "energy":
        this.#energy = add(this.#energy, multiply(x, x));
        break;
      case "p2p":
      case "min":
      case "max":
        if (x < this.#min) this.#min = x;
        if (x > this.#max) this.#max = x;
        break;
      case "crossings":
      case "pos_crossings":
      case "neg_crossings":
        this.#sum = add(this.#sum, x);
        this.#cross(add(this.#level, this.threshold), x);
        this.#cross(subtract(this.#level, this.threshold), x);
        break;
      default:
        this.#peak(subtract(this.#last, this.#beforeLast), subtract(this.#last, x));
    }
    this.#beforeLast = this.#last;
    this.#last = x;
  }

  /** The value of the window that ends here. `scale` is the `reciprocal` of its length. */
  finish(scale: number): number {
    const mean = multiply(this.#sum, scale);
    const value = this.#value(mean, scale);
    this.overflowed ||= Math.max(Math.abs(this.#sum), this.#energy, Math.abs(value)) === maxHalf;
    this.#level = mean;
    this.#sum = this.#energy = this.#count = 0;
    this.#min = maxHalf;
    this.#max = -maxHalf;
    return value;
  }

  #value(mean: number, scale: number): number {
    switch (this.kind) {
      case "mean":
        return mean;
      case "var":
        return Math.max(0, subtract(multiply(this.#energy, scale), multiply(mean, mean)));
      case "energy":
        return this.#energy;
      case "p2p":
        return subtract(this.#max, this.#min);
      case "min":
        return this.#min;
      case "max":
        return this.#max;
      default:
        return this.#count;
    }
  }

  #cross(line: number, x: number): void {
    // The product decides, so a step too small to show in it is no crossing.
    if (x < line === this.#last < line || multiply(subtract(this.#last, line), subtract(x, line)) >= 0)
      return;
    if (x > line ? this.#countsUp : this.#countsDown) this.#count++;
  }

  #peak(rise: number, fall: number): void {
    const { threshold } = this;
    if (this.#countsUp && rise > threshold && fall >= threshold) this.#count++;
    if (this.#countsDown && -rise >= threshold && -fall > threshold) this.#count++;
  }
}
