import type { Port } from "./port.js";
import type { Work } from "./runner.js";

/**
 * A driver's call that leaves the waiting to its caller. Each `resume` talks to the chip until the call ends or must
 * wait. It rejects with a `DriverError` if the call fails.
 */
export interface Resumable<Result> {
  resume(): Promise<Progress<Result>>;
}

/** Unless it is done, call `resume` again when `waitUs` microseconds have passed, and no sooner. */
export type Progress<Result> =
  { readonly isDone: true; readonly result: Result } | { readonly isDone: false; readonly waitUs: number };

interface Call<Result = unknown> {
  readonly start: () => Work<Result>;
  work?: Work<Result>;
  last?: Promise<Progress<Result>>;
}

/** Runs one driver's calls one at a time, in the order in which they were made. */
export class Turns {
  #queue: Promise<unknown> = Promise.resolve();
  /** A call that has started and not ended, with the wait that it asked for. */
  #paused: { readonly call: Call; readonly waitUs: number } | undefined;

  constructor(private readonly port: Port) {}

  /** Runs a call to its end, waiting on the bus's `delay`. */
  run<Result>(start: () => Work<Result>): Promise<Result> {
    return this.#inTurn(async () => {
      const call: Call<Result> = { start };
      for (;;) {
        const progress = await this.#advance(call);
        if (progress.isDone) return progress.result;
        await this.port.wait(progress.waitUs);
      }
    });
  }

  begin<Result>(start: () => Work<Result>): Resumable<Result> {
    const call: Call<Result> = { start };
    return { resume: () => this.#inTurn(() => this.#advance(call)) };
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #advance<Result>(call: Call<Result>): Promise<Progress<Result>> {
    if (call.last && this.#paused?.call !== call) return call.last;
    // The chip is in the middle of another call, so that one is finished first. Its owner still gets the outcome.
    while (this.#paused && this.#paused.call !== call) {
      const other = this.#paused;
      await this.port.wait(other.waitUs);
      await this.#advance(other.call).catch(() => undefined);
    }
    return (call.last = this.#step(call));
  }

  async #step<Result>(call: Call<Result>): Promise<Progress<Result>> {
    this.#paused = undefined;
    call.work ??= call.start();
    let next = await call.work.next();
    while (!next.done && next.value === 0) next = await call.work.next();
    if (next.done) return { isDone: true, result: next.value };
    this.#paused = { call, waitUs: next.value };
    return { isDone: false, waitUs: next.value };
  }
}
