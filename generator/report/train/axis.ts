/** Lays a feature's values along a line. */
export interface Axis {
  /** From 0 at the lowest value to 1 at the highest. */
  readonly position: (value: number) => number;
  readonly ticks: readonly number[];
  readonly logarithmic: boolean;
}

function evenTicks(low: number, high: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = decade * [1, 2, 5, 10].find((factor) => (high - low) / (decade * factor) <= 6)!;
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

/** Powers of ten. A short axis holds too few of those, so it also gets their doubles and halves. */
function logarithmicTicks(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  const span = Math.log10(high / low);
  const step = Math.ceil(span / 5);
  const factors = span < 2 ? [1, 2, 5] : [1];
  return Array.from({ length: Math.ceil(span / step) + 1 }, (_, at) => first + at * step)
    .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
    .filter((tick) => tick >= low && tick <= high);
}

/** Variances and energies span decades, and on an even axis all that matters would crowd at zero. */
export function axisFor(values: Float32Array): Axis {
  const sorted = values.toSorted();
  const [least, most] = [sorted[0]!, sorted.at(-1)!];
  const positive = sorted.subarray(sorted.findIndex((value) => value > 0));
  const small = positive[positive.length >> 3]!;
  const isCrowded = small < most / 20 && sorted[sorted.length >> 1]! < most / 15;
  const logarithmic = least >= 0 && small > 0 && (small < most / 200 || isCrowded);
  // The inverse hyperbolic sine is a logarithm that has room for zero.
  const warp = (value: number): number => (logarithmic ? Math.asinh((2 * value) / small) : value);
  const margin = least === most ? Math.abs(least) || 1 : 0;
  const [low, high] = [warp(least - margin), warp(most + margin)];
  const position = (value: number): number => (warp(value) - low) / (high - low);
  const ticks = logarithmic
    ? [...(least === 0 ? [0] : []), ...logarithmicTicks(small, most).filter((tick) => position(tick) > 0.1)]
    : evenTicks(low, high);
  return { position, ticks, logarithmic };
}
