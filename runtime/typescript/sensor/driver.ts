import { hex } from "../hex.js";
import type { Bus } from "./bus.js";
import { checkedSettings, decodeSettings, defaultsOf, encodeSettings } from "./configuration.js";
import { countIn, countsIn, decodeFifoWord, decodeFrame, type Frame } from "./decode.js";
import type { PartDescription, Settings } from "./description.js";
import { DriverError, type DriverErrorCode } from "./errors.js";
import { pacingSource } from "./limits.js";
import type { PartTypes, Sample } from "./part-types.js";
import { RegisterPort } from "./register-port.js";

/** One step of a Machine Learning Core program. */
export type ProgramStep = readonly [register: number, value: number] | { readonly waitMs: number };

/** Makes a method callable only for parts that have what it needs. */
type Needs<Has extends boolean, Otherwise extends string> = true extends Has ? unknown : Otherwise;
type NeedsMlc<T extends PartTypes> = Needs<
  [T["signal"]] extends [never] ? false : true,
  "this part has no MLC"
>;

/**
 * One part on one bus. Calls run one at a time, in the order in which they were made, and fail with a
 * `DriverError`.
 */
export class Driver<T extends PartTypes = PartTypes> {
  readonly #part: PartDescription;
  readonly #port: RegisterPort;
  /** Values are given only while `running`, when `#config` is known to be what the part holds. */
  #state: "cold" | "reset" | "running" = "cold";
  #config: Settings;
  #calibration: Frame["calibration"] = {};
  #queue: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor(part: PartDescription, bus: Bus, address = part.i2c?.addresses[0] ?? 0) {
    this.#part = part;
    if (!part[bus.kind])
      throw this.#error("invalid-configuration", `it has no ${bus.kind.toUpperCase()} interface`);
    this.#port = new RegisterPort(part, bus, address);
    this.#config = defaultsOf(part);
  }

  /** The last configuration that was applied whole. */
  get config(): T["config"] {
    return this.#config;
  }

  /** `probe`, `reset` and `configure` in one. */
  init(config: Partial<T["config"]> = {}): Promise<void> {
    return this.#inTurn(async () => {
      const settings = checkedSettings(this.#part, defaultsOf(this.#part), config);
      await this.#probe();
      await this.#reset();
      await this.#write(settings, undefined);
    });
  }

  /** Checks that this part, and no other, answers. */
  probe(): Promise<void> {
    return this.#inTurn(() => this.#probe());
  }

  /** Brings the part to a known state and reads its calibration. It must then be configured. */
  reset(): Promise<void> {
    return this.#inTurn(() => this.#reset());
  }

  /** Writes every setting. Those that `config` leaves out get their defaults. */
  configure(config: Partial<T["config"]> = {}): Promise<void> {
    return this.#inTurn(() =>
      this.#apply(checkedSettings(this.#part, defaultsOf(this.#part), config), undefined),
    );
  }

  /** Writes only the registers that change. If it fails, no value is given until a later one succeeds. */
  reconfigure(changes: Partial<T["config"]>): Promise<void> {
    return this.#inTurn(() =>
      this.#apply(
        checkedSettings(this.#part, this.#config, changes),
        this.#state === "running" ? this.#config : undefined,
      ),
    );
  }

  /** Takes the configuration from the part's registers, after something else has written them. */
  refresh(): Promise<void> {
    return this.#inTurn(() => this.#refresh());
  }

  /** Whether the fastest running source has a new value. Always true for a part with no ready flag. */
  dataReady(): Promise<boolean> {
    return this.#running(async () => {
      const source = pacingSource(this.#part, this.#config);
      if (!source?.ready) return source !== undefined;
      return ((await this.#port.readWord(source.ready)) & source.ready.mask) !== 0;
    });
  }

  /** One sample's bytes, for the part's `decode`. */
  readFrame(): Promise<Frame> {
    return this.#running(async () => this.#frame(await this.#port.readAll(this.#part.reads)));
  }

  async read(): Promise<Sample<T>> {
    return decodeFrame(this.#part, await this.readFrame()) as Sample<T>;
  }

  /** Sends a trigger to an interrupt pin, or stops doing so. */
  route<Pin extends keyof T["routes"] & string>(
    trigger: T["routes"][Pin],
    pin: Pin,
    enabled = true,
  ): Promise<void> {
    return this.#inTurn(async () => {
      const route = this.#part.routes.find(
        (candidate) => candidate.trigger === trigger && candidate.pin === pin,
      );
      if (!route) throw this.#error("invalid-configuration", `${trigger} cannot be sent to ${pin}`);
      if (enabled) await this.#port.run(route.setup);
      await this.#port.modify(route.field, enabled ? route.field.mask : 0);
    });
  }

  /** Takes the words that wait in the FIFO, oldest first. `overrun` says that some were lost before them. */
  readFifo(
    this: Driver<T> & Needs<T["fifo"], "this part has no FIFO">,
  ): Promise<{ words: Partial<Sample<T>>[]; overrun: boolean }> {
    return this.#running(async () => {
      const fifo = this.#section("fifo");
      const status = await this.#port.read(fifo.status);
      const words: Partial<Sample<T>>[] = [];
      for (let left = countIn(status, fifo.level); left > 0; left--) {
        const values = decodeFifoWord(this.#part, fifo, this.#frame(await this.#port.read(fifo.word)));
        if (values) words.push(values as Partial<Sample<T>>);
      }
      return { words, overrun: countIn(status, fifo.overrun) !== 0 };
    });
  }

  /** Loads a Machine Learning Core program, and takes over the rates and ranges that it sets. */
  loadProgram(this: Driver<T> & NeedsMlc<T>, program: readonly ProgramStep[]): Promise<void> {
    return this.#inTurn(async () => {
      const { bank } = this.#section("mlc");
      this.#invalidate();
      await this.#port.returningToMainBank(bank, async () => {
        for (const step of program) {
          await ("waitMs" in step
            ? this.#port.wait(step.waitMs * 1000)
            : this.#port.write(step[0], [step[1]]));
        }
      });
      await this.#refresh();
    });
  }

  /** The latest results of the core's first `count` trees. */
  readResults(this: Driver<T> & NeedsMlc<T>, count = 1): Promise<number[]> {
    return this.#running(() => {
      const { bank, results, maxTrees } = this.#section("mlc");
      if (!Number.isInteger(count) || count < 1 || count > maxTrees) {
        throw this.#error("invalid-configuration", `it has results for 1 to ${maxTrees} trees, not ${count}`);
      }
      return this.#port.returningToMainBank(bank, async () => {
        await this.#port.write(bank.at, [bank.select]);
        return [...(await this.#port.read({ at: results, length: count }))];
      });
    });
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  #running<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#inTurn(() => {
      if (this.#state === "running") return work();
      const advice =
        this.#state === "cold" ? "call init first" : "its configuration is not known; configure it";
      throw this.#error("not-configured", advice);
    });
  }

  #error(code: DriverErrorCode, reason: string): DriverError {
    return new DriverError(code, `${this.#part.name}: ${reason}`);
  }

  #section<Name extends "fifo" | "mlc">(name: Name): NonNullable<PartDescription[Name]> {
    const section = this.#part[name];
    if (!section) throw this.#error("invalid-configuration", `it has no ${name.toUpperCase()}`);
    return section;
  }

  #frame(bytes: Uint8Array): Frame {
    return { bytes, config: this.#config, calibration: this.#calibration };
  }

  /** Comes before anything that changes the part's settings, since that may stop halfway. */
  #invalidate(): void {
    if (this.#state === "cold") throw this.#error("not-configured", "call init or reset first");
    this.#state = "reset";
  }

  async #probe(): Promise<void> {
    const { identity, powerUpMs, reads } = this.#part;
    await this.#port.wait(powerUpMs * 1000);
    await this.#port.wake();
    const found = await this.#port.read(
      identity ? { at: identity.at, length: identity.bytes.length } : reads[0]!,
    );
    if (identity?.bytes.some((byte, index) => byte !== found[index])) {
      const show = (bytes: Iterable<number>): string => Array.from(bytes, (byte) => hex(byte)).join(" ");
      throw this.#error(
        "wrong-identity",
        `register ${hex(identity.at)} holds ${show(found)}, not ${show(identity.bytes)}`,
      );
    }
  }

  async #reset(): Promise<void> {
    const { reset, init, calibration, calibrationReads } = this.#part;
    this.#state = "cold";
    await this.#port.run(reset);
    await this.#port.wake();
    await this.#port.run(init);
    this.#calibration = countsIn(await this.#port.readAll(calibrationReads), calibration);
    this.#state = "reset";
  }

  /** Writes the registers in which `settings` differs from `active`; all of them if that is not known. */
  async #write(settings: Settings, active: Settings | undefined): Promise<void> {
    const part = this.#part;
    const wanted = encodeSettings(part, settings);
    const present = active && encodeSettings(part, active);
    const differs = (index: number): boolean => wanted[index] !== present?.[index];
    this.#invalidate();
    if (!present || wanted.some((_, index) => differs(index))) {
      await this.#port.run(part.beforeChange);
      for (const [index, register] of part.registers.entries()) {
        if (register.always || differs(index)) await this.#port.modify(register, wanted[index]!);
      }
      await this.#port.run(part.afterChange);
    }
    this.#config = settings;
    this.#state = "running";
  }

  async #apply(settings: Settings, active: Settings | undefined): Promise<void> {
    await this.#write(settings, active);
    if (this.#part.settings.some(({ key, scales }) => scales && settings[key] !== active?.[key]))
      await this.#dropStale();
  }

  /** Samples that wait in the part were taken at the old scale, so they must not be decoded at the new one. */
  async #dropStale(): Promise<void> {
    const { fifo, registers, sources, reads } = this.#part;
    this.#invalidate();
    if (fifo && this.#config[fifo.mode] !== fifo.off) {
      const index = registers.findIndex(({ holds }) => holds.some(({ key }) => key === fifo.mode));
      for (const settings of [{ ...this.#config, [fifo.mode]: fifo.off }, this.#config]) {
        await this.#port.modify(registers[index]!, encodeSettings(this.#part, settings)[index]!);
      }
    }
    if (sources.some(({ ready }) => ready)) await this.#port.readAll(reads);
    this.#state = "running";
  }

  async #refresh(): Promise<void> {
    this.#invalidate();
    const contents: number[] = [];
    for (const register of this.#part.registers) contents.push(await this.#port.readWord(register));
    const settings = { ...this.#config };
    for (const { setting, code, value } of decodeSettings(this.#part, contents)) {
      if (value === undefined)
        throw this.#error("invalid-configuration", `${setting.id} has the unknown code ${code}`);
      settings[setting.key] = value;
    }
    this.#config = Object.freeze(settings);
    this.#state = "running";
  }
}
