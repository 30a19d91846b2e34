import type { I2cBus, SpiBus } from "./bus.js";
import { decodeSettings } from "./configuration.js";
import { bytesOf, countBounds, wordIn } from "./decode.js";
import type { Field, PartDescription, Reading, Settings, Transfer } from "./description.js";
import { sourceLimits } from "./limits.js";
import type { PartTypes, Sample } from "./part-types.js";
import type { Part } from "./part.js";

type Values = Partial<Record<string, number>>;

const widestRegister = 4;

/** Puts a count where a reading finds it. A count that does not fit saturates, as a converter's does. */
function store(count: number, reading: Reading, bytes: Uint8Array): void {
  const { lowest, highest } = countBounds(reading);
  const span = highest - lowest + 1;
  let rest = (Math.min(Math.max(count, lowest), highest) + span) % span;
  for (const { offset, shift, width } of reading.pieces.toReversed()) {
    const mask = (2 ** width - 1) << shift;
    bytes[offset] = (bytes[offset]! & ~mask) | ((rest % 2 ** width) << shift);
    rest = Math.floor(rest / 2 ** width);
  }
}

/**
 * A part's registers, for tests without hardware. From the spec it knows the bus conventions, the identity,
 * the reset, the ready flags and the FIFO. Every other register starts at zero and holds what is written.
 */
export class SimulatedDevice<T extends PartTypes = PartTypes> {
  /** Transfers so far, failed ones too, and the bytes in them. */
  transfers = 0;
  bytes = 0;
  /** The time that the driver has waited. No real time passes. */
  waitedUs = 0;
  /** Says which transfers fail, by their number from 0. */
  fails: (transfer: number) => boolean = () => false;
  /** While set, whatever the driver polls for never comes. */
  hangs = false;

  protected readonly description: PartDescription;
  readonly #memory = new Uint8Array(256 * widestRegister);
  readonly #defaults: Settings;
  #fifo: Uint8Array[] = [];

  constructor(part: Part<T>) {
    this.description = part.description;
    this.#defaults = part.defaults;
    const { identity } = this.description;
    if (identity) this.poke(identity.at, identity.bytes);
  }

  /** A bus with this device on it, at the spec's first address unless another is given. */
  i2c(own = this.description.i2c?.addresses[0]): I2cBus {
    return {
      kind: "i2c",
      delay: (microseconds) => void (this.waitedUs += microseconds),
      transfer: (address, write, length) => {
        this.#count(write.length + length);
        if (address !== own) throw new Error("no device answered");
        return this.#exchange(write[0]!, this.description.i2c!.increment, write.subarray(1), length);
      },
    };
  }

  spi(): SpiBus {
    const { spi, reads } = this.description;
    return {
      kind: "spi",
      delay: (microseconds) => void (this.waitedUs += microseconds),
      transfer: (write, length) => {
        this.#count(write.length + length);
        const { read, write: writeFlag, increment, dummyBytes } = spi!;
        const direction = read | writeFlag;
        if ((write[0]! & direction) !== (length > 0 ? read : writeFlag))
          throw new Error("the direction bit is wrong");
        // Where that bit is part of the addresses too, it is the same in all of them.
        const command = (write[0]! & ~direction) | (reads[0]!.at & direction);
        const skipped = length > 0 ? dummyBytes : 0;
        const reply = this.#exchange(command, increment, write.subarray(1), length - skipped);
        return Uint8Array.of(...new Uint8Array(skipped).fill(0xff), ...reply);
      },
    };
  }

  /** Looks at registers without the side effects of a read. */
  peek(at: number, length = 1): Uint8Array {
    return Uint8Array.from({ length }, (_, byte) => this.#memory[this.#cell(...this.#place(at, byte))]!);
  }

  /** Sets registers without the side effects of a write. */
  poke(at: number, bytes: Iterable<number>): void {
    [...bytes].forEach((value, byte) => (this.#memory[this.#cell(...this.#place(at, byte))] = value));
  }

  /** The configuration that its registers hold. */
  get config(): T["config"] {
    const stored = decodeSettings(
      this.description,
      this.description.registers.map((field) => this.#word(field)),
    );
    return {
      ...this.#defaults,
      ...Object.fromEntries(stored.map(({ setting, value }) => [setting.key, value ?? setting.default])),
    };
  }

  /** Measures values at the active range, and raises the ready flags. For sources that need no calibration. */
  setSample(values: Partial<Sample<T>>): void {
    this.setCounts(this.#countsFor(values) as Partial<Sample<T>>);
  }

  /** The same with raw counts. */
  setCounts(counts: Partial<Sample<T>>): void {
    const { reads, sources } = this.description;
    const frame = Uint8Array.from(reads.flatMap(({ at, length }) => [...this.peek(at, length)]));
    for (const { id, reading } of sources) {
      const count = (counts as Values)[id];
      if (reading && count !== undefined) store(count, reading, frame);
    }
    let offset = 0;
    for (const { at, length } of reads) this.poke(at, frame.subarray(offset, (offset += length)));
    for (const { ready } of sources) if (ready) this.#setField(ready, ready.mask);
  }

  /** Adds a word to the FIFO for each tag whose sources are all given. */
  pushFifo(values: Partial<Sample<T>>): void {
    const fifo = this.description.fifo;
    if (!fifo) throw new Error(`${this.description.name} has no FIFO`);
    const counts = this.#countsFor(values);
    for (const { tag, readings } of fifo.tags) {
      if (Object.keys(readings).some((id) => counts[id] === undefined)) continue;
      const word = new Uint8Array(fifo.word.length);
      store(tag, fifo.tag, word);
      for (const [id, reading] of Object.entries(readings)) store(counts[id]!, reading, word);
      this.#fifo.push(word);
    }
    this.#showFifoLevel();
  }

  /** One byte of a read. `byte` is 0 unless an address holds several. Override it to model more of a part. */
  protected readRegister(at: number, byte: number): number {
    const { fifo, reads, sources } = this.description;
    if (at === fifo?.word.at && this.#fifo.length > 0) {
      this.poke(at, this.#fifo.shift()!);
      this.#showFifoLevel();
    }
    const value = this.#memory[this.#cell(at, byte)]!;
    if (this.#ends(reads.at(-1)!, at, byte))
      for (const { ready } of sources) if (ready) this.#setField(ready, 0);
    return value;
  }

  /** One byte of a write. */
  protected writeRegister(at: number, byte: number, value: number): void {
    const { reset, init, beforeChange, afterChange, registers, routes, fifo } = this.description;
    this.#memory[this.#cell(at, byte)] = value;
    // A write that is followed by waiting is a reset command; a row of writes only restores values.
    const [command, next] = reset;
    if (command && "write" in command && next && !("write" in next) && command.write.at === at) {
      if ((this.#word(command.write) & command.write.mask) >>> 0 === command.value) {
        for (const field of [...registers, ...routes.map((route) => route.field)]) this.#setField(field, 0);
      }
    }
    for (const step of [...reset, ...init, ...beforeChange, ...afterChange]) {
      if ("poll" in step) this.#setField(step.poll, this.hangs ? ~step.until : step.until);
    }
    if (fifo && this.#fifo.length > 0 && this.config[fifo.mode] === fifo.off) {
      this.#fifo = [];
      this.#showFifoLevel();
    }
  }

  #countsFor(values: Values): Values {
    const config = this.config;
    const given = this.description.sources.filter(({ id }) => values[id] !== undefined);
    return Object.fromEntries(
      given.map((source) => {
        const { zero, step } = sourceLimits(this.description, source, config);
        if (!step)
          throw new Error(`the settings alone do not give the count for ${source.id}; use setCounts`);
        const count = Math.fround(Math.fround(Math.fround(values[source.id]!) - zero) / step);
        return [source.id, Math.sign(count) * Math.round(Math.abs(count))];
      }),
    );
  }

  #count(bytes: number): void {
    this.bytes += bytes;
    if (this.fails(this.transfers++)) throw new Error("simulated fault");
  }

  #exchange(command: number, incrementFlag: number, data: Uint8Array, length: number): Uint8Array {
    const at = command & ~incrementFlag;
    const advances = (command & incrementFlag) === incrementFlag;
    data.forEach((value, index) => this.writeRegister(...this.#place(at, advances ? index : 0), value));
    return Uint8Array.from({ length }, (_, index) =>
      this.readRegister(...this.#place(at, advances ? index : 0)),
    );
  }

  #place(at: number, index: number): [at: number, byte: number] {
    return this.description.addressing === "bytes" ? [(at + index) & 0xff, 0] : [at, index % widestRegister];
  }

  #cell(at: number, byte: number): number {
    return at * widestRegister + byte;
  }

  #ends(transfer: Transfer, at: number, byte: number): boolean {
    return this.#cell(...this.#place(transfer.at, transfer.length - 1)) === this.#cell(at, byte);
  }

  #word(field: Field): number {
    return wordIn(this.peek(field.at, field.size), field);
  }

  #setField(field: Field, bits: number): void {
    this.poke(field.at, bytesOf((this.#word(field) & ~field.mask) | (bits & field.mask), field));
  }

  #showFifoLevel(): void {
    const { status, level } = this.description.fifo!;
    const bytes = this.peek(status.at, status.length);
    store(this.#fifo.length, level, bytes);
    this.poke(status.at, bytes);
  }
}
