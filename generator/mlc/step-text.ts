// A program's steps as the items of a list in source code.
import { hex } from "../../runtime/typescript/hex.js";
import { isWrite, type ProgramStep } from "../../runtime/typescript/mlc/program.js";

const stepsInRow = 6;

function item(step: ProgramStep, language: "cpp" | "ts"): string {
  if (!isWrite(step)) return language === "ts" ? `{ waitMs: ${step.waitMs} },` : `{0, 0, ${step.waitMs}},`;
  const pair = step.map((byte) => hex(byte)).join(", ");
  return language === "ts" ? `[${pair}],` : `{${pair}},`;
}

/** Lines of `ProgramStep` literals, each of which ends with a comma. */
export function stepRows(steps: readonly ProgramStep[], language: "cpp" | "ts"): string[] {
  const items = steps.map((step) => item(step, language));
  return Array.from({ length: Math.ceil(items.length / stepsInRow) }, (_, row) =>
    items.slice(row * stepsInRow, (row + 1) * stepsInRow).join(" "),
  );
}
