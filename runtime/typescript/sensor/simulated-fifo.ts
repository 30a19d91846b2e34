// runtime/cpp has the same, in simulated/fifo.hpp.
import type { Fifo } from "./description.js";

/** A simulated part's FIFO. When it is full, a new word pushes out the oldest. */
export class SimulatedFifo {
  /** Whether words have been lost since one was last taken. */
  hasOverrun = false;
  #words: Uint8Array[] = [];
  /** For each tag, the share of a word that samples have earned. */
  readonly #credit: Float32Array;

  constructor(private readonly fifo: Fifo) {
    this.#credit = new Float32Array(fifo.tags.length);
  }

  get level(): number {
    return this.#words.length;
  }

  push(word: Uint8Array): void {
    if (this.#words.push(word) <= this.fifo.depth) return;
    this.#words.shift();
    this.hasOverrun = true;
  }

  take(): Uint8Array | undefined {
    this.hasOverrun = false;
    return this.#words.shift();
  }

  clear(): void {
    [this.#words, this.hasOverrun] = [[], false];
    this.#credit.fill(0);
  }

  /** Whether a sample adds a word with this tag, which comes at `share` of the samples' rate. */
  isDue(tagIndex: number, share: number): boolean {
    this.#credit[tagIndex]! += Math.fround(share);
    // Rates in datasheets are rounded, so a share may be a little short.
    const isDue = this.#credit[tagIndex]! >= 0.984375;
    if (isDue) this.#credit[tagIndex] = 0;
    return isDue;
  }
}
