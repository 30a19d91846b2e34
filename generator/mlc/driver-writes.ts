// Recognises the writes that a part's spec gives to its driver, where they turn up in a program.
import type { Write } from "../../runtime/typescript/mlc/program.js";
import type { PartDescription } from "../../runtime/typescript/sensor/description.js";
import { type SequenceStep, shiftOf } from "../../runtime/typescript/sensor/sequence.js";

/** The steps that write a constant, each with its bits shifted into place. */
function constantWrites(steps: readonly SequenceStep[]): { at: number; mask: number; bits: number }[] {
  return steps.flatMap((step) => {
    if (!("write" in step) || typeof step.value !== "number") return [];
    const { at, mask } = step.write;
    return [{ at, mask, bits: step.value << shiftOf(mask) }];
  });
}

/** Whether a write to the main bank resets the part. Reset steps that write zeros only prepare for that. */
export function isReset([at, value]: Write, { reset }: PartDescription): boolean {
  return constantWrites(reset).some(
    (step) => step.bits !== 0 && step.at === at && (value & step.mask) === step.bits,
  );
}

/** Whether every driver makes this write when it starts. ST's older tools repeat one such. */
export function isInit([at, value]: Write, { init }: PartDescription): boolean {
  return constantWrites(init).some((step) => step.at === at && step.bits === value);
}
