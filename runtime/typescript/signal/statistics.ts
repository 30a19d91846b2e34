// One number from a window of values. Each gives NaN if the window holds a NaN.

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]!;
  return sum / values.length;
}

export function rms(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]! * values[at]!;
  return Math.sqrt(sum / values.length);
}

export function min(values: ArrayLike<number>): number {
  let lowest = values[0] ?? NaN;
  for (let at = 1; at < values.length; at++) lowest = Math.min(lowest, values[at]!);
  return lowest;
}

export function max(values: ArrayLike<number>): number {
  let highest = values[0] ?? NaN;
  for (let at = 1; at < values.length; at++) highest = Math.max(highest, values[at]!);
  return highest;
}

/** Makes a function that gives the middle value, or the mean of the two middle values if their number is even. */
export function medianFinder(): (values: ArrayLike<number>) => number {
  // Reused, since allocating a typed array takes longer than sorting a short one.
  let sorted = new Float64Array();
  return (values) => {
    const { length } = values;
    if (sorted.length !== length) sorted = new Float64Array(length);
    sorted.set(values);
    // NaN is sorted last.
    if (length === 0 || Number.isNaN(sorted.sort()[length - 1])) return NaN;
    return (sorted[(length - 1) >> 1]! + sorted[length >> 1]!) / 2;
  };
}
