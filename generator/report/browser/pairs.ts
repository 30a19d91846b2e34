import type { Pairs } from "../simulate/timeline.js";

export function unpack(pairs: Pairs): Float64Array {
  const text = atob(pairs);
  return new Float64Array(new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)).buffer);
}
