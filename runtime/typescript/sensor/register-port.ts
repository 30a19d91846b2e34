import { hex } from "../hex.js";
import type { Bus } from "./bus.js";
import { bytesOf, wordIn } from "./decode.js";
import type { Field, Mlc, PartDescription, Step, Transfer } from "./description.js";
import { DriverError } from "./errors.js";

const sleep = (microseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, Math.ceil(microseconds / 1000)));

/** Reads and writes a part's registers by the conventions of its bus. */
export class RegisterPort {
  /** Set if the way back to the main bank failed; it is tried again before the next transfer. */
  #strayBank: Mlc["bank"] | undefined;

  constructor(
    private readonly part: PartDescription,
    private readonly bus: Bus,
    private readonly address: number,
  ) {}

  async wait(microseconds: number): Promise<void> {
    if (microseconds > 0) await (this.bus.delay ? this.bus.delay(microseconds) : sleep(microseconds));
  }

  read({ at, length }: Transfer): Promise<Uint8Array> {
    return this.#transfer(at, [], length);
  }

  async readAll(transfers: readonly Transfer[]): Promise<Uint8Array> {
    const bytes: number[] = [];
    for (const transfer of transfers) bytes.push(...(await this.read(transfer)));
    return Uint8Array.from(bytes);
  }

  async write(at: number, bytes: ArrayLike<number>): Promise<void> {
    await this.#transfer(at, bytes, 0);
    await this.wait(this.part.writeDelayUs);
  }

  async readWord(field: Field): Promise<number> {
    return wordIn(await this.read({ at: field.at, length: field.size ?? 1 }), field);
  }

  /** Sets a field and keeps its register's other bits. `bits` is already shifted into place. */
  async modify(field: Field, bits: number): Promise<void> {
    const isWhole = field.mask === 256 ** (field.size ?? 1) - 1;
    const old = isWhole ? undefined : await this.readWord(field);
    const word = (((old ?? 0) & ~field.mask) | bits) >>> 0;
    if (word !== old) await this.write(field.at, bytesOf(word, field));
  }

  async run(steps: readonly Step[]): Promise<void> {
    for (const step of steps) {
      if ("write" in step) await this.modify(step.write, step.value);
      else if ("poll" in step) await this.#poll(step.poll, step.until, step.timeoutMs);
      else await this.wait(step.waitMs * 1000);
    }
  }

  /** Some parts leave I2C mode only on a chip select, and answer the first one with nonsense. */
  async wake(): Promise<void> {
    if (this.bus.kind === "spi" && this.part.spi?.wake)
      await this.read({ at: this.part.identity?.at ?? 0, length: 1 });
  }

  /** Runs work that may switch banks, and returns to the main one however it ends. */
  async returningToMainBank<T>(bank: Mlc["bank"], work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } finally {
      await this.#leave(bank);
    }
  }

  async #leave(bank: Mlc["bank"]): Promise<void> {
    this.#strayBank = undefined;
    try {
      await this.write(bank.at, [0]);
    } catch (error) {
      this.#strayBank = bank;
      throw error;
    }
  }

  async #poll(field: Field, until: number, timeoutMs: number): Promise<void> {
    for (let waited = 0; ((await this.readWord(field)) & field.mask) >>> 0 !== until; waited++) {
      if (waited === timeoutMs) {
        throw new DriverError(
          "timeout",
          `${this.part.name}: register ${hex(field.at)} was still busy after ${timeoutMs} ms`,
        );
      }
      await this.wait(1000);
    }
  }

  async #transfer(at: number, data: ArrayLike<number>, length: number): Promise<Uint8Array> {
    if (this.#strayBank) await this.#leave(this.#strayBank);
    const { bus, part } = this;
    const increment = data.length + length > 1 ? part[bus.kind]!.increment : 0;
    const message = (command: number): Uint8Array => Uint8Array.of(command | increment, ...Array.from(data));
    try {
      let reply: Uint8Array;
      if (bus.kind === "i2c") {
        reply = await bus.transfer(this.address, message(at), length);
      } else {
        const { read, write, dummyBytes } = part.spi!;
        const skipped = length > 0 ? dummyBytes : 0;
        const command = (at & ~(read | write)) | (length > 0 ? read : write);
        reply = (await bus.transfer(message(command), skipped + length)).subarray(skipped);
      }
      if (reply.length !== length) throw new Error(`the bus gave ${reply.length} bytes, not ${length}`);
      return reply;
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      const action = length > 0 ? "reading" : "writing";
      throw new DriverError("bus-error", `${part.name}: ${action} register ${hex(at)} failed: ${reason}`, {
        cause,
      });
    }
  }
}
