// Makes recorded rows look as the sensor would give them. runtime/cpp has the same rules, in simulation/emulator.hpp.
import type { PartDescription, Settings } from "../sensor/description.js";
import { type SourceLimits, sourceLimits } from "../sensor/limits.js";

/** Logs often hold whole milliseconds, so a row may be that much early and still be on time. */
const slackUs = 1000;

function limitsOf(part: PartDescription, ids: readonly string[], config: Settings): SourceLimits[] {
  return part.sources
    .filter(({ id }) => ids.includes(id))
    .map((source) => sourceLimits(part, source, config));
}

/** The sources that set the pace of a sensor's ticks: those in use, or the first if only its time is. */
const pacing = (part: PartDescription, used: readonly string[]): readonly string[] =>
  used.length > 0 ? used : part.sources.slice(0, 1).map(({ id }) => id);

/** Ticks a second: the fastest rate among the sources in use; 0 if none is running or stated. */
export function tickRate(part: PartDescription, used: readonly string[], config: Settings): number {
  return Math.max(0, ...limitsOf(part, pacing(part, used), config).map(({ rate }) => rate || 0));
}

function measure(value: number, { range, step, zero, lowest, highest }: SourceLimits): number {
  const clamp = (number: number, a: number, b: number): number =>
    Math.min(Math.max(number, Math.min(a, b)), Math.max(a, b));
  const limit = range > 0 ? range : Infinity;
  if (!step) return clamp(value, -limit, limit);
  const [a, b] = [(-limit - zero) / step, (limit - zero) / step];
  const count = clamp(
    Math.floor((value - zero) / step + 0.5),
    Math.ceil(Math.min(a, b)),
    Math.floor(Math.max(a, b)),
  );
  return zero + step * clamp(count, lowest, highest);
}

export class Emulator {
  /** Each source's latest measurement. A source that is not due keeps its value. */
  readonly values: Float32Array;
  readonly #sources: readonly string[];
  readonly #lastUs: Float64Array;
  #limits: SourceLimits[] = [];

  constructor(
    private readonly part: PartDescription,
    used: readonly string[],
    config: Settings,
  ) {
    this.#sources = pacing(part, used);
    this.values = new Float32Array(this.#sources.length);
    this.#lastUs = new Float64Array(this.#sources.length).fill(-Infinity);
    this.configure(config);
  }

  configure(config: Settings): void {
    this.#limits = limitsOf(this.part, this.#sources, config).map((limits) => ({
      ...limits,
      lowest: Math.fround(limits.lowest),
      highest: Math.fround(limits.highest),
    }));
  }

  /** Measures the sources that are due. If none is, the row is dropped. */
  admit(columns: readonly Float64Array[], row: number, timeUs: number): boolean {
    let isDue = false;
    for (let index = 0; index < this.#limits.length; index++) {
      const limits = this.#limits[index]!;
      if (limits.rate === 0) continue;
      if (limits.rate > 0) {
        const periodUs = 1e6 / limits.rate;
        const lastUs = this.#lastUs[index]!;
        const dueUs = lastUs + periodUs;
        const isInStep = timeUs >= lastUs - slackUs && timeUs < dueUs + periodUs;
        if (isInStep && timeUs <= dueUs - slackUs) continue;
        this.#lastUs[index] = isInStep ? dueUs : timeUs;
      }
      this.values[index] = measure(Math.fround(columns[index]?.[row] ?? 0), limits);
      isDue = true;
    }
    return isDue;
  }
}
