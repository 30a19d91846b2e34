import type { Pairs } from "../simulate/timeline.js";

export function bytesOf(base64: string): Uint8Array {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

export const unpack = (pairs: Pairs): Float64Array => new Float64Array(bytesOf(pairs).buffer);
