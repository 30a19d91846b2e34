/**
 * A binary heap with the greatest item on top. Equal items leave it in the order in which they leave GNU's
 * `std::pop_heap`, on which scikit-learn's choice between equally good splits rests.
 */
export class Heap<T> {
  readonly #items: T[] = [];

  constructor(private readonly less: (a: T, b: T) => boolean) {}

  push(item: T): void {
    this.#raise(this.#items.length, item);
  }

  pop(): T | undefined {
    const items = this.#items;
    const top = items[0];
    const last = items.pop()!;
    if (items.length === 0) return top;
    let hole = 0;
    for (let child = 1; child < items.length; child = 2 * hole + 1) {
      if (child + 1 < items.length && !this.less(items[child + 1]!, items[child]!)) child++;
      items[hole] = items[child]!;
      hole = child;
    }
    this.#raise(hole, last);
    return top;
  }

  #raise(hole: number, item: T): void {
    const items = this.#items;
    for (let parent; hole > 0 && this.less(items[(parent = (hole - 1) >> 1)]!, item); hole = parent)
      items[hole] = items[parent]!;
    items[hole] = item;
  }
}
