// A model may list thousands of short logs with one header, so what follows from a part or a heading is kept.

/** A function of an object that computes each result once, and keeps it for as long as the object lives. */
export function oncePerObject<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const results = new WeakMap<Key, Value>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key)!;
  };
}

const maxTexts = 1000;

/** The results for texts that were met lately. It starts afresh when it is full. */
export class RecentResults<Value> {
  readonly #results = new Map<string, Value>();

  get(text: string, compute: (text: string) => Value): Value {
    if (!this.#results.has(text)) {
      if (this.#results.size === maxTexts) this.#results.clear();
      this.#results.set(text, compute(text));
    }
    return this.#results.get(text)!;
  }
}
