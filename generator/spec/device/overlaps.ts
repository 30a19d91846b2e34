import { hex } from "../../../runtime/typescript/hex.js";
import type { Diagnostics } from "../../input/diagnostics.js";
import type { Span } from "./bits.js";

interface Named {
  readonly id: string;
  readonly spans: readonly Span[];
}

interface Overlap {
  readonly span: Span;
  readonly other: Span;
  readonly message: string;
  readonly note: string;
}

/** The first bit of each span that an earlier one has too. */
function overlaps(all: readonly Named[], addressing: string): Overlap[] {
  const owners = new Map<string, { id: string; span: Span }>();
  return all.flatMap(({ id, spans }) =>
    spans.flatMap((span) => {
      const { at, size, bigEndian, shift, width } = span;
      for (let bit = shift; bit < shift + width; bit++) {
        const byte = bigEndian ? size - 1 - (bit >> 3) : bit >> 3;
        const place = addressing === "bytes" ? `${at + byte}.${bit & 7}` : `${at}.${bit}`;
        const owner = owners.get(place);
        if (owner) {
          const message = `${id} overlaps ${owner.id} at bit ${bit} of register ${hex(at)}`;
          return [{ span, other: owner.span, message, note: `${owner.id} is here` }];
        }
        owners.set(place, { id, span });
      }
      return [];
    }),
  );
}

const advice = ({ span, other }: Overlap): string =>
  span.at === other.at
    ? ""
    : "; if each address is a register of its own, add addressing: registers under device";

/** Fields that are written must share no bit. */
export function checkFieldsDisjoint(
  fields: readonly Named[],
  addressing: string,
  diagnostics: Diagnostics,
): void {
  for (const overlap of overlaps(fields, addressing)) {
    diagnostics.error(overlap.span.origin, overlap.message + advice(overlap), [
      overlap.other.origin,
      overlap.note,
    ]);
  }
}

/** Two sources may come from one count, but counts that start at different addresses and still overlap are a slip. */
export function checkCountsAligned(
  sources: readonly Named[],
  addressing: string,
  diagnostics: Diagnostics,
): void {
  for (const overlap of overlaps(sources, addressing).filter(advice)) {
    diagnostics.warning(overlap.span.origin, overlap.message + advice(overlap), [
      overlap.other.origin,
      overlap.note,
    ]);
  }
}
