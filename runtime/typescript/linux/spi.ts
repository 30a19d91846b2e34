// SPI through the kernel's spidev.
import { readFileSync } from "node:fs";
import type { SpiBus } from "../sensor/bus.js";
import type { PartDescription } from "../sensor/description.js";
import { DriverError } from "../sensor/errors.js";
import { type Closable, DeviceFile } from "./device-file.js";
import { errnoOf, TransferError } from "./errors.js";

/** A request's number holds its direction and the size of its argument. PowerPC swaps the two direction bits. */
function spiRequest(direction: "read" | "write", number: number, size: number): number {
  const bit = (direction === "read") === (process.arch === "ppc64") ? 0x4000_0000 : 0x8000_0000;
  return bit + (size << 16) + 0x6b00 + number;
}

const SPI_IOC_RD_MODE = spiRequest("read", 1, 1);
const SPI_IOC_WR_MODE = spiRequest("write", 1, 1);
const SPI_3WIRE = 0x10;
/** SPI_CS_HIGH, SPI_NO_CS and SPI_READY describe the board's wiring, so they stay as they are. */
const wiringBits = 0x04 | 0x40 | 0x80;
/** The size of a `struct spi_ioc_transfer`. */
const recordSize = 32;

function bufferSize(): number {
  try {
    return Number(readFileSync("/sys/module/spidev/parameters/bufsiz", "utf8"));
  } catch {
    return 4096;
  }
}

async function setMode(file: DeviceFile, mode: number, threeWire: boolean): Promise<void> {
  const bits = new Uint8Array(1);
  await file.ioctl(SPI_IOC_RD_MODE, "bytes", bits);
  bits[0] = (bits[0]! & wiringBits) | mode | (threeWire ? SPI_3WIRE : 0);
  try {
    await file.ioctl(SPI_IOC_WR_MODE, "bytes", bits);
  } catch (cause) {
    if (errnoOf(cause) !== "EINVAL") throw cause;
    const wanted = `SPI mode ${mode}${threeWire ? " on three wires" : ""}`;
    throw new Error(`its controller does not support ${wanted}, which the part needs`, { cause });
  }
}

/** Sends the two halves as one message, so that it also works where one line carries both directions. */
async function exchange(
  file: DeviceFile,
  speedHz: number,
  sent: Uint8Array,
  reply: Uint8Array,
): Promise<void> {
  const halves = [sent, reply].filter(({ length }) => length > 0);
  // A transfer of no bytes still pulses the chip select.
  const records = new Uint8Array(recordSize * Math.max(halves.length, 1));
  halves.forEach((half, index) => {
    const start = index * recordSize;
    const [txBuf, rxBuf, bitsPerWord] = [0, 1, 26];
    new BigUint64Array(records.buffer, start, 2)[half === sent ? txBuf : rxBuf] = file.system.addressOf(half);
    new Uint32Array(records.buffer, start + 16, 2).set([half.length, speedHz]);
    records[start + bitsPerWord] = 8;
  });
  await file.ioctl(spiRequest("write", 0, records.length), "bytes", records);
}

function spiError(error: unknown, device: string, limit: number): unknown {
  const code = errnoOf(error);
  if (code === undefined) return error;
  return new TransferError(
    code,
    code === "EMSGSIZE"
      ? `${device} moves at most ${limit} bytes each way; raise the kernel parameter spidev.bufsiz`
      : `a transfer on ${device} failed`,
  );
}

/**
 * Opens an SPI device of a Linux board, such as `/dev/spidev0.0`, which may also be given as `0.0`. It sets the
 * mode and wiring that `part` needs, and throws a `DriverError` if the device cannot be opened.
 */
export async function openSpi(
  device: string,
  part: { readonly description: PartDescription },
  { speedHz = 1_000_000 }: { readonly speedHz?: number } = {},
): Promise<SpiBus & Closable> {
  const { name, spi } = part.description;
  if (!spi) throw new DriverError("invalid-configuration", `${name}: it has no SPI interface`);
  if (!(speedHz >= 1 && speedHz < 2 ** 32))
    throw new DriverError("invalid-configuration", `${name}: an SPI clock cannot run at ${speedHz} Hz`);
  return DeviceFile.open("spi", device, async (file): Promise<SpiBus & Closable> => {
    await setMode(file, spi.mode, spi.threeWire);
    const maxTransfer = bufferSize();
    return {
      kind: "spi",
      maxTransfer,
      close: () => file.close(),
      transfer(write, readLength) {
        // Both halves share one array, which the reply keeps alive while the kernel has their addresses.
        const bytes = new Uint8Array(write.length + readLength);
        bytes.set(write);
        const [sent, reply] = [bytes.subarray(0, write.length), bytes.subarray(write.length)];
        return file.inTurn(async () => {
          try {
            await exchange(file, speedHz, sent, reply);
            return reply;
          } catch (error) {
            throw spiError(error, file.path, maxTransfer);
          }
        });
      },
    };
  });
}
