/** Pigweed's token of a string: (n + Σ bᵢ·65599ⁱ) mod 2³² over its n UTF-8 bytes. */
export function tokenOf(text: string): number {
  const bytes = Buffer.from(text);
  const sum = bytes.reduceRight((rest, byte) => Math.imul(rest + byte, 65599), 0);
  return (bytes.length + sum) >>> 0;
}
