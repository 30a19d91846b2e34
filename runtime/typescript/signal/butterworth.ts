/**
 * A second-order Butterworth filter. It has the response of the usual biquad, but is built as a state-variable
 * filter whose state is relative to the last input. So it stays accurate at low cutoffs and on large offsets,
 * and a change of rate causes no jump. runtime/cpp has the same steps, in signal/butterworth.hpp.
 */
export class Butterworth {
  #gain = NaN;
  #scale = NaN;
  #previous = NaN;
  #band = 0;
  /** How far the low-pass integrator is behind the last input. */
  #lag = 0;

  constructor(private readonly passes: "low" | "high") {}

  /** `ratio` is the cutoff divided by the rate. From one half on, the whole signal is below the cutoff. */
  tune(ratio: number): void {
    this.#gain = ratio < 0.5 ? Math.tan(Math.PI * ratio) : Infinity;
    this.#scale = 1 / (1 + this.#gain * (this.#gain + Math.SQRT2));
  }

  /** The result is NaN if the value is not finite or the filter is not tuned. The state then stays as it was. */
  push(value: number): number {
    const gain = this.#gain;
    if (!Number.isFinite(value) || Number.isNaN(gain)) return NaN;
    const isSettling = Number.isNaN(this.#previous) || gain === Infinity;
    const gap = this.#lag + (value - this.#previous);
    this.#previous = value;
    if (isSettling) {
      this.#band = this.#lag = 0;
      return this.passes === "low" ? value : 0;
    }
    const band = this.#scale * (this.#band + gain * gap);
    const rest = gap - gain * band;
    this.#band = 2 * band - this.#band;
    this.#lag = rest - gain * band;
    return this.passes === "low" ? value - rest : rest - Math.SQRT2 * band;
  }
}
