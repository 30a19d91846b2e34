// The most that a part can do under any of its settings.
import { defaultsOf } from "../sensor/configuration.js";
import type { PartDescription, Source } from "../sensor/description.js";
import { type SourceLimits, sourceLimits } from "../sensor/limits.js";
import { oncePerObject } from "./remember.js";

/** The greatest figure that changing any one setting gives; 0 if the spec does not say. */
function greatest(part: PartDescription, source: Source, figure: (limits: SourceLimits) => number): number {
  const defaults = defaultsOf(part);
  const changes = part.settings.flatMap(({ key, choices, range }) =>
    (range ? [range.min, range.max] : choices.map(({ value }) => value)).map((value) => ({ [key]: value })),
  );
  const figures = [{}, ...changes].map((change) =>
    figure(sourceLimits(part, source, { ...defaults, ...change })),
  );
  return Math.max(0, ...figures.filter(Number.isFinite));
}

/** Samples a second of the fastest source; 0 if the spec does not say. */
export const topRate: (part: PartDescription) => number = oncePerObject((part) =>
  Math.max(0, ...part.sources.map((source) => greatest(part, source, ({ rate }) => rate))),
);

const largestValues = oncePerObject((part: PartDescription) =>
  oncePerObject((source: Source) =>
    greatest(part, source, ({ range, step, zero, lowest, highest }) =>
      Math.max(range, step ? Math.max(Math.abs(zero + step * lowest), Math.abs(zero + step * highest)) : 0),
    ),
  ),
);

/** The largest magnitude that a source can give; 0 if the spec does not say. */
export const largestValue = (part: PartDescription, source: Source): number => largestValues(part)(source);
