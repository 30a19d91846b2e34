const powersOfTen = Array.from({ length: 13 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * The same result for the usual sizes, without making text. A float times 10¹² or less is exact in a double, and
 * dividing by that rounds as reading a decimal does.
 */
function shortestByScaling(single: number): number | undefined {
  let decimals = 0;
  while (decimals < powersOfTen.length && single * powersOfTen[decimals]! < 1e5) decimals++;
  for (; decimals < powersOfTen.length; decimals++) {
    const nearest = Math.round(single * powersOfTen[decimals]!) / powersOfTen[decimals]!;
    if (Math.fround(nearest) === single) return nearest;
  }
  return undefined;
}

/** The number with the fewest digits that still reads back as the same 32-bit float: 0.1, not 0.10000000149. */
export function shortestFloat32(value: number): number {
  const single = Math.fround(value);
  if (!Number.isFinite(single) || (Number.isInteger(single) && Math.abs(single) <= 2 ** 24)) return single;
  if (single < 0) return -shortestFloat32(-single);
  const scaled = single < 2 ** 24 ? shortestByScaling(single) : undefined;
  if (scaled !== undefined) return scaled;
  // A normal float holds six digits, so a shorter form shows up there, with trailing zeros.
  for (let digits = single < 2 ** -126 ? 1 : 6; ; digits++) {
    const nearest = Number(single.toPrecision(digits));
    if (Math.fround(nearest) === single) return nearest;
    // At a power of two the gap above is twice the gap below, so the next decimal up may still fit.
    if (nearest < single && Number.isInteger(Math.log2(single))) {
      const above = Number(
        (nearest + 10 ** (Math.floor(Math.log10(single)) - digits + 1)).toPrecision(digits),
      );
      if (Math.fround(above) === single) return above;
    }
  }
}
