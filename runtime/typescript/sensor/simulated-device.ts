// runtime/cpp has the same, in simulated_device.hpp.
import type { I2cBus, SpiBus } from "./bus.js";
import { decodeSettings } from "./configuration.js";
import { countBounds, frameCounts, valuesOf, countsIn, wordIn } from "./decode.js";
import type { Fifo, PartDescription, Reading, Settings } from "./description.js";
import { evaluate } from "./formula.js";
import { sourceLimits } from "./limits.js";
import type { PartTypes, Sample } from "./part-types.js";
import type { Part } from "./part.js";
import { SimulatedFifo } from "./simulated-fifo.js";
import { SimulatedMemory } from "./simulated-memory.js";
import type { Simulation, Trigger } from "./simulation.js";

type Values = Partial<Record<string, number>>;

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
 * A part for tests without hardware. From the spec it knows the bus conventions, the identity, the reset, the
 * commands and their checksums, the ready flags and the FIFO. It starts with the spec's `typical` numbers. Every
 * other register starts at zero and holds what is written. It does not keep time.
 */
export class SimulatedDevice<T extends PartTypes = PartTypes> {
  /** The number of transfers so far, including those that failed, and the number of bytes in them. */
  transfers = 0;
  bytes = 0;
  /** The time that the driver has waited. No real time passes. */
  waitedUs = 0;
  /** Says which transfers fail, by their number from 0. */
  fails: (transfer: number) => boolean = () => false;
  /** While this is set, the chip stays busy, so the driver's polls time out. */
  hangs = false;

  protected readonly description: PartDescription;
  readonly #tables: Simulation;
  readonly #memory: SimulatedMemory;
  readonly #fifo: SimulatedFifo | undefined;
  readonly #assumed: Settings;

  /** `assumed` gives the settings that no register holds, where they differ from the defaults and scale a value. */
  constructor(part: Part<T>, assumed: Partial<T["config"]> = {}) {
    this.description = part.description;
    this.#tables = part.plan.simulation;
    this.#memory = new SimulatedMemory(this.#tables);
    this.#fifo = part.description.fifo && new SimulatedFifo(part.description.fifo);
    this.#assumed = part.parseConfig(assumed);
  }

  /** A bus with this device on it, at the spec's first address unless another is given. */
  i2c(own = this.description.i2c?.addresses[0]): I2cBus {
    return {
      kind: "i2c",
      delay: (microseconds) => this.#wait(microseconds),
      transfer: (address, write, length) => {
        this.#count(write.length + length);
        if (address !== own) throw new Error("no device answered");
        const header = [...(write.length > 0 ? [address << 1, ...write] : []), (address << 1) | 1];
        const { increment } = this.description.i2c!;
        return (
          this.#obey(write, length, header) ?? this.#access(write[0]!, increment, write.subarray(1), length)
        );
      },
    };
  }

  spi(): SpiBus {
    return {
      kind: "spi",
      delay: (microseconds) => this.#wait(microseconds),
      transfer: (write, length) => {
        this.#count(write.length + length);
        return this.#obey(write, length, []) ?? this.#accessOverSpi(write, length);
      },
    };
  }

  /** Looks at registers without the side effects of a read. */
  peek(at: number, length = 1): Uint8Array {
    return Uint8Array.from({ length }, (_, byte) => this.#memory.cells[this.#memory.cellOf(at, byte)]!);
  }

  /** Sets registers without the side effects of a write. */
  poke(at: number, bytes: Iterable<number>): void {
    [...bytes].forEach((value, byte) => (this.#memory.cells[this.#memory.cellOf(at, byte)] = value));
  }

  /** The configuration that its registers hold. */
  get config(): T["config"] {
    const { description } = this;
    const contents = description.registers.map((field) => wordIn(this.peek(field.at, field.size), field));
    const stored = decodeSettings(description, contents).filter(({ value }) => value !== undefined);
    return {
      ...this.#assumed,
      ...Object.fromEntries(stored.map(({ setting, value }) => [setting.key, value!])),
    };
  }

  /** Measures values at the active range, and raises the ready flags. A source with calibration needs `setCounts`. */
  setSample(values: Partial<Sample<T>>): void {
    this.setCounts(this.#countsFor(values) as Partial<Sample<T>>);
  }

  /** Works like `setSample`, but takes raw counts. With either call, a running FIFO gets the sample too. */
  setCounts(counts: Partial<Sample<T>>): void {
    const frame = this.#bytesIn(this.#tables.frame);
    for (const { id, reading } of this.description.sources) {
      const count = (counts as Values)[id];
      if (reading && count !== undefined && !Number.isNaN(count)) store(count, reading, frame);
    }
    this.#tables.frame.forEach((cell, index) => (this.#memory.cells[cell] = frame[index]!));
    this.#memory.set(this.#tables.atSample);
    if (this.description.fifo) this.#collect(this.description.fifo, frame);
  }

  /** Adds a word to the FIFO for each tag whose sources are all given. */
  pushFifo(values: Partial<Sample<T>>): void {
    const { fifo, name } = this.description;
    if (!fifo) throw new Error(`${name} has no FIFO`);
    const counts = this.#countsFor(values);
    for (const word of fifo.tags) {
      if (Object.keys(word.readings).every((id) => counts[id] !== undefined))
        this.#pushWord(fifo, word, counts);
    }
  }

  /** Simulates a power dip. The settings, the sample and the FIFO are lost, and the calibration stays. */
  powerCycle(): void {
    for (const cell of this.#tables.frame) this.#memory.cells[cell] = 0;
    for (const at of [this.description.bankAt, this.description.mlc?.bank.at])
      if (at !== undefined) this.poke(at, [0]);
    // The values at power-on include a typical calibration, which must not replace one that a test has set.
    const calibration = this.#bytesIn(this.#tables.calibration);
    this.#memory.set(this.#tables.atPowerOn);
    this.#tables.calibration.forEach((cell, index) => (this.#memory.cells[cell] = calibration[index]!));
    this.#memory.set(this.#tables.atRead);
    this.onReset();
  }

  /** The last sample as a driver would read it: clipped to the range, and in whole counts. */
  protected get measured(): Record<string, number> {
    const { description } = this;
    const calibration = countsIn(this.#bytesIn(this.#tables.calibration), description.calibration);
    const counts = frameCounts(description, this.#bytesIn(this.#tables.frame));
    return valuesOf(description, counts, { config: this.config, calibration });
  }

  /** Called for a reset command and for a loss of power. An override must call this one too. */
  protected onReset(): void {
    this.#memory.set(this.#tables.atReset);
    this.#fifo?.clear();
    this.#showFifoStatus();
  }

  /** One byte of a read. `byte` is 0 unless an address holds several. Override it to model more of a part. */
  protected readRegister(at: number, byte: number): number {
    if (at === this.description.fifo?.word.at && byte === 0 && this.#fifo!.level > 0) {
      this.poke(at, this.#fifo!.take()!);
      this.#showFifoStatus();
    }
    const cell = this.#memory.cellOf(this.#inBank(at), byte);
    this.#memory.endPoll(cell, 1, this.hangs);
    return this.#memory.take(cell);
  }

  /** One byte of a write. */
  protected writeRegister(at: number, byte: number, value: number): void {
    const { fifo } = this.description;
    this.#memory.cells[this.#memory.cellOf(this.#inBank(at), byte)] = value;
    const width = this.#tables.registerWidth;
    // A wide register is whole once its last byte has come, so each earlier byte is heard again with it.
    this.#resetIfAsked(
      this.#memory.hear([at, ...this.peek(this.#inBank(at), width === 1 ? 4 : byte + 1)], false),
    );
    if (fifo && this.#fifo!.level > 0 && this.config[fifo.mode] === fifo.off) {
      this.#fifo!.clear();
      this.#showFifoStatus();
    }
  }

  #wait(microseconds: number): void {
    this.waitedUs += microseconds;
    this.#memory.pause(microseconds);
  }

  #count(bytes: number): void {
    this.bytes += bytes;
    if (this.fails(this.transfers++)) throw new Error("simulated fault");
  }

  #resetIfAsked(triggers: readonly Trigger[]): void {
    if (triggers.some(({ resets }) => resets)) this.onReset();
  }

  /** Answers a command or a bare read. It gives nothing for a transfer that is neither. */
  #obey(write: Uint8Array, length: number, header: readonly number[]): Uint8Array | undefined {
    const triggers = this.#memory.hear(write, true);
    if (write.length > 0 && triggers.length === 0) return undefined;
    this.#resetIfAsked(triggers);
    const answer = length > 0 ? this.#memory.answerFor(-1, length) : undefined;
    const bytes = answer ? this.#memory.deliver(answer, header, this.hangs) : [];
    return Uint8Array.from({ length }, (_, index) => bytes[index] ?? 0xff);
  }

  #accessOverSpi(write: Uint8Array, length: number): Uint8Array {
    const { read, write: writeFlag, increment, dummyBytes, page } = this.description.spi!;
    const direction = read | writeFlag;
    if ((write[0]! & direction) !== (length > 0 ? read : writeFlag))
      throw new Error("the read/write bit of the SPI address does not match the transfer");
    const low = write[0]! & ~direction;
    const isUpper = page && low !== page.at && this.peek(page.at)[0] === page.upper;
    const skipped = length > 0 ? dummyBytes : 0;
    const reply = this.#access(
      low | (isUpper ? 0x80 : this.#tables.spiAddressBits),
      increment,
      write.subarray(1),
      length - skipped,
    );
    return Uint8Array.of(...new Uint8Array(skipped).fill(0xff), ...reply);
  }

  #access(command: number, incrementFlag: number, data: Uint8Array, length: number): Uint8Array {
    const at = command & ~incrementFlag;
    const advances = (command & incrementFlag) === incrementFlag;
    const width = this.#tables.registerWidth;
    const place = (index: number): [at: number, byte: number] => {
      const cell = this.#memory.cellOf(at, advances ? index : 0);
      return [Math.floor(cell / width), cell % width];
    };
    data.forEach((value, index) => this.writeRegister(...place(index), value));
    const answer = length > 0 ? this.#memory.answerFor(at, length) : undefined;
    if (answer) this.poke(at, this.#memory.deliver(answer, [], this.hangs));
    return Uint8Array.from({ length }, (_, index) => this.readRegister(...place(index)));
  }

  #inBank(at: number): number {
    const { bankAt } = this.description;
    return bankAt === undefined || at === bankAt
      ? at
      : (this.peek(bankAt)[0]! % this.#tables.banks) * 256 + at;
  }

  #bytesIn(cells: readonly number[]): Uint8Array {
    return Uint8Array.from(cells, (cell) => this.#memory.cells[cell]!);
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

  /** Each sample stands for one period of the fastest source, so slower words come only now and then. */
  #collect(fifo: Fifo, frame: Uint8Array): void {
    const { description, config: settings } = this;
    if (settings[fifo.mode] === fifo.off) return;
    const fastest = Math.max(
      ...description.sources.map((source) => sourceLimits(description, source, settings).rate || 0),
    );
    fifo.tags.forEach((word, index) => {
      const rate = evaluate(word.rate, { settings, declared: description.settings });
      if (rate > 0 && fastest > 0 && this.#fifo!.isDue(index, rate / fastest))
        this.#pushWord(fifo, word, frameCounts(description, frame));
    });
  }

  #pushWord(fifo: Fifo, { tag, readings }: Fifo["tags"][number], counts: Values): void {
    const word = new Uint8Array(fifo.word.length);
    store(tag, fifo.tag, word);
    for (const [id, reading] of Object.entries(readings)) store(counts[id]!, reading, word);
    this.#fifo!.push(word);
    this.#showFifoStatus();
  }

  #showFifoStatus(): void {
    if (!this.description.fifo) return;
    const { status, level, overrun } = this.description.fifo;
    const bytes = this.peek(status.at, status.length);
    store(this.#fifo!.level, level, bytes);
    store(Number(this.#fifo!.hasOverrun), overrun, bytes);
    this.poke(status.at, bytes);
  }
}
