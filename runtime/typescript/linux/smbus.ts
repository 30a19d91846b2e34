// Some controllers, such as those of PC mainboards, make only the fixed transfers of SMBus.
import { endianness } from "node:os";
import type { DeviceFile } from "./device-file.js";

const I2C_SMBUS = 0x0720;
const blockLimit = 32;

/** The kernel's code for each kind of transfer, and the bits of `I2C_FUNCS` that say that a controller has it. */
const protocols = {
  quick: { size: 0, read: 0x0001_0000, write: 0x0001_0000 },
  byte: { size: 1, read: 0x0002_0000, write: 0x0004_0000 },
  byteData: { size: 2, read: 0x0008_0000, write: 0x0010_0000 },
  wordData: { size: 3, read: 0x0020_0000, write: 0x0040_0000 },
  block: { size: 8, read: 0x0400_0000, write: 0x0800_0000 },
};
type Protocol = keyof typeof protocols;

function candidates(writeLength: number, readLength: number): Protocol[] {
  if (writeLength + readLength <= 1) return [writeLength + readLength === 0 ? "quick" : "byte"];
  // All the others write one byte first, and then either write or read their data.
  if (readLength > 0 && writeLength !== 1) return [];
  const length = writeLength + readLength - 1;
  if (length > blockLimit) return [];
  return length === 1 ? ["byteData", "block"] : length === 2 ? ["wordData", "block"] : ["block"];
}

/** The transfer that puts exactly these bytes on the wires, if the controller has one. */
export function smbusProtocol(
  abilities: number,
  writeLength: number,
  readLength: number,
): Protocol | undefined {
  const direction = readLength > 0 ? "read" : "write";
  return candidates(writeLength, readLength).find((name) => abilities & protocols[name][direction]);
}

/** The most bytes that the controller can read from a register. */
export function smbusReadLimit(abilities: number): number {
  return [blockLimit, 2].find((length) => smbusProtocol(abilities, 1, length)) ?? 1;
}

/** Makes a transfer to the address that the file has selected. */
export async function smbusTransfer(
  file: DeviceFile,
  protocol: Protocol,
  write: Uint8Array,
  readLength: number,
): Promise<Uint8Array> {
  const data = new Uint8Array(blockLimit + 2);
  const length = readLength || Math.max(write.length - 1, 0);
  // A block starts with its length.
  const payload = protocol === "block" ? data.subarray(1, 1 + length) : data.subarray(0, length);
  if (protocol === "block") data[0] = length;
  // A word goes over the wires low byte first, and the kernel keeps it in the processor's order.
  const isSwapped = protocol === "wordData" && endianness() === "BE";
  payload.set(write.subarray(1));
  if (isSwapped) payload.reverse();
  const request = { read_write: readLength > 0 ? 1 : 0, command: write[0] ?? 0, data };
  await file.ioctl(I2C_SMBUS, "smbus", { ...request, size: protocols[protocol].size });
  return (isSwapped ? payload.reverse() : payload).slice(0, readLength);
}
