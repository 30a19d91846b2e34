import { shortestFloat32 } from "../../runtime/typescript/float32.js";
import { hex } from "../../runtime/typescript/hex.js";
import {
  brokenConstraints,
  decodeSettings,
  defaultsOf,
} from "../../runtime/typescript/sensor/configuration.js";
import { countsIn, decodeFrame, wordIn } from "../../runtime/typescript/sensor/decode.js";
import type { PartDescription, SettingValue, Transfer } from "../../runtime/typescript/sensor/description.js";
import { type Diagnostics, inputError, type Place } from "../input/diagnostics.js";
import { type DumpCell, readDump } from "../input/i2cdump.js";

export interface DecodedDump {
  /** By id; null where the dump does not tell. */
  readonly settings: Record<string, SettingValue | null>;
  /** NaN where the part has no reading. */
  readonly values: Record<string, number>;
}

/** Stands in for the bus: answers a part's transfers from a dump. */
class DumpedPart {
  constructor(
    private readonly part: PartDescription,
    private readonly file: string,
    private readonly cells: ReadonlyMap<number, DumpCell>,
  ) {}

  placeOf(at: number): Place {
    return this.cells.get(at)?.place ?? { file: this.file };
  }

  has(transfer: Transfer): boolean {
    return this.#bytes(transfer).every(({ value }) => value !== undefined);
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
            : "it is wider than a byte; give i2cdump the mode w";
        throw inputError(this.placeOf(at), `the ${this.part.name} needs register ${hex(at)}, but ${reason}`);
      },
    );
  }

  #bytes({ at, length }: Transfer): { at: number; value: number | undefined }[] {
    return Array.from({ length }, (_, index) => {
      const [register, byte] = this.part.addressing === "bytes" ? [at + index, 0] : [at, index];
      return { at: register, value: this.cells.get(register)?.bytes[byte] };
    });
  }
}

function checkIdentity(
  { name, identity }: PartDescription,
  dump: DumpedPart,
  diagnostics: Diagnostics,
): void {
  if (!identity) return;
  const transfer = { at: identity.at, length: identity.bytes.length };
  const where = dump.placeOf(identity.at);
  if (!dump.has(transfer)) {
    diagnostics.warning(
      where,
      `without register ${hex(identity.at)}, nothing shows that this is the ${name}`,
    );
    return;
  }
  const [found, expected] = [dump.read([transfer]), identity.bytes].map((bytes) =>
    Array.from(bytes, (byte) => hex(byte)).join(" "),
  );
  if (found !== expected)
    throw inputError(
      where,
      `this is not the ${name}: register ${hex(identity.at)} holds ${found!}, not ${expected!}`,
    );
}

/** What an `i2cdump` listing of a part says: its settings, and its values as the driver would give them. */
export function decodeDump(part: PartDescription, file: string, diagnostics: Diagnostics): DecodedDump {
  if (part.reads.length === 0)
    throw inputError({ file }, `the ${part.name} has no registers, so there is nothing to decode`);
  const dump = new DumpedPart(part, file, readDump(file, diagnostics));
  checkIdentity(part, dump, diagnostics);

  const transfers = part.registers.map(({ at, size = 1 }) => ({ at, length: size }));
  const contents = transfers.map((transfer, index) =>
    dump.has(transfer) ? wordIn(dump.read([transfer]), part.registers[index]!) : 0,
  );
  const config = { ...defaultsOf(part) };
  const settings: DecodedDump["settings"] = {};
  for (const { setting, code, value } of decodeSettings(part, contents)) {
    const own = transfers.filter((_, index) =>
      part.registers[index]!.holds.some(({ key }) => key === setting.key),
    );
    // Only a setting that the values depend on has to be there, and to make sense.
    if (setting.scales) dump.read(own);
    const present = own.every((transfer) => dump.has(transfer));
    settings[setting.id] = present ? (value ?? null) : null;
    if (present && value !== undefined) config[setting.key] = value;
    if (present && value === undefined) {
      diagnostics[setting.scales ? "error" : "warning"](
        dump.placeOf(own[0]!.at),
        `${setting.id} has the code ${code}, which is none of its values`,
      );
    }
  }
  diagnostics.throwIfErrors();
  if (!Object.values(settings).includes(null)) {
    for (const { because } of brokenConstraints(part, config))
      diagnostics.warning({ file }, `these settings break a rule: ${because}`);
  }

  const calibration = countsIn(dump.read(part.calibrationReads), part.calibration);
  const values = decodeFrame(part, { bytes: dump.read(part.reads), config, calibration });
  return {
    settings,
    values: Object.fromEntries(Object.entries(values).map(([id, value]) => [id, shortestFloat32(value)])),
  };
}
