// The Machine Learning Core's numbers. They have the layout of IEEE binary16 but not its operations:
// ties round away from zero, the adder keeps six guard bits, and there is no division.
// Here a half is an ordinary number that binary16 can hold. Results stop at ±maxHalf, and are never -0.

export const maxHalf = 65504;

const scratch = new DataView(new ArrayBuffer(8));
const steps = Float64Array.from({ length: 30 }, (_, index) => 2 ** (index - 24));

/** 0 for the smallest halves, and one more each time the gap between halves doubles. */
function octave(magnitude: number): number {
  scratch.setFloat64(0, magnitude, true);
  return Math.min(Math.max((scratch.getUint32(4, true) >>> 20) - 1009, 0), 29);
}

/** The gap between the halves around a magnitude. */
function ulp(magnitude: number): number {
  return steps[octave(magnitude)]!;
}

function signed(magnitude: number, like: number): number {
  const limited = magnitude < maxHalf ? magnitude : maxHalf;
  return like < 0 ? 0 - limited : limited;
}

/** The nearest half, ties away from zero. */
export function round(value: number): number {
  const magnitude = Math.abs(value);
  const step = ulp(magnitude);
  return signed(Math.floor(magnitude / step + 0.5) * step, value);
}

/** The next half toward zero; 0 for NaN. */
export function truncate(value: number): number {
  const magnitude = Math.abs(value) || 0;
  const step = ulp(magnitude);
  return signed(Math.floor(magnitude / step) * step, value);
}

export function multiply(a: number, b: number): number {
  return round(a * b);
}

export function add(a: number, b: number): number {
  const guard = ulp(Math.max(Math.abs(a), Math.abs(b))) / 64;
  const sum = Math.trunc(a / guard) + Math.trunc(b / guard);
  const magnitude = Math.abs(sum);
  // A carry is rounded before it is normalised, and so twice.
  const carried = magnitude < 2048 * 64 ? magnitude : (magnitude + 32) & ~63;
  return round((sum < 0 ? -carried : carried) * guard);
}

export function subtract(a: number, b: number): number {
  return add(a, -b);
}

/** The bits of a number that is a half already. */
export function toBits(half: number): number {
  const magnitude = Math.abs(half);
  return (
    (half < 0 || Object.is(half, -0) ? 0x8000 : 0) + (octave(magnitude) << 10) + magnitude / ulp(magnitude)
  );
}

/** NaN for the bits of an infinity or a NaN, which the core never computes. */
export function fromBits(bits: number): number {
  const exponent = Math.max(((bits >> 10) & 31) - 1, 0);
  const magnitude = ((bits & 0x7fff) - (exponent << 10)) * (steps[exponent] ?? NaN);
  return bits & 0x8000 ? -magnitude : magnitude;
}

/** 1/√q, from a guess made of its bits and two steps of Newton's method. */
function inverseRoot(q: number): number {
  const halved = multiply(q, 0.5);
  let root = fromBits(0x59ba - (toBits(q) >> 1));
  for (let step = 0; step < 2; step++)
    root = multiply(root, subtract(1.5, multiply(multiply(halved, root), root)));
  return root;
}

export function squareRoot(q: number): number {
  return multiply(q, inverseRoot(q));
}

/** What the core multiplies by in place of dividing by a window's length. */
export function reciprocal(length: number): number {
  const root = inverseRoot(length);
  return multiply(root, root);
}

/** The nearest half as IEEE 754 has it, ties to even and the sign of zero kept: how a program stores a constant. */
export function nearestHalf(value: number): number {
  const magnitude = Math.abs(value);
  const step = ulp(magnitude);
  const units = magnitude / step;
  const nearest = Math.min(Math.round(units - (units % 2 === 0.5 ? 0.5 : 0)) * step, maxHalf);
  return value < 0 || Object.is(value, -0) ? -nearest : nearest;
}

/** The largest half that is at most `threshold`. Every half compares with the two alike, from -maxHalf up. */
export function roundDownToHalf(threshold: number): number {
  const step = ulp(Math.abs(threshold));
  return Math.min(Math.max(Math.floor(threshold / step) * step, -maxHalf), maxHalf);
}
