// How a simulated device behaves, as tables. generator/plan decides them for both languages.
//
// A device's memory is a row of cells. A register's are at (bank × 256 + address) × `registerWidth`, and the bytes
// of the replies follow the last bank.
import type { Checksum } from "./sequence.js";

/** Some bits of one cell, and a value for them. */
export interface CellBits {
  readonly cell: number;
  readonly mask: number;
  readonly value: number;
}

/** What a write sets off. A pattern fits a message that starts with these bits; a register comes first, bare. */
export interface Trigger {
  readonly pattern: readonly { readonly mask: number; readonly value: number }[];
  readonly isCommand: boolean;
  readonly resets: boolean;
  /** The answer that the next read gets, and the first poll that can now end; -1 for none. */
  readonly answer: number;
  readonly poll: number;
}

/** The bytes for one `receive` or `read` of a reply. */
export interface Answer {
  readonly cell: number;
  readonly length: number;
  /** The register from which it is read, or -1 if it is received. */
  readonly register: number;
  /** Whether it needs no command before it. */
  readonly isUnasked: boolean;
}

/** A poll ends when its bits are read: they take the value that it waits for. The lowest bits come first. */
export interface SimulatedPoll {
  readonly bits: readonly CellBits[];
  /** Whether it ends at any time. Otherwise a trigger or the poll before it must come first. */
  readonly isFree: boolean;
  readonly isLast: boolean;
  /** For a poll that waits for a sample: the driver's pause after which it ends. Otherwise 0. */
  readonly pauseUs: number;
}

export interface Simulation {
  readonly registerWidth: number;
  readonly banks: number;
  readonly cells: number;
  /** The bits that SPI's direction bit hides, and that are the same in every address. */
  readonly spiAddressBits: number;
  /** The cell of each byte of a frame, and of the calibration. */
  readonly frame: readonly number[];
  readonly calibration: readonly number[];
  /** Set at power-on, by a reset, by a new sample, and by reading the frame's last byte. */
  readonly atPowerOn: readonly CellBits[];
  readonly atReset: readonly CellBits[];
  readonly atSample: readonly CellBits[];
  readonly atRead: readonly CellBits[];
  readonly triggers: readonly Trigger[];
  readonly answers: readonly Answer[];
  readonly polls: readonly SimulatedPoll[];
  /** Each covers `every` cells from `cell`, and is kept up to date in the cell after them. */
  readonly checksums: readonly (Checksum & { readonly cell: number })[];
}
