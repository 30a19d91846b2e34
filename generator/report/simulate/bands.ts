const capacity = 2 ** 14;
const maxLanes = 256;

type Span = [start: number, end: number];

/**
 * Which label held when, in bounded memory. When that is full, short gaps within each label's lane are closed,
 * so even a label that held for one tick stays visible.
 */
export class Bands {
  readonly #lanes = new Map<string, Span[]>();
  #current: Span | undefined;
  #count = 0;
  #start = 0;
  /** Gaps up to this long are closed. */
  #resolution = -1;

  get isReduced(): boolean {
    return this.#resolution >= 0;
  }

  /** The label holds from `time` until the next call. */
  add(time: number, label: string): void {
    if (this.#current) this.#current[1] = time = Math.max(time, this.#current[1]);
    else this.#start = time;
    if (this.#count >= capacity) this.#reduce(capacity / 2);
    if (!this.#lanes.has(label) && this.#lanes.size >= maxLanes) label = "(others)";
    const lane = this.#lanes.get(label) ?? [];
    const last = lane.at(-1);
    if (last && (last === this.#current || time - last[1] <= this.#resolution)) {
      last[1] = time;
      this.#current = last;
    } else {
      lane.push((this.#current = [time, time]));
      this.#lanes.set(label, lane);
      this.#count++;
    }
  }

  /** Each label's stretches: at most `limit` in all, or one each. The last label holds until `end`. */
  finish(end: number, limit: number): ReadonlyMap<string, readonly Span[]> {
    if (this.#current) this.#current[1] = Math.max(end, this.#current[1]);
    this.#reduce(limit);
    return this.#lanes;
  }

  #reduce(limit: number): void {
    while (this.#count > Math.max(limit, this.#lanes.size)) {
      this.#resolution = Math.max(2 * this.#resolution, (this.#current![1] - this.#start) / capacity);
      for (const [label, spans] of this.#lanes) {
        const merged: Span[] = [];
        for (const span of spans) {
          if (span[0] - (merged.at(-1)?.[1] ?? -Infinity) <= this.#resolution) span[0] = merged.pop()![0];
          merged.push(span);
        }
        this.#count -= spans.length - merged.length;
        this.#lanes.set(label, merged);
      }
    }
  }
}
