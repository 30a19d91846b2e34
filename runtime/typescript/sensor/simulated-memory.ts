// Follows a `Simulation`'s tables. runtime/cpp has the same, in simulated/memory.hpp.
import { crc8 } from "./crc.js";
import type { Answer, CellBits, Simulation, Trigger } from "./simulation.js";

/** A simulated device's cells, and what messages and reads do to them. */
export class SimulatedMemory {
  readonly cells: Uint8Array;
  /** The answer that the last command chose. */
  #chosen: Answer | undefined;
  #isArmed: boolean[];

  constructor(private readonly tables: Simulation) {
    this.cells = new Uint8Array(tables.cells);
    this.#isArmed = tables.polls.map(() => false);
    this.set(tables.atPowerOn);
    this.set(tables.atRead);
  }

  set(bits: readonly CellBits[]): void {
    for (const { cell, mask, value } of bits) this.cells[cell] = (this.cells[cell]! & ~mask) | value;
  }

  /** The cell of byte `index` of a transfer that starts at register `at`. */
  cellOf(at: number, index: number): number {
    const width = this.tables.registerWidth;
    return width === 1 ? (at & ~0xff) + ((at + index) & 0xff) : at * width + (index % width);
  }

  /** Acts on a command, or on a register's address and new bytes. Gives the triggers that it fits. */
  hear(message: ArrayLike<number>, isCommand: boolean): Trigger[] {
    const fitting = this.tables.triggers.filter(
      (trigger) =>
        trigger.isCommand === isCommand &&
        trigger.pattern.length <= message.length &&
        trigger.pattern.every(({ mask, value }, index) => (message[index]! & mask) === value),
    );
    for (const { answer, poll } of fitting) {
      if (answer >= 0) this.#chosen = this.tables.answers[answer];
      if (poll >= 0) this.#isArmed[poll] = true;
    }
    return fitting;
  }

  pause(microseconds: number): void {
    this.tables.polls.forEach(({ pauseUs }, index) => (this.#isArmed[index] ||= pauseUs === microseconds));
  }

  /** Comes before a read of these cells, and ends one poll of them. While the device hangs, it keeps it going. */
  endPoll(first: number, length: number, hangs: boolean): void {
    const { polls } = this.tables;
    const isRead = (index: number): boolean =>
      polls[index]!.bits.some(({ cell }) => cell >= first && cell < first + length);
    let index = polls.findIndex((_, candidate) => this.#isArmed[candidate] && isRead(candidate));
    if (index < 0) index = polls.findIndex(({ isFree }, candidate) => isFree && isRead(candidate));
    const poll = polls[index];
    if (!poll) return;
    this.set(poll.bits);
    const { cell, mask } = poll.bits[0]!;
    if (hangs) this.cells[cell] = this.cells[cell]! ^ (mask & -mask);
    else this.#isArmed[index] = false;
    if (!hangs && !poll.isLast) this.#isArmed[index + 1] = true;
  }

  /** One cell of a read. The frame's last one clears the ready flags. */
  take(cell: number): number {
    const value = this.cells[cell]!;
    if (cell === this.tables.frame.at(-1)) this.set(this.tables.atRead);
    return value;
  }

  /** The answer to a read of so many bytes, from a register or with -1 from none, if a reply covers it. */
  answerFor(register: number, length: number): Answer | undefined {
    const chosen = this.#chosen?.register === register ? this.#chosen : undefined;
    if (register >= 0) return chosen;
    const unasked = this.tables.answers.find(
      (answer) => answer.isUnasked && answer.register < 0 && answer.length === length,
    );
    // A look at a status leaves the command's answer waiting.
    if (unasked && chosen?.length !== length) return unasked;
    this.#chosen = undefined;
    return chosen;
  }

  /** An answer's bytes, with their checksums. `header` is what went over the bus before them. */
  deliver({ cell, length }: Answer, header: readonly number[], hangs: boolean): number[] {
    this.endPoll(cell, length, hangs);
    for (const { cell: first, every, width, polynomial, start, withAddress } of this.tables.checksums) {
      if (first + every < cell || first + every >= cell + length) continue;
      const padding = 8 - width;
      const covered = [...(withAddress ? header : []), ...this.cells.subarray(first, first + every)];
      const value = crc8(polynomial << padding, start << padding, covered) >> padding;
      this.set([{ cell: first + every, mask: 0xff >> padding, value }]);
    }
    const bytes = [...this.cells.subarray(cell, cell + length)];
    for (let index = 0; index < length; index++) this.take(cell + index);
    return bytes;
  }
}
