// The Machine Learning Core's numbers. They have the layout of IEEE binary16 but not its operations:
// ties round away from zero, the adder keeps six guard bits, and there is no division.

/**
 * The bits of a half's magnitude, negated for a negative one. So halves compare, negate and take `Math.abs` as their
 * values do, and stay small integers, which are several times faster than floats. Results stop at ±`largest`.
 */
export type Half = number;

export const largest: Half = 0x7bff;
/** The value of `largest`. */
export const maxHalf = 65504;

// A magnitude is digits × 2^(octave - 24).
const octaveOf = (magnitude: Half): number => Math.max((magnitude >> 10) - 1, 0);
const steps = Float64Array.from({ length: 30 }, (_, octave) => 2 ** (octave - 24));
const scratch = new DataView(new ArrayBuffer(8));

/** The half that has the value's sign, and the digits that `whole` makes of the value's. */
function fromNumber(value: number, whole: (digits: number) => number): Half {
  const magnitude = Math.min(Math.abs(value) || 0, maxHalf);
  scratch.setFloat64(0, magnitude, true);
  const octave = Math.max((scratch.getUint32(4, true) >>> 20) - 1009, 0);
  const bits = (octave << 10) + (whole(magnitude / steps[octave]!) | 0);
  return value < 0 ? 0 - bits : bits;
}

/** The nearest half, ties away from zero. */
export function round(value: number): Half {
  return fromNumber(value, Math.round);
}

/** The next half toward zero; 0 for NaN. */
export function truncate(value: number): Half {
  return fromNumber(value, Math.floor);
}

/** NaN for the bits of an infinity or a NaN, which the core never computes. */
export function toNumber(half: Half): number {
  const magnitude = Math.abs(half);
  const octave = octaveOf(magnitude);
  return Math.sign(half) * (magnitude - (octave << 10)) * (steps[octave] ?? NaN);
}

/** Rounds digits × 2^(octave - 24). It has the sign of `like`. */
function normalise(digits: number, octave: number, like: number): Half {
  if (digits === 0) return 0;
  const shift = Math.max(21 - Math.clz32(digits), -octave);
  const kept = shift > 0 ? ((digits >> (shift - 1)) + 1) >> 1 : digits << -shift;
  const sign = like >> 31;
  return (Math.min(((octave + shift) << 10) + kept, largest) ^ sign) - sign;
}

export function multiply(a: Half, b: Half): Half {
  if (a === 0 || b === 0) return 0;
  const first = Math.abs(a);
  const second = Math.abs(b);
  const firstOctave = octaveOf(first);
  const secondOctave = octaveOf(second);
  const digits = Math.imul(first - (firstOctave << 10), second - (secondOctave << 10));
  return normalise(digits, firstOctave + secondOctave - 24, a ^ b);
}

export function add(a: Half, b: Half): Half {
  if (a === 0 || b === 0) return a + b;
  const larger = Math.max(Math.abs(a), Math.abs(b));
  const smaller = Math.min(Math.abs(a), Math.abs(b));
  const octave = octaveOf(larger);
  const lowerOctave = octaveOf(smaller);
  const term = ((smaller - (lowerOctave << 10)) << 6) >> (octave - lowerOctave);
  const opposed = (a ^ b) >> 31;
  const sum = ((larger - (octave << 10)) << 6) + ((term ^ opposed) - opposed);
  // A carry is rounded before it is normalised, and so twice.
  return normalise(sum < 2048 << 6 ? sum : (sum + 32) & ~63, octave - 6, a + b);
}

export function subtract(a: Half, b: Half): Half {
  return add(a, 0 - b);
}

/** 1/√q, from a guess made of its bits and two steps of Newton's method. */
function inverseRoot(q: Half): Half {
  const oneHalf = 0x3800;
  const threeHalves = 0x3e00;
  const halved = multiply(q, oneHalf);
  let root = 0x59ba - (q >> 1);
  for (let step = 0; step < 2; step++)
    root = multiply(root, subtract(threeHalves, multiply(multiply(halved, root), root)));
  return root;
}

// A root takes ten operations, and there are few enough halves to remember them all.
const knownRoots = new Uint16Array(largest + 1);

export function squareRoot(q: Half): Half {
  return (knownRoots[q] ||= multiply(q, inverseRoot(q)));
}

/** What the core multiplies by in place of dividing by a window's length. */
export function reciprocal(length: number): Half {
  const root = inverseRoot(round(length));
  return multiply(root, root);
}

// A program's constants are plain numbers, since they keep the sign of zero.

const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

/** The bits of the nearest half as IEEE 754 has it, with ties to even: how a program stores a constant. */
export function toBits(value: number): number {
  const magnitude = fromNumber(Math.abs(value), (digits) =>
    Math.round(digits % 2 === 0.5 ? digits - 0.5 : digits),
  );
  return magnitude + (isNegative(value) ? 0x8000 : 0);
}

export function fromBits(bits: number): number {
  return toNumber(bits & 0x7fff) * (bits & 0x8000 ? -1 : 1);
}

export function nearestHalf(value: number): number {
  return fromBits(toBits(value));
}

/** The largest half that is at most `threshold`. Every half compares with the two alike, from -maxHalf up. */
export function roundDownToHalf(threshold: number): number {
  return toNumber(fromNumber(threshold, threshold < 0 ? Math.ceil : Math.floor));
}
