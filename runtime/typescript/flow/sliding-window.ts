/**
 * The state of a buffer whose hop is not its size. Values are appended to one array, and those that are still
 * needed move to its front when it is full. So a value costs a constant time, whatever the size.
 */
export class SlidingWindow {
  readonly #items: unknown[] | Float64Array;
  #end = 0;
  /** How many more values complete the next window. */
  #due: number;

  /** With `givesViews`, the values are numbers and a window is a view that holds only until the next `push`. */
  constructor(
    private readonly size: number,
    private readonly hop: number,
    givesViews: boolean,
  ) {
    this.#items = givesViews ? new Float64Array(2 * size) : [];
    this.#due = size;
  }

  /** Returns the window that this value completes, if any. */
  push(value: unknown): ArrayLike<unknown> | undefined {
    const items = this.#items;
    if (this.#end === 2 * this.size) {
      for (let at = 0; at < this.size; at++) items[at] = items[at + this.size];
      this.#end = this.size;
    }
    items[this.#end++] = value;
    if (--this.#due > 0) return undefined;
    this.#due = this.hop;
    const start = this.#end - this.size;
    return Array.isArray(items) ? items.slice(start, this.#end) : items.subarray(start, this.#end);
  }
}
