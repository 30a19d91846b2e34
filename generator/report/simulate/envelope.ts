const capacity = 2 ** 15;

/**
 * A signal in bounded memory. Of each run of values it keeps the lowest and the highest, with their times,
 * so no peak is lost. Runs start two long, which keeps everything, and double whenever the memory is full.
 */
export class Envelope {
  /** How many values were NaN or infinite, and so left out. */
  skipped = 0;
  /** Time, value, time, value: the two extremes of each run, the earlier first. */
  readonly #kept = new Float64Array(2 * capacity);
  #length = 0;
  #runLength = 2;
  #room = 0;

  get isReduced(): boolean {
    return this.#runLength > 2;
  }

  add(time: number, value: number): void {
    if (!Number.isFinite(value)) {
      this.skipped++;
      return;
    }
    if (this.#room === 0 && this.#length === this.#kept.length) this.#halve();
    if (this.#room === 0) this.#open(time, value);
    else this.#widen(time, value);
    this.#room--;
  }

  /** At most `limit` points as time, value, time, value, in the order of their times. Nothing can be added afterwards. */
  finish(limit: number): Float64Array {
    while (this.#length > 2 * Math.max(limit, 2)) this.#halve();
    const kept = this.#kept;
    const starts = new Int32Array(this.#length / 2)
      .map((_, point) => 2 * point)
      .filter((at) => kept[at] !== kept[at - 2] || kept[at + 1] !== kept[at - 1])
      .sort((a, b) => kept[a]! - kept[b]!); // A log's clock may step back.
    return new Float64Array(2 * starts.length).map((_, at) => kept[starts[at >> 1]! + (at & 1)]!);
  }

  #open(time: number, value: number): void {
    const kept = this.#kept;
    kept[this.#length] = kept[this.#length + 2] = time;
    kept[this.#length + 1] = kept[this.#length + 3] = value;
    this.#length += 4;
    this.#room = this.#runLength;
  }

  #widen(time: number, value: number): void {
    const kept = this.#kept;
    const at = this.#length - 4;
    const earlier = kept[at + 1]!;
    const later = kept[at + 3]!;
    if (earlier !== later && value >= Math.min(earlier, later) && value <= Math.max(earlier, later)) return;
    // The new extreme is the latest point, and the opposite extreme stays before it.
    if (earlier !== later && value > later === earlier > later) {
      kept[at] = kept[at + 2]!;
      kept[at + 1] = later;
    }
    kept[at + 2] = time;
    kept[at + 3] = value;
  }

  #halve(): void {
    const kept = this.#kept;
    const end = this.#length;
    this.#length = 0;
    this.#runLength *= 2;
    for (let at = 0; at < end; at += 4) {
      const time = kept[at + 2]!;
      const value = kept[at + 3]!;
      if (at % 8 === 0) this.#open(kept[at]!, kept[at + 1]!);
      else this.#widen(kept[at]!, kept[at + 1]!);
      this.#widen(time, value);
    }
    this.#room = 0;
  }
}
