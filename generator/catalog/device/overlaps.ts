import { hex } from "../../../runtime/typescript/hex.js";
import type { Diagnostics } from "../../input/diagnostics.js";
import type { Origin } from "../../input/origin.js";
import type { Span } from "./bits.js";

interface Named {
  readonly id: string;
  readonly spans: readonly Span[];
}

interface Overlap {
  readonly origin: Origin;
  readonly message: string;
  readonly related: [Origin, string];
  /** Whether the two start at different addresses. */
  readonly straddles: boolean;
}

const advice = "; if each address is a register of its own, add addressing: registers under device";

/** The first bit of each span that an earlier one has too. */
function overlaps(all: readonly Named[], addressing: string): Overlap[] {
  const owners = new Map<string, { id: string; span: Span }>();
  return all.flatMap(({ id, spans }) =>
    spans.flatMap((span): Overlap[] => {
      const { at, reply = "", size, bigEndian, shift, width, origin } = span;
      for (let bit = shift; bit < shift + width; bit++) {
        const byte = bigEndian ? size - 1 - (bit >> 3) : bit >> 3;
        const place = reply || addressing === "bytes" ? `${reply}.${at + byte}.${bit & 7}` : `${at}.${bit}`;
        const owner = owners.get(place);
        if (owner) {
          const straddles = at !== owner.span.at;
          const where = reply ? `byte ${at} of the reply` : `register ${hex(at)}${straddles ? advice : ""}`;
          const message = `${id} overlaps ${owner.id} at bit ${bit} of ${where}`;
          return [{ origin, message, related: [owner.span.origin, `${owner.id} is here`], straddles }];
        }
        owners.set(place, { id, span });
      }
      return [];
    }),
  );
}

/** Fields that are written must share no bit. */
export function checkFieldsDisjoint(
  fields: readonly Named[],
  addressing: string,
  diagnostics: Diagnostics,
): void {
  for (const { origin, message, related } of overlaps(fields, addressing))
    diagnostics.error(origin, message, related);
}

/** Two sources may come from one count, but counts that start at different addresses and still overlap are a slip. */
export function checkCountsAligned(
  sources: readonly Named[],
  addressing: string,
  diagnostics: Diagnostics,
): void {
  for (const { origin, message, related, straddles } of overlaps(sources, addressing))
    if (straddles) diagnostics.warning(origin, message, related);
}

/** A setting in the middle of a count is the usual sign of wide registers in a spec that does not say so. */
export function checkSettingsOutsideCounts(
  settings: readonly Named[],
  sources: readonly Named[],
  addressing: string,
  diagnostics: Diagnostics,
): void {
  if (addressing !== "bytes") return;
  const laterBytes = new Map<number, { id: string; span: Span }>();
  for (const { id, spans } of sources) {
    for (const span of spans.filter(({ reply }) => reply === undefined))
      for (let byte = 1; byte < span.size; byte++) laterBytes.set(span.at + byte, { id, span });
  }
  for (const { id, spans } of settings) {
    for (const { at, origin } of spans) {
      const count = laterBytes.get(at);
      if (!count) continue;
      const message = `${id} is in register ${hex(at)}, which is also read as a byte of ${count.id}${advice}`;
      diagnostics.warning(origin, message, [count.span.origin, `${count.id} is here`]);
      return;
    }
  }
}
