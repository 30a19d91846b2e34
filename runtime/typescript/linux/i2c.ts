// I2C through the kernel's i2c-dev.
import { hex } from "../hex.js";
import type { I2cBus } from "../sensor/bus.js";
import { type Closable, DeviceFile } from "./device-file.js";
import { errnoOf, i2cError, isUnanswered, TransferError } from "./errors.js";
import { smbusProtocol, smbusReadLimit, smbusTransfer } from "./smbus.js";

const I2C_SLAVE = 0x0703;
const I2C_FUNCS = 0x0705;
const I2C_RDWR = 0x0707;
const I2C_FUNC_I2C = 1;
const I2C_M_RD = 1;
const messageLimit = 8192;

/** `claimed` means that a driver in the kernel owns the address. `skipped` means that the controller cannot ask. */
export type Presence = "present" | "absent" | "claimed" | "skipped";

export class I2cController implements I2cBus, Closable {
  readonly kind = "i2c";
  readonly maxTransfer: number;
  readonly #file: DeviceFile;
  readonly #abilities: number;
  /** The address that the kernel last accepted. */
  #selected: number | undefined;

  private constructor(file: DeviceFile, abilities: number) {
    this.#file = file;
    this.#abilities = abilities;
    this.maxTransfer = abilities & I2C_FUNC_I2C ? messageLimit : smbusReadLimit(abilities);
  }

  static open(device: string): Promise<I2cController> {
    return DeviceFile.open("i2c", device, async (file) => {
      // The kernel writes an unsigned long, of either width. Only its low 32 bits are in use.
      const halves = new Uint32Array(2);
      await file.ioctl(I2C_FUNCS, "bytes", new Uint8Array(halves.buffer));
      return new I2cController(file, halves[0]! | halves[1]!);
    });
  }

  transfer(address: number, write: Uint8Array, readLength: number): Promise<Uint8Array> {
    // The copy is the caller's bytes as they are now, followed by room for the reply.
    const bytes = new Uint8Array(write.length + readLength);
    bytes.set(write);
    const [sent, reply] = [bytes.subarray(0, write.length), bytes.subarray(write.length)];
    return this.#file.inTurn(async () => {
      try {
        if (!(await this.#select(address))) throw this.#claimedError(address);
        if (!(this.#abilities & I2C_FUNC_I2C)) return await this.#smbusTransfer(address, sent, readLength);
        await this.#plainTransfer(address, sent, reply);
        return reply;
      } catch (error) {
        throw i2cError(error, this.#file.path, address);
      }
    });
  }

  /** Asks whether a chip is at an address, with a write of no bytes or a read of one. */
  presence(address: number, by: "write" | "read"): Promise<Presence> {
    const readLength = by === "read" ? 1 : 0;
    return this.#file.inTurn(async () => {
      try {
        if (!(await this.#select(address))) return "claimed";
        const protocol = smbusProtocol(this.#abilities, 0, readLength);
        if (!protocol) return "skipped";
        await smbusTransfer(this.#file, protocol, new Uint8Array(), readLength);
        return "present";
      } catch (error) {
        if (isUnanswered(errnoOf(error))) return "absent";
        if (errnoOf(error) === "ENOTSUP") return "skipped";
        throw i2cError(error, this.#file.path, address);
      }
    });
  }

  close(): Promise<void> {
    return this.#file.close();
  }

  /** Returns false if a driver in the kernel owns the address. `I2C_RDWR` alone would not check that. */
  async #select(address: number): Promise<boolean> {
    if (!Number.isInteger(address) || address < 0 || address > 0x7f)
      throw new RangeError(`an I2C address has 7 bits, so it cannot be ${address}`);
    if (address === this.#selected) return true;
    try {
      await this.#file.ioctl(I2C_SLAVE, "number", address);
    } catch (error) {
      if (errnoOf(error) === "EBUSY") return false;
      throw error;
    }
    this.#selected = address;
    return true;
  }

  #claimedError(address: number): TransferError {
    const { path } = this.#file;
    const client = `${/\d+$/.exec(path)?.[0] ?? "N"}-${address.toString(16).padStart(4, "0")}`;
    return new TransferError(
      "EBUSY",
      `a kernel driver owns address ${hex(address)} on ${path}; remove its device tree overlay, or release it with ` +
        `"echo ${client} | sudo tee /sys/bus/i2c/devices/${client}/driver/unbind"`,
    );
  }

  /** One transaction, with a repeated start between its halves. */
  async #plainTransfer(addr: number, sent: Uint8Array, reply: Uint8Array): Promise<void> {
    if (Math.max(sent.length, reply.length) > messageLimit)
      throw new TransferError("EMSGSIZE", `${this.#file.path} moves at most ${messageLimit} bytes each way`);
    const writing = { addr, flags: 0, len: sent.length, buf: sent };
    const reading = { addr, flags: I2C_M_RD, len: reply.length, buf: reply };
    const msgs = reply.length === 0 ? [writing] : sent.length === 0 ? [reading] : [writing, reading];
    await this.#file.ioctl(I2C_RDWR, "messages", { msgs, nmsgs: msgs.length });
  }

  #smbusTransfer(address: number, sent: Uint8Array, readLength: number): Promise<Uint8Array> {
    const protocol = smbusProtocol(this.#abilities, sent.length, readLength);
    if (protocol) return smbusTransfer(this.#file, protocol, sent, readLength);
    throw new TransferError(
      "ENOTSUP",
      `${this.#file.path} is an SMBus controller, which cannot write ${sent.length} bytes and read ${readLength} ` +
        `at address ${hex(address)}; connect the part to a full I2C controller`,
    );
  }
}

/**
 * Opens an I2C bus of a Linux board, such as `/dev/i2c-1`, which may also be given as `1`. Several drivers may
 * share the bus. It throws a `DriverError` if the device cannot be opened.
 */
export function openI2c(device: string | number): Promise<I2cBus & Closable> {
  return I2cController.open(String(device));
}
