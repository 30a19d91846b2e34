// Every operation here keeps scikit-learn's order, since the last bit decides between equally good cuts.

/** How mixed some rows are, from the weight of each class among them and their weight in all. */
export type Impurity = (weights: Float64Array, total: number) => number;

export interface Criterion {
  readonly exact: Impurity;
  /** Faster, and wrong by at most `error`. */
  readonly quick: Impurity;
  readonly error: number;
}

function gini(weights: Float64Array, total: number): number {
  let squares = 0;
  for (let index = 0; index < weights.length; index++) squares += weights[index]! * weights[index]!;
  return 1 - squares / (total * total);
}

function entropy(weights: Float64Array, total: number, log: (value: number) => number): number {
  let bits = 0;
  for (let index = 0; index < weights.length; index++) {
    const share = weights[index]! / total;
    if (weights[index]! > 0) bits -= share * (log(share) / Math.LN2);
  }
  return bits;
}

/** ln((1 + ratio) / (1 − ratio)), with 192 bits after the point. */
function logSeries(ratio: bigint): bigint {
  const square = (ratio * ratio) >> 192n;
  let sum = 0n;
  for (let power = ratio, divisor = 1n; power > 0n; divisor += 2n, power = (power * square) >> 192n)
    sum += power / divisor;
  return 2n * sum;
}

/** The logarithm rounded to the nearest double, as C libraries give it. `Math.log` is often one bit off. */
function roundedLog(): (value: number) => number {
  const one = 1n << 192n;
  const ln2 = logSeries(one / 3n);
  const known = new Map<number, number>();
  return (value) => {
    if (!(value > 2 ** -500 && value < 2 ** 500)) return Math.log(value);
    let result = known.get(value);
    if (result === undefined) {
      const exponent = Math.round(Math.log2(value));
      const scaled = BigInt(value * 2 ** (192 - exponent));
      const ratio = ((scaled - one) << 192n) / (scaled + one);
      const fraction = ratio < 0n ? -logSeries(-ratio) : logSeries(ratio);
      result = Number(BigInt(exponent) * ln2 + fraction) / 2 ** 192;
      if (known.size < 2 ** 20) known.set(value, result);
    }
    return result;
  };
}

export function criterion(name: "gini" | "entropy"): Criterion {
  if (name === "gini") return { exact: gini, quick: gini, error: 0 };
  const log = roundedLog();
  return {
    exact: (weights, total) => entropy(weights, total, log),
    quick: (weights, total) => entropy(weights, total, Math.log),
    error: 1e-13,
  };
}
