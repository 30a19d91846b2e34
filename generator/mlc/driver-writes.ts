// Recognises the writes that a part's spec gives to its driver, where they turn up in a program.
import type { Write } from "../../runtime/typescript/mlc/program.js";
import type { PartDescription } from "../../runtime/typescript/sensor/description.js";

/** Whether a write to the main bank resets the part. Reset steps that write zeros only prepare for that. */
export function isReset([at, value]: Write, { reset }: PartDescription): boolean {
  return reset.some(
    (step) =>
      "write" in step && step.value !== 0 && step.write.at === at && (value & step.write.mask) === step.value,
  );
}

/** Whether every driver makes this write when it starts. ST's older tools repeat one such. */
export function isInit([at, value]: Write, { init }: PartDescription): boolean {
  return init.some((step) => "write" in step && step.write.at === at && step.value === value);
}
