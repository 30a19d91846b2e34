// A part's driver as a small program over whole numbers and bytes. generator/plan writes it, `Runner` runs it,
// and generator/emit/c prints it as C. Neither of those two knows what a register is.
import type { Reading } from "./description.js";
import type { DriverErrorCode } from "./errors.js";
import type { Formula, SettingValue } from "./formula.js";
import type { Simulation } from "./simulation.js";

export type IntegerOperator =
  "+" | "-" | "*" | "/" | "&" | "|" | "<<" | ">>" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||";

/** A place in a buffer of the driver's, or in one that the procedure was given. */
export interface Bytes {
  readonly buffer: string;
  readonly offset: Expression;
}

export const isBytes = (argument: Expression | Bytes): argument is Bytes =>
  typeof argument === "object" && "buffer" in argument;

/** An unsigned number of 32 bits, which wraps. A test gives 1 or 0. */
export type Expression =
  | number
  /** The same, for a reader of the C: in hexadecimal, and by name. */
  | readonly ["bits", value: number]
  | readonly ["constant", name: string, value: number]
  | readonly ["variable", name: string]
  | readonly ["byte", place: Bytes]
  /** A count among some bytes. A negative one is in two's complement. */
  | readonly ["count", buffer: string, reading: Reading]
  /** Of the active settings: a code, a test, and a number for each of a setting's choices, in their order. */
  | readonly ["code", key: string]
  | readonly ["among", key: string, values: readonly SettingValue[]]
  | readonly ["lookup", key: string, name: string, numbers: readonly number[]]
  /** Whether the wanted value of a setting differs from the active one. */
  | readonly ["differs", key: string]
  /** These two need floating point: a formula's nearest whole number from 0 to `max`, and whether it is not 0. */
  | readonly ["rounded", formula: Formula, max: number]
  | readonly ["holds", formula: Formula]
  /** `maxTransfer` is 0 for no limit, and `nowUs` is 0 for no clock. */
  | readonly ["bus", fact: "isSpi" | "address" | "maxTransfer" | "hasClock" | "nowUs"]
  /** The Machine Learning Core program that is being loaded: its length, and one of its steps. */
  | readonly ["programLength"]
  | readonly ["programStep", member: "address" | "value" | "waitMs", index: Expression]
  /** A CRC-8 that goes on from `seed`, over one byte or over several. */
  | readonly ["crc", polynomial: number, seed: Expression, byte: Expression]
  | readonly ["crcOver", polynomial: number, seed: Expression, from: Bytes, length: number]
  | readonly ["!", Expression]
  | readonly ["?", Expression, Expression, Expression]
  | readonly [IntegerOperator, Expression, Expression];

/** Text, and numbers to show in hexadecimal. Only TypeScript has messages; C returns the code alone. */
export type Message = readonly (string | Expression)[];

/** `note` is for a reader of the C. */
export type Statement = { readonly note?: string } & (
  | { readonly set: string; readonly to: Expression }
  | { readonly put: Bytes; readonly to: Expression }
  /** One transfer. If it fails, so does the operation, unless `mayFail` is set. */
  | {
      readonly send: readonly Expression[];
      readonly receive?: { readonly into: Bytes; readonly length: Expression };
      readonly doing: Message;
      readonly mayFail?: true;
      /** With `mayFail`: the variable that is set to 1 if it succeeds, and to 0 if it fails. */
      readonly outcome?: string;
    }
  /** Each wait is a point to resume from. Only the driver's variables last through one, not a procedure's. */
  | { readonly waitUs: Expression }
  | { readonly if: Expression; readonly then: readonly Statement[]; readonly else?: readonly Statement[] }
  | { readonly while: Expression; readonly do: readonly Statement[] }
  | { readonly break: true }
  | {
      readonly call: string;
      readonly with: readonly (Expression | Bytes)[];
      /** Tidies up before a bus error is passed on. These neither wait nor fail. */
      readonly onBusError?: readonly Statement[];
    }
  | { readonly fail: DriverErrorCode; readonly because: Message }
  /** Makes the wanted settings the active ones. */
  | { readonly adopt: true }
  /** Sets a wanted setting from its code. It fails if the setting has no such code. */
  | { readonly want: string; readonly code: Expression }
  /** Hands the word in the buffer `fifo_word` to the caller. */
  | { readonly deliver: true }
);

/** A whole number from 0 to `max`, or a buffer of so many bytes. A parameter's length is not known, and is 0. */
export type Variable = { readonly name: string; readonly note?: string } & (
  { readonly max: number } | { readonly length: number }
);

export interface Procedure {
  readonly note: string;
  readonly parameters: readonly Variable[];
  readonly locals: readonly Variable[];
  readonly body: readonly Statement[];
}

/** The procedures that a driver's calls start. Each takes its arguments, and leaves its results, in variables. */
export type OperationName =
  | "init"
  | "probe"
  | "reset"
  | "configure"
  | "reconfigure"
  | "refresh"
  | "data_ready"
  | "read"
  | "check_health"
  | "route"
  | "read_fifo"
  | "load_program"
  | "read_results";

/** What a live run needs in order to know when to look. Each is a formula over the settings. */
export interface Pacing {
  /** Holds when `data_ready` asks the chip. Otherwise the host's clock keeps the pace. */
  readonly hasFlag: Formula;
  /** The rate at which `data_ready` comes true; 0 if the spec does not say. */
  readonly flagRate: Formula;
  /** The rate of the slowest running source, for which the first row waits; 0 likewise. */
  readonly slowestRate: Formula;
}

export interface Plan {
  /** The driver's state. All of it starts at 0. */
  readonly variables: readonly Variable[];
  /** Each calls only those before it. */
  readonly procedures: Readonly<Record<string, Procedure>>;
  readonly pacing: Pacing;
  readonly simulation: Simulation;
}
