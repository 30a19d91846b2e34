/** Timestamps are often whole milliseconds, so a rate is measured over at least this long. */
const spanUs = 100_000;
const tolerance = 0.1;

/**
 * Measures how often something happens. A spectrogram's frequencies come from this rather than from the
 * configuration, because a log may have been recorded at another rate.
 */
export class RateMeter {
  #count = 0;
  #firstUs = 0;
  #lastUs = 0;
  #span = { count: 1, startUs: 0 };
  #lowest = Infinity;
  #highest = 0;

  add(timeUs: number): void {
    if (this.#count++ === 0) this.#firstUs = this.#span.startUs = timeUs;
    this.#lastUs = timeUs;
    const { count, startUs } = this.#span;
    if (timeUs - startUs < spanUs) return;
    const rate = (1e6 * (this.#count - count)) / (timeUs - startUs);
    this.#lowest = Math.min(this.#lowest, rate);
    this.#highest = Math.max(this.#highest, rate);
    this.#span = { count: this.#count, startUs: timeUs };
  }

  /** In Hz. It is undefined if the rate varied, or if there is too little to measure. */
  get steadyRate(): number | undefined {
    const rate = (1e6 * (this.#count - 1)) / (this.#lastUs - this.#firstUs);
    const isSteady = this.#lowest >= (1 - tolerance) * rate && this.#highest <= (1 + tolerance) * rate;
    return isSteady && rate > 0 && rate < Infinity ? rate : undefined;
  }
}
