import type { Output } from "./output.js";

/** A batch, and the first of its outputs that has not been taken. */
interface Delivery<T> {
  readonly outputs: readonly Output<T>[];
  next: number;
}

/** A running application. It makes progress only while you take its outputs, and you can take them only once. */
export class Run<T = unknown> implements AsyncIterable<Output<T>> {
  readonly #stopping = new AbortController();
  /** The same as the signal's `aborted`, which is slow to read. */
  #isStopped = false;
  #steps: ((outputs: Output[], stop: AbortSignal) => Iterable<void> | AsyncIterable<void>) | undefined;

  /** @internal `steps` does some work between its yields, and adds to `outputs`. */
  constructor(steps: (outputs: Output[], stop: AbortSignal) => Iterable<void> | AsyncIterable<void>) {
    this.#steps = steps;
  }

  /** Calls `take` with each output, and resolves at the end. The run waits if `take` returns a promise. */
  async forEach(take: (output: Output<T>) => unknown): Promise<void> {
    for await (const batch of this.#batches()) {
      const delivery = { outputs: batch, next: 0 };
      for (let waiting; (waiting = this.#deliver(delivery, take));) await waiting;
    }
  }

  /** Waits for the run to end, and returns all its outputs. */
  async toArray(): Promise<Output<T>[]> {
    const outputs: Output<T>[] = [];
    await this.forEach((output) => outputs.push(output));
    return outputs;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Output<T>, void> {
    for await (const batch of this.#batches()) {
      for (const output of batch) {
        if (this.#isStopped) return;
        yield output;
      }
    }
  }

  /** Ends the run. A driver first finishes its current operation. Leaving a `for await` loop also ends the run. */
  stop(): void {
    this.#isStopped = true;
    this.#stopping.abort();
  }

  /** Goes on until `take` returns a promise. The engine optimises this loop better outside an async function. */
  #deliver(delivery: Delivery<T>, take: (output: Output<T>) => unknown): Promise<unknown> | undefined {
    while (delivery.next < delivery.outputs.length && !this.#isStopped) {
      const result = take(delivery.outputs[delivery.next++]!);
      if (typeof result === "object" && result instanceof Promise) return result;
    }
    return undefined;
  }

  async *#batches(): AsyncGenerator<Output<T>[], void> {
    const steps = this.#steps;
    if (!steps)
      throw new TypeError(
        "this run has been consumed already; call replay() or live() again to start a new one",
      );
    this.#steps = undefined;
    const { signal } = this.#stopping;
    const outputs: Output<T>[] = [];
    try {
      // eslint-disable-next-line @typescript-eslint/no-unused-vars -- A step has no value.
      for await (const _ of signal.aborted ? [] : steps(outputs, signal)) {
        if (outputs.length > 0) yield outputs.splice(0);
        if (signal.aborted) return;
      }
    } catch (error) {
      // What came before the failure is still good.
      yield outputs;
      throw error;
    }
  }
}
