// A test for "no value" that can never hold lets a chip's fault pattern through as a measurement.
import type { Formula } from "../../../runtime/typescript/sensor/formula.js";
import type { Diagnostics } from "../../input/diagnostics.js";
import type { Located } from "../spec-files.js";
import { boundsOf, type Span } from "./bits.js";

/** Reports a `no_value` that is a bare number, or that compares a count with a number which it cannot reach. */
export function checkNoValue(
  { value: test, origin }: Located<Formula>,
  counts: ReadonlyMap<string, readonly Span[]>,
  diagnostics: Diagnostics,
): void {
  if (typeof test === "number" && test !== 0)
    diagnostics.error(origin, `no_value is a test, so write it as raw == ${test}`);
  const visit = (term: Formula): void => {
    if (typeof term === "number") return;
    const [operator, left, right] = term as readonly [string, Formula, Formula | undefined];
    if (["&&", "||", "!"].includes(operator)) [left, right ?? 0].forEach(visit);
    if (typeof left !== "object" || left[0] !== "raw" || typeof right !== "number") return;
    const { lowest, highest } = boundsOf(counts.get(left[1]) ?? []);
    if (right >= lowest && right <= highest) return;
    const signed = right - (highest - lowest + 1);
    const advice =
      lowest < 0 && signed >= lowest && signed < 0 ? `; with its sign, that pattern is ${signed}` : "";
    diagnostics.error(
      origin,
      `the count of ${left[1]} is ${lowest} to ${highest}, and never ${right}${advice}`,
    );
  };
  visit(test);
}
