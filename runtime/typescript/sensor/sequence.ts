// The steps that a spec writes down, such as those of a reset. generator/plan lowers them into a plan.
import type { Formula } from "./formula.js";

/** Some bits of one register, or of a reply. */
export interface Field {
  /** The register's address, or in a reply, the position of the first byte. */
  readonly at: number;
  readonly mask: number;
  /** Bytes in the register; 1 if absent. */
  readonly size?: number;
  readonly bigEndian?: boolean;
  readonly reply?: string;
}

/** One read of `length` bytes, starting at register `at`. */
export interface Transfer {
  readonly at: number;
  readonly length: number;
}

/** A CRC that runs most significant bit first. It is in the low bits of the byte after each `every` bytes. */
export interface Checksum {
  readonly width: 4 | 8;
  readonly polynomial: number;
  readonly start: number;
  readonly every: number;
  /** Whether it covers the bus address and the command too, as SMBus's does. */
  readonly withAddress: boolean;
}

/** A byte, a 16-bit command, or a 16-bit word that the part's checksum follows. The high byte goes first. */
export interface Sent {
  readonly kind: "byte" | "command" | "word";
  readonly value: Formula;
}

export type SequenceStep = { readonly when?: Formula } & (
  | /** `stays`: the bits keep the value, so a health check may look for it. */
    { readonly write: Field; readonly value: Formula; readonly stays?: true }
  | {
      readonly poll: Field;
      /** Shifted into place. With `isNegated`, the poll ends on any other value. */
      readonly until: number;
      readonly isNegated?: true;
      readonly everyMs: number;
      readonly timeoutMs: Formula;
    }
  | { readonly waitMs: Formula }
  | {
      readonly send: readonly Sent[];
      readonly receive: number;
      readonly mayFail?: true;
      /** How long the part may be too busy to acknowledge. */
      readonly retryMs?: number;
    }
  | { readonly read: Transfer }
  | { readonly verify: Checksum }
);

/** Steps that bring `length` bytes: all that they receive and read, joined. */
export interface Reply {
  readonly steps: readonly SequenceStep[];
  readonly length: number;
}

/** One test by which a part is recognised. With no values to compare, it is enough that the bits can be had. */
export interface Identity {
  readonly field: Field;
  /** The bytes that one read from `field.at` must give. */
  readonly bytes?: readonly number[];
  /** Values of the field, shifted into place. */
  readonly oneOf?: readonly number[];
  readonly noneOf?: readonly number[];
}

/** How many bytes a step adds to a reply. */
export function bytesBroughtBy(step: SequenceStep): number {
  return "send" in step ? step.receive : "read" in step ? step.read.length : 0;
}

/** The position of a mask's lowest bit. */
export function shiftOf(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}
