import { hex } from "../../runtime/typescript/hex.js";
import { wordIn } from "../../runtime/typescript/sensor/decode.js";
import type { Field, PartDescription, Transfer } from "../../runtime/typescript/sensor/description.js";
import { inputError, type Place } from "../input/diagnostics.js";
import type { DumpCell } from "../input/i2cdump.js";

/** Stands in for the bus: answers a part's transfers from a dump. */
export class DumpedPart {
  constructor(
    private readonly part: PartDescription,
    private readonly file: string,
    private readonly cells: ReadonlyMap<number, DumpCell>,
  ) {}

  placeOf(at: number): Place {
    return this.cells.get(at)?.place ?? { file: this.file };
  }

  has(transfer: Transfer): boolean {
    return this.#bytes(transfer).every(({ at, value }) => value !== undefined && !this.#isWriteOnly(at));
  }

  read(transfers: readonly Transfer[]): Uint8Array {
    return Uint8Array.from(
      transfers.flatMap((transfer) => this.#bytes(transfer)),
      ({ at, value }) => {
        if (value !== undefined) return value;
        const cell = this.cells.get(at);
        const reason = !cell
          ? "the dump lacks it"
          : cell.bytes.length === 0
            ? "i2cdump could not read it"
            : "it is wider than a byte; run i2cdump with the mode w, which reads words";
        throw inputError(this.placeOf(at), `the ${this.part.name} needs register ${hex(at)}, but ${reason}`);
      },
    );
  }

  /** A register's bits, in place. */
  bitsOf(field: Field): number {
    return (wordIn(this.read([{ at: field.at, length: field.size ?? 1 }]), field) & field.mask) >>> 0;
  }

  /** A register that can only be written reads as something else. */
  #isWriteOnly(at: number): boolean {
    return this.part.registerNames.some((register) => register.at === at && register.otherBits !== undefined);
  }

  #bytes({ at, length }: Transfer): { at: number; value: number | undefined }[] {
    return Array.from({ length }, (_, index) => {
      const [register, byte] = this.part.addressing === "bytes" ? [at + index, 0] : [at, index];
      return { at: register, value: this.cells.get(register)?.bytes[byte] };
    });
  }
}
