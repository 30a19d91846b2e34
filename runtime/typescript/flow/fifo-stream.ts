// Makes evenly timed rows of a FIFO's words. runtime/cpp has the same rules, in flow/fifo_stream.hpp.
import { streamingSettings } from "../sensor/configuration.js";
import type { Formula, PartDescription, Settings } from "../sensor/description.js";
import { evaluate } from "../sensor/formula.js";
import type { Values } from "./live-driver.js";

export interface Row {
  readonly timeUs: number;
  readonly values: Values;
}

/** Spacings are counted in sixteenths of a microsecond, as in firmware. */
export const sixteenthsPerUs = 16;

export class FifoStream {
  /** Whether the FIFO can take every sample of the fastest source in use. */
  readonly isPossible: boolean;
  /** The sources in use that the FIFO does not collect. They are read from their registers. */
  readonly unbatched: readonly string[];
  /** The time that a full FIFO covers. */
  readonly #spanUs: number;
  readonly #fastest: readonly string[];
  readonly #held: Record<string, number>;
  /** The sources that the next row still waits for. */
  #awaited: Set<string>;
  #lastSixteenths: number;
  #spacing: number;
  /** Whole microseconds stay apart from `#lastSixteenths`, which would otherwise outgrow a double. */
  readonly #startUs: number;

  constructor(
    part: PartDescription,
    private readonly sources: readonly string[],
    config: Settings,
    private readonly pace: { readonly rate: number; readonly periodSixteenths: number },
    nowUs: number,
  ) {
    const bindings = { settings: streamingSettings(part, config), declared: part.settings };
    const rateOf = (formula: Formula = 0): number => evaluate(formula, bindings);
    const tags = part.fifo?.stream ? part.fifo.tags : [];
    const batchRate = (id: string): number =>
      Math.max(0, ...tags.map(({ readings, rate }) => (id in readings ? rateOf(rate) : 0)));
    this.#fastest = sources.filter((id) => batchRate(id) >= pace.rate);
    this.unbatched = sources.filter((id) => batchRate(id) === 0);
    this.isPossible = pace.rate > 0 && this.#fastest.length > 0;
    const wordRate = tags.reduce((sum, { rate }) => sum + rateOf(rate), 0);
    this.#spanUs = this.isPossible ? Math.floor(Math.min((part.fifo!.depth * 1e6) / wordRate, 1e9)) : 0;
    this.#held = Object.fromEntries(sources.map((id) => [id, NaN]));
    this.#awaited = new Set(sources.filter((id) => batchRate(id) > 0));
    [this.#startUs, this.#lastSixteenths, this.#spacing] = [nowUs, 0, pace.periodSixteenths];
  }

  /** The time between two drains: a period, but no less than 2 ms if the FIFO has room for that. */
  get intervalUs(): number {
    return Math.max(
      Math.floor(this.pace.periodSixteenths / sixteenthsPerUs),
      Math.min(2000, Math.floor(this.#spanUs / 4)),
    );
  }

  hold(sample: Values): void {
    for (const id of this.unbatched) this.#held[id] = sample[id]!;
  }

  /** The rows in the words that were waiting at `nowUs`. */
  rows(words: readonly Values[], overrun: boolean, nowUs: number): Row[] {
    const nowSixteenths = (nowUs - this.#startUs) * sixteenthsPerUs;
    if (overrun)
      this.#lastSixteenths = Math.max(this.#lastSixteenths, nowSixteenths - this.#spanUs * sixteenthsPerUs);
    const rows = words.flatMap((word) => this.#take(word));
    if (rows.length > 0) this.#follow(nowSixteenths - this.#lastSixteenths);
    return rows;
  }

  #take(word: Values): Row[] {
    for (const id of this.sources) {
      if (Number.isNaN(word[id] ?? NaN)) continue;
      this.#held[id] = word[id]!;
      this.#awaited.delete(id);
    }
    if (this.#awaited.size > 0) return [];
    this.#awaited = new Set(this.#fastest);
    this.#lastSixteenths += this.#spacing;
    return [
      {
        timeUs: this.#startUs + Math.floor(this.#lastSixteenths / sixteenthsPerUs),
        values: { ...this.#held },
      },
    ];
  }

  /** The chip's clock is not the host's. The spacing leans by up to a sixteenth to keep the two together. */
  #follow(lagSixteenths: number): void {
    const { periodSixteenths } = this.pace;
    const error = lagSixteenths - Math.min(Math.max(lagSixteenths, -periodSixteenths), 2 * periodSixteenths);
    const limit = Math.floor(periodSixteenths / 16);
    this.#spacing = periodSixteenths + Math.min(Math.max(Math.trunc(error / 512), -limit), limit);
  }
}
