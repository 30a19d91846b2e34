// What features are computed on: a sensor's axes, their norm and its square, and filters of those.
import type { MlcInput } from "./description.js";
import { add, type Half, multiply, round, squareRoot, subtract, toNumber, truncate } from "./half.js";

/** The ends of one sensor's signal names, in the order in which the core numbers them. */
export const signalSuffixes: readonly string[] = ["X", "Y", "Z", "V", "V2"];
export const [normSignal, squaredNormSignal] = [3, 4];

/** `accX`, `accY`, `accZ`, `accV`, `accV2`, then the same for each further sensor. */
export function signalNames(inputs: readonly MlcInput[]): string[] {
  return inputs.flatMap(({ name }) => signalSuffixes.map((suffix) => name + suffix));
}

/** The ends of the names of the signals that a sensor really has. */
export function suffixesOf({ sources }: Pick<MlcInput, "sources">): string[] {
  return signalSuffixes.filter((_, signal) => signal < sources.length || signal >= normSignal);
}

/** `signalNames`, without the Z of a two-axis sensor. */
export function measuredSignals(inputs: readonly MlcInput[]): string[] {
  return inputs.flatMap((input) => suffixesOf(input).map((suffix) => input.name + suffix));
}

/** Makes a half of a sample. `factor` leads from the source's unit to the core's. */
type InputRounding = (sample: number, factor: number) => Half;

export const truncateInput: InputRounding = (sample, factor) =>
  truncate(Math.fround(Math.fround(sample) * Math.fround(factor)));

/** As ST's MEMS Studio does: through counts of 0.061 mg, of which 16384 are then taken for 1 g. */
export const countInput: InputRounding = (sample, factor) => {
  const counts = Math.round(Math.fround(Math.fround(Math.abs(sample * factor) * 1000) / Math.fround(0.061)));
  const low = counts % 65536;
  return round((Math.sign(sample) * (toNumber(round(low / 16384)) * 16384 + counts - low)) / 16384);
};

// The two norms add their terms in different orders, and that shows in the last bit.
export function norm(x: Half, y: Half, z: Half): Half {
  return squareRoot(add(add(multiply(y, y), multiply(z, z)), multiply(x, x)));
}

export function squaredNorm(x: Half, y: Half, z: Half): Half {
  return add(add(multiply(x, x), multiply(y, y)), multiply(z, z));
}

export type Coefficient = "b1" | "b2" | "b3" | "a2" | "a3" | "gain";
export type Coefficients = Readonly<Partial<Record<Coefficient, number>>>;
export type FilterType = "high_pass" | "band_pass" | "iir1" | "iir2";

interface FilterShape {
  /** In the order in which a program stores them. */
  readonly free: readonly Coefficient[];
  readonly fixed: Coefficients;
  readonly order: number;
}

/** In the order of their codes. */
export const filterTypes: Readonly<Record<FilterType, FilterShape>> = {
  high_pass: { free: [], fixed: { b1: 0.5, b2: -0.5 }, order: 1 },
  band_pass: { free: ["a2", "a3", "gain"], fixed: { b1: 1, b3: -1 }, order: 2 },
  iir1: { free: ["b1", "b2", "a2"], fixed: {}, order: 1 },
  iir2: { free: ["b1", "b2", "b3", "a2", "a3"], fixed: {}, order: 2 },
};

/** One second-order section in transposed direct form II. */
export class Filter {
  readonly #coefficients: Record<Coefficient, Half>;
  #first = 0;
  #second = 0;

  constructor(type: FilterType, given: Coefficients) {
    const { b1 = 0, b2 = 0, b3 = 0, a2 = 0, a3 = 0, gain = 1 } = { ...given, ...filterTypes[type].fixed };
    this.#coefficients = {
      b1: round(b1),
      b2: round(b2),
      b3: round(b3),
      a2: round(a2),
      a3: round(a3),
      gain: round(gain),
    };
  }

  next(x: Half): Half {
    const { b1, b2, b3, a2, a3, gain } = this.#coefficients;
    const y = add(multiply(b1, x), this.#first);
    this.#first = subtract(add(multiply(b2, x), this.#second), multiply(a2, y));
    this.#second = subtract(multiply(b3, x), multiply(a3, y));
    return multiply(y, gain);
  }
}
