// A part as data. The generator decides all of it; drivers, simulators and emitters only follow it.
import type { Mlc } from "../mlc/description.js";
import type { Choice, Formula, SettingValue } from "./formula.js";
import type { Checksum, Field, Identity, Reply, SequenceStep, Transfer } from "./sequence.js";

export type { Mlc, MlcInput } from "../mlc/description.js";

export type { Field, Transfer } from "./sequence.js";
export type { Choice, Formula, Settings, SettingValue } from "./formula.js";

/** The version of generated parts that this runtime reads. Those of 0.1.0 were version 1, and did not say so. */
export const partFormat = 2;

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

export interface Setting {
  /** As in YAML and C++: `acc_fs`. */
  readonly id: string;
  /** As in TypeScript: `accFs`. */
  readonly key: string;
  /** The id of the channel that it applies to. It is absent for a setting of the whole part, or of a trigger. */
  readonly channel?: string;
  readonly description: string;
  /** The symbol of its units. */
  readonly unit: string;
  readonly default: SettingValue;
  /** Words first, then numbers in rising order. Empty for a setting with a `range`. */
  readonly choices: readonly Choice[];
  /**
   * Any whole number in this range is allowed, and is its own code; in two's complement if `min` is negative.
   * A real setting takes fractions too, and has no code.
   */
  readonly range?: { readonly min: number; readonly max: number; readonly isReal?: true };
  /** Whether some source's value depends on it. */
  readonly scales: boolean;
}

/** A register that holds settings or computed fields. Its mask covers them all. */
export interface SettingsRegister extends Field {
  /** `width` bits of a setting's code, from bit `from` up, stand at bit `shift`. */
  readonly holds: readonly {
    readonly key: string;
    readonly from: number;
    readonly width: number;
    readonly shift: number;
  }[];
  readonly computed: readonly { readonly value: Formula; readonly width: number; readonly shift: number }[];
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
  /** Absent if the part has no driver. */
  readonly reading?: Reading;
  readonly value?: Formula;
  /** Holds when the counts are the chip's pattern for an overflow, a fault or no measurement. It is exact. */
  readonly noValue?: Formula;
  /** Holds, for some settings, when the source is measured at all. */
  readonly isOn: Formula;
  /** Present if `value` is zero + count × step, given the settings alone. */
  readonly line?: { readonly zero: Formula; readonly step: Formula };
  /** Samples a second; 0 while it is off. */
  readonly rate?: Formula;
  /** The largest magnitude that it measures, in its own units. */
  readonly range?: Formula;
  /** There is a new value when these bits are `equals` (in place), or without that, when any of them is set. */
  readonly ready?: Field & { readonly equals?: number };
}

export interface Fifo {
  /** The setting that turns it on, and the value of that setting which empties it. */
  readonly mode: string;
  readonly off: SettingValue;
  /** The most words that it holds. */
  readonly depth: number;
  /** The settings with which a live run takes its samples from the FIFO: each a value, or another setting's. */
  readonly stream?: Readonly<Record<string, { readonly value: SettingValue } | { readonly like: string }>>;
  /** The number of words waiting and the overrun flag, within one transfer. */
  readonly status: Transfer;
  readonly level: Reading;
  /** This and `tag` have no pieces, and so read 0, where the part has no such bits. */
  readonly overrun: Reading;
  readonly word: Transfer;
  readonly tag: Reading;
  /** The sources in a word with each tag, and where in the word they are. */
  readonly tags: readonly {
    readonly tag: number;
    readonly readings: Readonly<Record<string, Reading>>;
    /** How many such words enter the FIFO in a second, while it is on. */
    readonly rate: Formula;
  }[];
}

export interface PartDescription {
  readonly format: number;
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
    /** For a part with 7 address bits: what register `at` must hold to reach each half of the addresses. */
    readonly page?: { readonly at: number; readonly lower: number; readonly upper: number };
  };
  /** `bytes`: each address is one byte. `registers`: each address is a register of its own width. */
  readonly addressing: "bytes" | "registers";
  /** The register that selects a bank. An address in another bank than 0 is bank × 256 + register. */
  readonly bankAt?: number;
  /** The registers that the spec names. One that is write-only has `otherBits` wherever nothing else is written. */
  readonly registerNames: readonly {
    readonly name: string;
    readonly at: number;
    readonly otherBits?: number;
  }[];
  readonly checksum?: Checksum;
  readonly replies: Readonly<Record<string, Reply>>;
  /** As the spec writes them. Only generator/plan knows what they mean. */
  readonly quirks: Readonly<Record<string, number | boolean | undefined>>;
  readonly writeDelayUs: number;
  readonly powerUpMs: number;
  readonly identity: readonly Identity[];
  readonly beforeProbe: readonly SequenceStep[];
  readonly reset: readonly SequenceStep[];
  readonly init: readonly SequenceStep[];
  readonly beforeChange: readonly SequenceStep[];
  readonly afterChange: readonly SequenceStep[];
  /** Sends settings that the part takes without `beforeChange` and `afterChange` around them. */
  readonly whileRunning: readonly SequenceStep[];
  /** Sends the settings again, to a part that cannot show that it has lost them. */
  readonly keepAlive: readonly SequenceStep[];
  /** Holds for the settings with which each sample must be asked for, by `measure`. */
  readonly isOneShot: Formula;
  readonly measure: readonly SequenceStep[];
  /** Clears the ready flags, where reading the sample does not. */
  readonly acknowledge: readonly SequenceStep[];
  /** From a change of settings to the first sample, if the spec says. */
  readonly conversionMs?: Formula;
  /** In the order in which they are written. */
  readonly registers: readonly SettingsRegister[];
  /** The bytes of these reads and then these replies, joined, hold the calibration. */
  readonly calibrationReads: readonly Transfer[];
  readonly calibrationReplies: readonly string[];
  readonly calibration: Readonly<Record<string, Reading>>;
  /** Likewise the bytes of one sample, which are called a frame. */
  readonly reads: readonly Transfer[];
  readonly sampleReplies: readonly string[];
  /** Further numbers in a frame, which are not sources. */
  readonly counts: Readonly<Record<string, Reading>>;
  /** Shared steps of the sources' formulas; each uses only those before it. */
  readonly formulas: Readonly<Record<string, Formula>>;
  /** The calibration and the counts, of sources too, with which a simulated device starts. */
  readonly typical: Readonly<Record<string, number>>;
  readonly routes: readonly {
    readonly trigger: string;
    readonly pin: string;
    readonly field: Field;
    readonly setup: readonly SequenceStep[];
  }[];
  readonly fifo?: Fifo;
  readonly mlc?: Mlc;
}

/** Whether the part has a driver. Without one, the user's own program supplies the samples. */
export function hasDriver({ sources }: Pick<PartDescription, "sources">): boolean {
  return sources.some(({ reading }) => reading);
}

/** Whether probing tells the part from others, and only reads registers, so that it cannot disturb another chip. */
export function hasGentleProbe({ identity, beforeProbe }: PartDescription): boolean {
  const isTelling = identity.some(({ bytes, oneOf, noneOf }) => bytes ?? oneOf ?? noneOf);
  return beforeProbe.length === 0 && isTelling && identity.every(({ field }) => !field.reply);
}
