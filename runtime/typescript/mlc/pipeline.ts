import { Accumulator, type FeatureKind } from "./accumulator.js";
import { type Half, reciprocal } from "./half.js";
import {
  type Coefficients,
  Filter,
  type FilterType,
  norm,
  normSignal,
  signalSuffixes,
  squaredNorm,
  squaredNormSignal,
} from "./signals.js";

export interface FilterStep {
  readonly type: FilterType;
  /** A sensor's norm or squared norm; or its X axis, which stands for all three, each with its own output. */
  readonly signal: number;
  readonly coefficients: Coefficients;
}

export interface FeatureStep {
  readonly kind: FeatureKind;
  readonly abs: boolean;
  readonly signal: number;
  readonly threshold: number;
}

/** What the core computes from its samples. Signals count from 0: five for each sensor, then the filters' outputs. */
export interface Processing {
  /** 1 for the accelerometer alone, 2 with the gyroscope. */
  readonly sensors: number;
  readonly filters: readonly FilterStep[];
  readonly features: readonly FeatureStep[];
  readonly window: number;
}

/** The signals that a filter takes, one for each of its outputs. */
export function filterInputs({ signal }: Pick<FilterStep, "signal">): number[] {
  return signal % signalSuffixes.length === 0 ? [signal, signal + 1, signal + 2] : [signal];
}

export function signalCount({ sensors, filters }: Pick<Processing, "sensors" | "filters">): number {
  return sensors * signalSuffixes.length + filters.flatMap(filterInputs).length;
}

/** Runs filters and features that share their signals and their window, as the core does. */
export class Pipeline {
  /** The features of the last complete window. */
  readonly values: Float64Array;

  readonly #signals: Int32Array;
  readonly #norms: { at: number; x: number; compute: typeof norm }[] = [];
  readonly #filters: { from: number; at: number; filter: Filter }[];
  readonly #accumulators: { from: number; accumulator: Accumulator }[] = [];
  readonly #features: { kind: FeatureKind; accumulator: Accumulator }[] = [];
  readonly #window: number;
  readonly #scale: Half;
  #filled = 0;

  constructor(processing: Processing) {
    const { sensors, filters, features, window } = processing;
    const firstOutput = sensors * signalSuffixes.length;
    features.forEach(({ kind, abs, signal, threshold }) => {
      const isAlike = (other: FeatureStep): boolean =>
        other.signal === signal && other.abs === abs && other.threshold === threshold;
      let accumulator = this.#features[features.findIndex(isAlike)]?.accumulator;
      if (!accumulator) {
        accumulator = new Accumulator(
          features.filter(isAlike).map((alike) => alike.kind),
          abs,
          threshold,
        );
        this.#accumulators.push({ from: signal, accumulator });
      }
      this.#features.push({ kind, accumulator });
    });
    this.#filters = filters
      .flatMap((step) =>
        filterInputs(step).map((from) => ({ from, filter: new Filter(step.type, step.coefficients) })),
      )
      .map((channel, index) => ({ ...channel, at: firstOutput + index }))
      .filter(({ at }) => features.some(({ signal }) => signal === at));
    const used = new Set([...this.#accumulators, ...this.#filters].map(({ from }) => from));
    for (let x = 0; x < firstOutput; x += signalSuffixes.length) {
      if (used.has(x + normSignal)) this.#norms.push({ at: x + normSignal, x, compute: norm });
      if (used.has(x + squaredNormSignal))
        this.#norms.push({ at: x + squaredNormSignal, x, compute: squaredNorm });
    }
    this.#signals = new Int32Array(signalCount(processing));
    this.values = new Float64Array(features.length);
    this.#window = window;
    this.#scale = reciprocal(window);
  }

  /** The positions of the features that have overflowed. */
  get overflowed(): number[] {
    return this.#features.flatMap(({ kind, accumulator }, index) =>
      accumulator.overflowed.has(kind) ? [index] : [],
    );
  }

  /** Sets one axis for the next `step`. */
  set(sensor: number, axis: number, half: Half): void {
    this.#signals[sensor * signalSuffixes.length + axis] = half;
  }

  /** Takes in the axes as they are set. True if that ends a window. */
  step(): boolean {
    const signals = this.#signals;
    for (const { at, x, compute } of this.#norms)
      signals[at] = compute(signals[x]!, signals[x + 1]!, signals[x + 2]!);
    for (const { at, from, filter } of this.#filters) signals[at] = filter.next(signals[from]!);
    for (const { from, accumulator } of this.#accumulators) accumulator.add(signals[from]!);
    if (++this.#filled < this.#window) return false;
    this.#filled = 0;
    for (const { accumulator } of this.#accumulators) accumulator.finish(this.#scale);
    this.#features.forEach(({ kind, accumulator }, index) => (this.values[index] = accumulator.value(kind)));
    return true;
  }
}
