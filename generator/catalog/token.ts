/** Pigweed's token of a string: (n + Σ bᵢ·65599ⁱ) mod 2³² over its n bytes, which are UTF-8 for text. */
export function tokenOf(text: string | Uint8Array): number {
  const bytes = Buffer.from(text);
  const sum = bytes.reduceRight((rest, byte) => Math.imul(rest + byte, 65599), 0);
  return (bytes.length + sum) >>> 0;
}

const htmlEscapes: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&#34;",
  "'": "&#39;",
};
const controlCodes: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  E: 27,
};

/** The bytes that GCC makes of what follows a backslash in a string literal. */
function escapedBytes(escape: string): Buffer {
  if (escape === "\n") return Buffer.of();
  if (/^[0-7]/.test(escape)) return Buffer.of(parseInt(escape, 8));
  if (/^x./.test(escape)) return Buffer.of(parseInt(escape.slice(1).slice(-2), 16));
  if (/^[uU]./.test(escape)) return Buffer.from(String.fromCodePoint(parseInt(escape.slice(1), 16)));
  const code = controlCodes[escape];
  return code === undefined ? Buffer.from(escape) : Buffer.of(code);
}

/**
 * The bytes that a name is hashed as in Pigweed. Its generator escapes the name for HTML and puts it between
 * quotes, so the C++ compiler also interprets any backslash.
 */
export function bytesInPigweed(text: string): Buffer {
  const pieces = text
    .replace(/[&<>"']/g, (character) => htmlEscapes[character]!)
    .split(/\\([0-7]{1,3}|x\p{AHex}+|u\p{AHex}{4}|U00(?:0\p{AHex}|10)\p{AHex}{4}|.)/su);
  return Buffer.concat(pieces.map((piece, index) => (index % 2 ? escapedBytes(piece) : Buffer.from(piece))));
}
