import { Accumulator, type FeatureKind, parseFeature } from "./accumulator.js";
import type { Mlc } from "./description.js";
import { reciprocal } from "./half.js";
import {
  type Coefficients,
  Filter,
  type FilterType,
  norm,
  normSignal,
  signalNames,
  signalSuffixes,
  squaredNorm,
  truncateInput,
} from "./signals.js";

/** Computes one feature of an axis or a norm over a window of its own, with the core's arithmetic. */
export class Feature {
  /** The ids of the sources that it is computed from: one axis, or all of them. */
  readonly sources: readonly string[];

  readonly #kind: FeatureKind;
  readonly #abs: boolean;
  readonly #factor: number;
  readonly #norm: typeof norm | undefined;
  readonly #filter: Filter | undefined;
  #accumulator: Accumulator;
  #window = 0;
  #filled = 0;

  /** `name` is such as `mean_accZ` or `abs_max_gyrV`. Only a feature that counts heeds `threshold`. */
  constructor(
    mlc: Pick<Mlc, "inputs">,
    name: string,
    filter?: { readonly type: FilterType; readonly coefficients: Coefficients },
    private readonly threshold = 0,
  ) {
    const feature = parseFeature(name);
    const index = signalNames(mlc.inputs).indexOf(feature?.signal ?? "");
    if (!feature || index < 0) throw new RangeError(`"${name}" is not a feature of this part`);
    const input = mlc.inputs[Math.floor(index / signalSuffixes.length)]!;
    const signal = index % signalSuffixes.length;
    this.sources = signal < normSignal ? [input.sources[signal]!] : input.sources;
    this.#norm = signal < normSignal ? undefined : signal === normSignal ? norm : squaredNorm;
    this.#factor = input.factor;
    this.#filter = filter && new Filter(filter.type, filter.coefficients);
    this.#kind = feature.kind;
    this.#abs = feature.abs;
    this.#accumulator = new Accumulator([feature.kind], feature.abs, threshold);
  }

  /**
   * Takes one sample of each of `sources`, and returns the feature if that ends a window.
   * Changing `window` drops the unfinished window.
   */
  push(window: number, first: number, second = 0, third = 0): number | undefined {
    if (window !== this.#window) {
      this.#accumulator = new Accumulator([this.#kind], this.#abs, this.threshold);
      this.#window = window;
      this.#filled = 0;
    }
    const factor = this.#factor;
    const x = truncateInput(first, factor);
    const signal = this.#norm?.(x, truncateInput(second, factor), truncateInput(third, factor)) ?? x;
    this.#accumulator.add(this.#filter?.next(signal) ?? signal);
    if (++this.#filled < window) return undefined;
    this.#filled = 0;
    this.#accumulator.finish(reciprocal(window));
    return this.#accumulator.value(this.#kind);
  }
}
