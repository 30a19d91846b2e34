/** `0x2A`: how registers, masks and tokens are written everywhere. */
export function hex(value: number | bigint, digits = 2): string {
  return `0x${value.toString(16).toUpperCase().padStart(digits, "0")}`;
}
