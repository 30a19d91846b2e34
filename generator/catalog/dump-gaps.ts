// Finds the sources for which a dump holds a count that would decode to a wrong value.
import { hex } from "../../runtime/typescript/hex.js";
import type { PartDescription, Source } from "../../runtime/typescript/sensor/description.js";
import { type Bindings, evaluate } from "../../runtime/typescript/sensor/formula.js";
import { shiftOf } from "../../runtime/typescript/sensor/sequence.js";
import type { Diagnostics } from "../input/diagnostics.js";
import { settingsIn } from "../../runtime/typescript/sensor/formula-names.js";
import { withNamed } from "./device/formula-analysis.js";
import type { DumpedPart } from "./dumped-part.js";

/** Where replies take turns in one register, a dump holds only the reply whose writes came last. */
export function overwrittenSources(part: PartDescription, dump: DumpedPart, bindings: Bindings): Source[] {
  const writes = part.sampleReplies.map((name) =>
    part.replies[name]!.steps.filter((step) => "write" in step).map(({ write, value }) => ({
      write,
      bits: Math.round(evaluate(value, bindings)) * 2 ** shiftOf(write.mask),
    })),
  );
  let end = part.reads.reduce((sum, { length }) => sum + length, 0);
  return part.sampleReplies.flatMap((name, index) => {
    const start = end;
    end += part.replies[name]!.length;
    const others = writes.toSpliced(index, 1).flat();
    const isOverwritten = writes[index]!.some(({ write, bits }) =>
      others.some(
        (other) =>
          other.write.at === write.at &&
          ((bits ^ other.bits) & other.write.mask & write.mask & (bits ^ dump.bitsOf(write))) !== 0,
      ),
    );
    const isInReply = ({ reading }: Source): boolean =>
      reading?.pieces.some(({ offset }) => offset >= start && offset < end) ?? false;
    return isOverwritten ? part.sources.filter(isInReply) : [];
  });
}

/** A chip scales its counts by a computed field, so the field must be what the settings give. */
export function misscaledSources(
  part: PartDescription,
  dump: DumpedPart,
  bindings: Bindings,
  diagnostics: Diagnostics,
): Source[] {
  return part.registers.flatMap((register) =>
    register.computed.flatMap(({ value, width, shift }) => {
      const keys = settingsIn([value]);
      const scaled = part.sources.filter((source) =>
        [...settingsIn(withNamed([source.value ?? 0], part.formulas))].some((key) => keys.has(key)),
      );
      if (scaled.length === 0 || !dump.has({ at: register.at, length: register.size ?? 1 })) return [];
      const found = (dump.bitsOf(register) >>> shift) % 2 ** width;
      const expected = Math.round(evaluate(value, bindings));
      if (found === expected) return [];
      const settings = part.settings
        .filter(({ key }) => keys.has(key))
        .map(({ id, key }) => `${id}=${bindings.settings[key]!}`);
      diagnostics.warning(
        dump.placeOf(register.at),
        `a field of register ${hex(register.at)} holds ${found}, but with ${settings.join(" and ")} it must be ${expected}, so there is no reading of ${scaled.map(({ id }) => id).join(" or ")}`,
      );
      return scaled;
    }),
  );
}
