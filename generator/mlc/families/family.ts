import type { Mlc } from "../../../runtime/typescript/mlc/description.js";
import type { ProgramStep, Write } from "../../../runtime/typescript/mlc/program.js";

/** Encodings that ST's public programs show for some cores and not for others. */
export type Encoding =
  "counts" | "filters" | "gyroscope filters" | "two trees" | "more trees" | "links in later trees";

/** What sets one family's programs apart. Limits, rates and the register bank come from each part's spec. */
export interface Family {
  /** The address of the processing list in page memory. */
  readonly list: number;
  /** The header's eighth byte, if the family's programs write one. Its meaning is unknown. */
  readonly headerFlag?: number;
  /** The steps that come before all others. */
  readonly opening: readonly ProgramStep[];
  /** The writes to the main bank that pass the core's events on to each pin. */
  readonly pins: { readonly int1: Write; readonly int2: Write };
  /** The bits of the rate register that lie below the rate's code. */
  readonly rateBits: number;
  /** The writes to the core's bank that follow the rate. */
  readonly afterRate: readonly Write[];
  /** ST names the first result register MLC0_SRC or MLC1_SRC. */
  readonly firstResultNumber: 0 | 1;
  /** The bit of the bank register that restarts the whole part, if it has one. */
  readonly restartBit?: number;
  /** Places in page memory that some of ST's tools write, and that no model depends on. */
  readonly sparePages: readonly number[];
  /** Likewise, whole writes to the core's bank. */
  readonly spareWrites: readonly Write[];
  /** The encodings that ST's programs for this family show, by node format. */
  readonly seen: Readonly<Partial<Record<Mlc["nodeFormat"], readonly Encoding[]>>>;
  /** Further encodings that they show for one part alone, by the part's name. */
  readonly seenOnPart?: Readonly<Record<string, readonly Encoding[]>>;
}
