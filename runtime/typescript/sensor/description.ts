// A part as data. The generator decides all of it; drivers, simulators and emitters only follow it.
import type { Mlc } from "../mlc/description.js";

export type { Mlc, MlcInput } from "../mlc/description.js";

/** A setting's value: a number in the setting's units, or a word such as `"off"`. */
export type SettingValue = number | string;

/** A value for every setting of a part, by `Setting.key`. */
export type Settings = Readonly<Record<string, SettingValue>>;

export type Operator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "<"
  | "<="
  | ">"
  | ">="
  | "=="
  | "!="
  | "&&"
  | "||"
  | "!"
  | "?"
  | "negate"
  | "abs"
  | "sqrt"
  | "trunc"
  | "floor"
  | "min"
  | "max"
  | "clamp";

/** Arithmetic in 32-bit floats. A comparison gives 1 or 0. */
export type Formula =
  | number
  | readonly ["raw", source: string]
  | readonly ["calibration", name: string]
  | readonly ["formula", name: string]
  | readonly ["setting", key: string]
  | readonly ["property", key: string, property: string]
  | readonly ["is", key: string, value: SettingValue]
  | readonly [Operator, ...Formula[]];

/** Some bits of one register. */
export interface Field {
  readonly at: number;
  readonly mask: number;
  /** Bytes in the register; 1 if absent. */
  readonly size?: number;
  readonly bigEndian?: boolean;
}

export type Step =
  | { readonly write: Field; readonly value: number }
  | { readonly poll: Field; readonly until: number; readonly timeoutMs: number }
  | { readonly waitMs: number };

/** One read of `length` bytes, starting at register `at`. */
export interface Transfer {
  readonly at: number;
  readonly length: number;
}

/** A whole number inside the bytes that a list of transfers brings. */
export interface Reading {
  /** Most significant first. */
  readonly pieces: readonly { readonly offset: number; readonly shift: number; readonly width: number }[];
  readonly signed: boolean;
}

export interface Unit {
  readonly symbol: string;
  /** Other ways in which logs write the symbol. */
  readonly spellings: readonly string[];
  /** The id of the base unit; units convert only within one quantity. */
  readonly quantity: string;
  /** base = value × factor + offset */
  readonly factor: number;
  readonly offset: number;
}

export interface Choice {
  readonly value: SettingValue;
  readonly code: number;
  /** Other codes that mean the same when read back. */
  readonly also?: readonly number[];
  /** Numbers for formulas, such as `scale`. */
  readonly properties?: Readonly<Record<string, number>>;
}

export interface Setting {
  /** As in YAML and C++: `acc_fs`. */
  readonly id: string;
  /** As in TypeScript: `accFs`. */
  readonly key: string;
  readonly description: string;
  /** The symbol of its units. */
  readonly unit: string;
  readonly default: SettingValue;
  /** Words first, then numbers in rising order. Empty for a setting with a `range`. */
  readonly choices: readonly Choice[];
  /** Any whole number in this range is allowed, and is its own code; in two's complement if `min` is negative. */
  readonly range?: { readonly min: number; readonly max: number };
  /** Whether some source's value depends on it. */
  readonly scales: boolean;
}

/** A register that holds settings. Its mask covers them all. */
export interface SettingsRegister extends Field {
  /** `width` bits of a setting's code, from bit `from` up, stand at bit `shift`. */
  readonly holds: readonly {
    readonly key: string;
    readonly from: number;
    readonly width: number;
    readonly shift: number;
  }[];
  /** Written after any change, because `beforeChange` disturbs it. */
  readonly always: boolean;
}

export interface Source {
  readonly id: string;
  /** The channel's id and this instance's name: `acceleration`, `X`. */
  readonly channel: string;
  readonly name: string;
  readonly description: string;
  readonly unit: Unit;
  /** SI value = value × factor + offset */
  readonly si: { readonly symbol: string; readonly factor: number; readonly offset: number };
  /** Whether positional simulation data has a column for it. */
  readonly column: boolean;
  /** Absent for a source that the host feeds. */
  readonly reading?: Reading;
  readonly value?: Formula;
  /** Present if `value` is zero + count × step, given the settings alone. */
  readonly line?: { readonly zero: Formula; readonly step: Formula };
  /** Samples a second; 0 while it is off. */
  readonly rate?: Formula;
  /** The largest magnitude that it measures, in its own units. */
  readonly range?: Formula;
  readonly ready?: Field;
}

export interface Fifo {
  /** The setting that turns it on, and the value of that setting which empties it. */
  readonly mode: string;
  readonly off: SettingValue;
  /** The number of words waiting and the overrun flag, within one transfer. */
  readonly status: Transfer;
  readonly level: Reading;
  /** This and `tag` have no pieces, and so read 0, where the part has no such bits. */
  readonly overrun: Reading;
  readonly word: Transfer;
  readonly tag: Reading;
  /** The sources in a word with each tag, and where in the word they are. */
  readonly tags: readonly { readonly tag: number; readonly readings: Readonly<Record<string, Reading>> }[];
}

export interface PartDescription {
  /** As the spec spells it: `ISM330DHCX`. */
  readonly name: string;
  readonly sources: readonly Source[];
  /** In declaration order. */
  readonly settings: readonly Setting[];
  readonly constraints: readonly { readonly require: Formula; readonly because: string }[];
  /** Every known unit of the quantities that the sources measure. */
  readonly units: readonly Unit[];

  /** `increment` is the address bit that a read of several bytes needs. */
  readonly i2c?: { readonly addresses: readonly number[]; readonly increment: number };
  readonly spi?: {
    readonly mode: number;
    readonly threeWire: boolean;
    /** The command bit that marks a read, or a write; the other is 0. */
    readonly read: number;
    readonly write: number;
    readonly increment: number;
    readonly dummyBytes: number;
    /** Whether the part needs one throw-away read after power-up and reset. */
    readonly wake: boolean;
  };
  /** `bytes`: each address is one byte. `registers`: each address is a register of its own width. */
  readonly addressing: "bytes" | "registers";
  readonly writeDelayUs: number;
  readonly powerUpMs: number;
  readonly identity?: { readonly at: number; readonly bytes: readonly number[] };
  readonly reset: readonly Step[];
  readonly init: readonly Step[];
  readonly beforeChange: readonly Step[];
  readonly afterChange: readonly Step[];
  /** In the order in which they are written. */
  readonly registers: readonly SettingsRegister[];
  readonly calibrationReads: readonly Transfer[];
  readonly calibration: Readonly<Record<string, Reading>>;
  /** Shared steps of the sources' formulas; each uses only those before it. */
  readonly formulas: Readonly<Record<string, Formula>>;
  /** The transfers of one sample. Their bytes, joined, are a frame. */
  readonly reads: readonly Transfer[];
  readonly routes: readonly {
    readonly trigger: string;
    readonly pin: string;
    readonly field: Field;
    readonly setup: readonly Step[];
  }[];
  readonly fifo?: Fifo;
  readonly mlc?: Mlc;
}
