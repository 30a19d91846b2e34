import { countBounds } from "./decode.js";
import type { Formula, PartDescription, Settings, Source } from "./description.js";
import { evaluate } from "./formula.js";

/** What a source can deliver under one configuration. */
export interface SourceLimits {
  /** Samples a second: 0 while it is off, NaN if the spec does not say. */
  readonly rate: number;
  /** The largest magnitude, or 0 if the spec does not say. */
  readonly range: number;
  /** A value is zero + count × step. The step is 0 if the value is not linear in the count. */
  readonly step: number;
  readonly zero: number;
  /** The counts that its bits can hold. */
  readonly lowest: number;
  readonly highest: number;
}

export function sourceLimits(
  part: PartDescription,
  { rate, range, line, reading }: Source,
  settings: Settings,
): SourceLimits {
  const valueOf = (formula: Formula = 0): number => evaluate(formula, { settings, declared: part.settings });
  return {
    rate: valueOf(rate ?? NaN),
    range: valueOf(range),
    step: valueOf(line?.step),
    zero: valueOf(line?.zero),
    ...countBounds(reading),
  };
}
