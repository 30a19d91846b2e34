import { closeSync, openSync, readdirSync } from "node:fs";
import { DriverError } from "../sensor/errors.js";
import { systemReason } from "../system-reason.js";
import { type BusKind, errnoOf, openingReason } from "./errors.js";
import { type IoctlArguments, loadSystem, type System } from "./system.js";

export interface Closable {
  /** Waits for the transfers that have been asked for, then releases the device. */
  close(): Promise<void>;
}

const naming = {
  i2c: { prefix: "i2c-", number: /^\d+$/ },
  spi: { prefix: "spidev", number: /^\d+\.\d+$/ },
};

/** A bus's file. `1` stands for `/dev/i2c-1`, and `0.1` for `/dev/spidev0.1`. */
export function devicePath(kind: BusKind, device: string): string {
  const { prefix, number } = naming[kind];
  return number.test(device) ? `/dev/${prefix}${device}` : device;
}

function devicesOf(kind: BusKind): string[] {
  return readdirSync("/dev")
    .filter((name) => name.startsWith(naming[kind].prefix))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((name) => `/dev/${name}`);
}

/** An open character device. */
export class DeviceFile implements Closable {
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  private constructor(
    readonly path: string,
    readonly system: System,
    private readonly descriptor: number,
  ) {}

  /** Opens a bus's file and gives it to `prepare`. If either fails, it throws a `DriverError` that says why. */
  static async open<Opened>(
    kind: BusKind,
    device: string,
    prepare: (file: DeviceFile) => Promise<Opened>,
  ): Promise<Opened> {
    const path = devicePath(kind, device);
    let file: DeviceFile | undefined;
    try {
      file = new DeviceFile(path, await loadSystem(), openSync(path, "r+"));
      return await prepare(file);
    } catch (cause) {
      await file?.close();
      const code = errnoOf(cause);
      const reason = openingReason(code, kind, code === "ENOENT" ? devicesOf(kind) : []);
      throw new DriverError("bus-error", `cannot open ${path}: ${reason ?? systemReason(cause)}`, { cause });
    }
  }

  ioctl<Kind extends keyof IoctlArguments>(
    request: number,
    kind: Kind,
    argument: IoctlArguments[Kind],
  ): Promise<void> {
    return this.system.ioctl(this.descriptor, request, kind, argument);
  }

  /** Runs `work` after all earlier work, since a transfer may take two requests that must not be parted. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    // The descriptor's number may by now belong to another file.
    if (this.#closing) return Promise.reject(new Error(`${this.path} has been closed`));
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#queue.then(() => closeSync(this.descriptor)));
  }
}
