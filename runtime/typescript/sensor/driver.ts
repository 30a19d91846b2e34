import type { ProgramStep } from "../mlc/program.js";
import type { Bus } from "./bus.js";
import type { Frame } from "./decode.js";
import type { PartDescription } from "./description.js";
import { Operations } from "./operations.js";
import type { PartTypes, Sample } from "./part-types.js";
import type { Plan } from "./plan.js";
import { Port } from "./port.js";
import { Runner } from "./runner.js";
import { type Resumable, Turns } from "./turns.js";

/** Makes a method callable only for parts that have what it needs. */
type Needs<Has extends boolean, Otherwise extends string> = true extends Has ? unknown : Otherwise;
type NeedsMlc<T extends PartTypes> = Needs<
  [T["signal"]] extends [never] ? false : true,
  "this part has no Machine Learning Core"
>;

/** The driver's calls that may wait, in a form that leaves the waiting to the caller. */
export interface ResumableCalls<T extends PartTypes = PartTypes> {
  init(config?: Partial<T["config"]>): Resumable<void>;
  reconfigure(changes: Partial<T["config"]>): Resumable<void>;
  dataReady(): Resumable<boolean>;
  read(): Resumable<Sample<T>>;
  checkHealth(): Resumable<void>;
  loadProgram(program: readonly ProgramStep[]): Resumable<void>;
}

/**
 * One part on one bus. Calls run one at a time, in the order in which they were made, and fail with a
 * `DriverError`.
 */
export class Driver<T extends PartTypes = PartTypes> {
  /** The calls that may wait, in a form that leaves the waiting to you, as in `driver.begin.read().resume()`. */
  readonly begin: ResumableCalls<T>;
  readonly #operations: Operations;
  readonly #turns: Turns;

  /** @internal */
  constructor(part: PartDescription, plan: Plan, bus: Bus, address = part.i2c?.addresses[0] ?? 0) {
    const port = new Port(bus, address);
    const runner = new Runner(part, plan, port);
    if (!part[bus.kind])
      throw runner.error("invalid-configuration", `it has no ${bus.kind.toUpperCase()} interface`);
    const operations = (this.#operations = new Operations(part, runner));
    const turns = (this.#turns = new Turns(port));
    this.begin = {
      init: (config = {}) => turns.begin(() => operations.init(config)),
      reconfigure: (changes) => turns.begin(() => operations.reconfigure(changes)),
      dataReady: () => turns.begin(() => operations.dataReady()),
      read: () => turns.begin(() => operations.read()) as Resumable<Sample<T>>,
      checkHealth: () => turns.begin(() => operations.checkHealth()),
      loadProgram: (program) => turns.begin(() => operations.loadProgram(program)),
    };
  }

  /** The last configuration that was applied completely. */
  get config(): T["config"] {
    return this.#operations.config;
  }

  /** Probes, resets and configures the part, from whatever state it is in. */
  init(config: Partial<T["config"]> = {}): Promise<void> {
    return this.#turns.run(() => this.#operations.init(config));
  }

  /** Checks that the chip answers, and fails with `wrong-identity` if it is another part. */
  probe(): Promise<void> {
    return this.#turns.run(() => this.#operations.probe());
  }

  /** Brings the part to a known state and reads its calibration. Call `configure` next. */
  reset(): Promise<void> {
    return this.#turns.run(() => this.#operations.reset());
  }

  /** Writes every setting. Those that `config` leaves out get their defaults. */
  configure(config: Partial<T["config"]> = {}): Promise<void> {
    return this.#turns.run(() => this.#operations.configure(config));
  }

  /**
   * Changes some settings, and writes only the registers that differ. If it fails halfway, the driver gives no
   * values until a later change succeeds.
   */
  reconfigure(changes: Partial<T["config"]>): Promise<void> {
    return this.#turns.run(() => this.#operations.reconfigure(changes));
  }

  /** Reads `config` back from the chip's registers, after something else has written them. */
  refresh(): Promise<void> {
    return this.#turns.run(() => this.#operations.refresh());
  }

  /** Whether the fastest running source has a new value, and every other running source has a valid one. */
  dataReady(): Promise<boolean> {
    return this.#turns.run(() => this.#operations.dataReady());
  }

  /**
   * Reads one sample, in the sources' own units. It first waits for a conversion that is due, and in a one-shot mode it
   * measures. A source that is off, or for which the chip reports no value, is NaN.
   */
  read(): Promise<Sample<T>> {
    return this.#turns.run(() => this.#operations.read()) as Promise<Sample<T>>;
  }

  /** Like `read`, but gives the converter's exact counts. */
  readCounts(): Promise<Sample<T>> {
    return this.#turns.run(() => this.#operations.readCounts()) as Promise<Sample<T>>;
  }

  /** Like `read`, but gives the sample's bytes, for the part's `decode`. */
  readFrame(): Promise<Frame> {
    return this.#turns.run(() => this.#operations.readFrame());
  }

  /** Fails with `not-configured` if the chip has lost its settings, as after a power dip. Call `init` then. */
  checkHealth(): Promise<void> {
    return this.#turns.run(() => this.#operations.checkHealth());
  }

  /** Sends a trigger to an interrupt pin, or stops doing so. */
  route<Pin extends keyof T["routes"] & string>(
    trigger: T["routes"][Pin],
    pin: Pin,
    enabled = true,
  ): Promise<void> {
    return this.#turns.run(() => this.#operations.route(trigger, pin, enabled));
  }

  /** Takes the words that wait in the FIFO, oldest first. `overrun` says that some were lost before them. */
  readFifo(
    this: Driver<T> & Needs<T["fifo"], "this part has no FIFO">,
  ): Promise<{ words: Partial<Sample<T>>[]; overrun: boolean }> {
    return this.#turns.run(() => this.#operations.readFifo()) as ReturnType<Driver<T>["readFifo"]>;
  }

  /** Loads a Machine Learning Core program. `config` then has the rates and ranges that the program set. */
  loadProgram(this: Driver<T> & NeedsMlc<T>, program: readonly ProgramStep[]): Promise<void> {
    return this.#turns.run(() => this.#operations.loadProgram(program));
  }

  /** Reads the latest results of the core's first `count` trees. */
  readResults(this: Driver<T> & NeedsMlc<T>, count = 1): Promise<number[]> {
    return this.#turns.run(() => this.#operations.readResults(count));
  }
}
