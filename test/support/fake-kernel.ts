// Stands in for koffi and for the kernel behind it. The rig in test/rigs/linux has a real kernel.
import { readlinkSync } from "node:fs";
import { constants } from "node:os";
import { basename } from "node:path";

/** A write, then a read. It throws where a chip would not acknowledge. */
type Exchange = (write: Uint8Array, readLength: number) => Uint8Array;

interface FakeI2c {
  transfer(address: number, write: Uint8Array, readLength: number): Uint8Array;
  /** The bits of I2C_FUNCS. The default is plain I2C with all of SMBus. */
  abilities?: number;
  /** Addresses that drivers in the kernel own. */
  claimed?: number[];
  /** The errno of a refusal. */
  refusal?: number;
}

interface FakeSpi {
  transfer: Exchange;
  mode: number;
}

export const fullI2c = 0x0eff_0001;
const { EBUSY, EINVAL, EMSGSIZE, ENOTSUP, ENOTTY, ENXIO } = constants.errno;

interface Message {
  addr: number;
  flags: number;
  len: number;
  buf: Uint8Array;
}
interface Smbus {
  read_write: number;
  command: number;
  size: number;
  data: Uint8Array;
}

export class FakeKernel {
  /** By the name of the file that stands for each device. */
  devices: Record<string, FakeI2c | FakeSpi> = {};
  /** One line for each transaction, such as `w1 r6 @18`. */
  readonly log: string[] = [];
  readonly #selected = new Map<number, number>();
  readonly #memory: Uint8Array[] = [];
  #errno = 0;

  readonly koffi = {
    struct: () => undefined,
    pointer: () => undefined,
    errno: () => this.#errno,
    address: (bytes: Uint8Array) => BigInt(this.#memory.push(bytes)),
    load: () => ({
      func: () => ({
        async: (fd: number, request: number, argument: never, done: (error: null, result: number) => void) =>
          setImmediate(() => {
            const result = this.#ioctl(fd, request, argument);
            this.#errno = Math.max(-result, 0);
            done(null, Math.max(result, -1));
          }),
      }),
    }),
  };

  #ioctl(fd: number, request: number, argument: never): number {
    const device = this.devices[basename(readlinkSync(`/proc/self/fd/${fd}`))];
    if (!device) return -ENOTTY;
    if ("mode" in device) return this.#spi(device, request, argument);
    try {
      return this.#i2c(device, fd, request, argument);
    } catch {
      return -(device.refusal ?? ENXIO);
    }
  }

  #i2c(bus: FakeI2c, fd: number, request: number, argument: never): number {
    const { abilities = fullI2c } = bus;
    if (request === 0x705) Buffer.from((argument as Uint8Array).buffer).writeUInt32LE(abilities);
    else if (request === 0x703) {
      if (bus.claimed?.includes(argument)) return -EBUSY;
      this.#selected.set(fd, argument);
    } else if (request === 0x707) {
      if (!(abilities & 1)) return -ENOTSUP;
      const { msgs } = argument as { msgs: Message[] };
      const [write, read] = [0, 1].map((flags) => msgs.find((message) => message.flags === flags));
      const { addr } = msgs[0];
      this.log.push(
        `${msgs.map(({ flags, len }) => (flags ? "r" : "w") + len).join(" ")} @${addr.toString(16)}`,
      );
      const reply = bus.transfer(addr, write?.buf.slice() ?? new Uint8Array(), read?.len ?? 0);
      read?.buf.set(reply);
      return msgs.length;
    } else if (request === 0x720) this.#smbus(bus, this.#selected.get(fd) ?? 0, argument);
    else return -ENOTTY;
    return 0;
  }

  #smbus(bus: FakeI2c, address: number, { read_write: isRead, command, size, data }: Smbus) {
    const name = { 0: "quick", 1: "byte", 2: "byte-data", 3: "word-data", 8: "block" }[size];
    this.log.push(`${name} ${isRead ? "read" : "write"} @${address.toString(16)}`);
    const payload = size === 8 ? data.subarray(1, 1 + data[0]) : data.subarray(0, [0, isRead, 1, 2][size]);
    const head = size === 0 || (size === 1 && isRead) ? [] : [command];
    if (isRead) payload.set(bus.transfer(address, Uint8Array.from(head), payload.length));
    else bus.transfer(address, Uint8Array.of(...head, ...payload), 0);
  }

  #spi(device: FakeSpi, request: number, bytes: Uint8Array): number {
    if (request === 0x8001_6b01) bytes[0] = device.mode;
    else if (request === 0x4001_6b01) {
      if (bytes[0] & 0x10) return -EINVAL;
      device.mode = bytes[0];
    } else if (request === 0x4000_6b00 + (bytes.length << 16)) {
      const halves: Uint8Array[] = [new Uint8Array(), new Uint8Array()];
      const words = [`mode ${device.mode}`];
      for (let at = 0; at < bytes.length; at += 32) {
        const record = Buffer.from(bytes.buffer, at, 32);
        const [tx, rx] = [0, 8].map((offset) => this.#memory[Number(record.readBigUInt64LE(offset)) - 1]);
        const length = record.readUInt32LE(16);
        if (length > 4096) return -EMSGSIZE;
        if (length > 0) halves[tx ? 0 : 1] = (tx ?? rx).subarray(0, length);
        words.push(`${tx ? "w" : ""}${rx ? "r" : ""}${length}@${record.readUInt32LE(20)}`);
      }
      this.log.push(words.join(" "));
      halves[1].set(device.transfer(halves[0].slice(), halves[1].length));
    } else return -ENOTTY;
    return 0;
  }
}
