// The two generators whose draws decide which tree scikit-learn grows.

/** MT19937, drawn from as NumPy's `RandomState` does. */
export class MersenneTwister {
  readonly #state = new Uint32Array(624);
  #at = 0;

  constructor(seed: number) {
    const state = this.#state;
    state[0] = seed;
    for (let at = 1; at < state.length; at++)
      state[at] = Math.imul(1812433253, state[at - 1]! ^ (state[at - 1]! >>> 30)) + at;
  }

  /** A whole number from 0 up to, but not including, `end`. */
  below(end: number): number {
    if (end === 1) return 0;
    const mask = 0xffffffff >>> Math.clz32(end - 1);
    for (;;) {
      const drawn = (this.#next() & mask) >>> 0;
      if (drawn < end) return drawn;
    }
  }

  /** A seed for another generator. */
  seed(): number {
    return this.below(2 ** 31 - 1);
  }

  #next(): number {
    const state = this.#state;
    const at = this.#at;
    this.#at = (at + 1) % 624;
    const joined = (state[at]! & 0x80000000) | (state[this.#at]! & 0x7fffffff);
    let word = state[(at + 397) % 624]! ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    state[at] = word;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }
}

/** The 32-bit xorshift generator that orders the features at each node. */
export class Xorshift {
  constructor(private state: number) {}

  below(end: number): number {
    let state = this.state || 1;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.state = state;
    return (state & 0x7fffffff) % end;
  }
}
