// Checks values that come without a unit against what their source could have measured.
import type { PartDescription, Source, Unit } from "../sensor/description.js";
import { largestValue } from "./extremes.js";
import { median } from "./first-rows.js";

interface Usual {
  /** Where the magnitude lies when nothing special happens, in the quantity's base unit. */
  readonly steady: readonly [number, number];
  /** Where its median still lies during hard movement. */
  readonly moving?: readonly [number, number];
  /** Whether a value that is too small shows another unit, as one that is too large does. */
  readonly bothWays?: boolean;
  /** The channels that this holds for, if not for all of the quantity. */
  readonly channels?: RegExp;
}

/** Gravity, the Earth's magnetic field, and the air that people work in. */
const usual: Readonly<Record<string, Usual>> = {
  acceleration: { steady: [8, 11.8], moving: [6.5, 20], bothWays: true },
  magnetic_field: { steady: [0.2, 1.2] },
  pascal: {
    steady: [6e4, 1.1e5],
    bothWays: true,
    channels: /^(?:(?:air|atmospheric|barometric)_)?pressure$/,
  },
  temperature: { steady: [0, 50], channels: /^(?:ambient|die)_temperature$/ },
};

interface Misfit {
  /** The size that the values have. */
  readonly magnitude: number;
  /** The unit in which that size makes sense, as a user would name it. */
  readonly unit: string | undefined;
}

/** Raw counts at rest show gravity as a power of two. */
function countsOfGravity(magnitude: number): string | undefined {
  const counts = 2 ** Math.round(Math.log2(magnitude));
  return counts >= 64 && Math.abs(magnitude / counts - 1) < 0.1 ? `1/${counts} g` : undefined;
}

function usualUnit(
  source: Source,
  units: readonly Unit[],
  sizes: readonly number[],
  isWhole: boolean,
): Unit | undefined {
  const { steady, moving, bothWays, channels } = usual[source.unit.quantity] ?? {};
  // One axis alone may pass through any value, so it takes more rows to show that it stays there.
  if (!steady || channels?.test(source.channel) === false || sizes.length < (isWhole ? 2 : 8))
    return undefined;
  const isWithin = (size: number, { factor, offset }: Unit, [low, high]: Usual["steady"]): boolean =>
    size * factor + offset >= low && size * factor + offset <= high;
  const fits = (unit: Unit): boolean => {
    const isSmaller = unit.factor < source.unit.factor || unit.offset < -100;
    if (sizes.filter((size) => isWithin(size, unit, steady)).length >= 0.75 * sizes.length)
      return isSmaller || (bothWays === true && isWhole);
    return (
      isSmaller &&
      isWhole &&
      moving !== undefined &&
      sizes.length >= 16 &&
      isWithin(median(sizes), unit, moving)
    );
  };
  const isOwn = isWithin(median(sizes), source.unit, steady);
  return isOwn ? undefined : units.find(fits);
}

/**
 * What is wrong with reading some rows in their source's own unit, if anything is. A row holds one value for each
 * axis that the log has, and `isWhole` says that it has them all.
 */
export function misfitOf(
  part: PartDescription,
  source: Source,
  units: readonly Unit[],
  rows: readonly (readonly number[])[],
  isWhole: boolean,
): Misfit | undefined {
  const sizes = rows.map((row) => Math.hypot(...row));
  const magnitude = median(sizes);
  const signed = isWhole && rows[0]?.length === 1 ? rows.flat() : sizes;
  const likely = usualUnit(source, units, signed, isWhole);
  if (likely) return { magnitude, unit: likely.symbol };

  const limit = 1.1 * largestValue(part, source);
  const peaks = rows.map((row) => Math.max(...row.map(Math.abs)));
  if (limit === 0 || rows.length < 4 || peaks.filter((peak) => peak > limit).length < 0.75 * rows.length)
    return undefined;
  const counts = source.unit.quantity === "acceleration" ? countsOfGravity(magnitude) : undefined;
  const fitting = units
    .filter(
      ({ factor, offset }) =>
        offset === source.unit.offset && (Math.max(...peaks) * factor) / source.unit.factor <= limit,
    )
    .sort((a, b) => b.factor - a.factor);
  return { magnitude, unit: counts ?? fitting[0]?.symbol };
}
