// Linux buses, on two native modules that are optional: they are loaded only when a bus is opened.
import type { I2cBus, SpiBus } from "../sensor/bus.js";
import type { PartDescription } from "../sensor/description.js";
import { DriverError } from "../sensor/errors.js";

interface Closable {
  close(): Promise<void>;
}

/** The parts of `i2c-bus` that are used. */
interface I2cModule {
  openPromisified(bus: number): Promise<
    Closable & {
      i2cWrite(address: number, length: number, data: Buffer): Promise<unknown>;
      i2cRead(address: number, length: number, into: Buffer): Promise<{ bytesRead: number }>;
      readI2cBlock(
        address: number,
        command: number,
        length: number,
        into: Buffer,
      ): Promise<{ bytesRead: number }>;
    }
  >;
}

type Done = (error?: Error | null) => void;

/** The parts of `spi-device` that are used. */
interface SpiModule {
  openSync(
    bus: number,
    device: number,
    options: { mode: number; threeWire: boolean; maxSpeedHz: number },
  ): {
    transfer(
      message: { byteLength: number; sendBuffer?: Buffer; receiveBuffer?: Buffer }[],
      done: Done,
    ): void;
    close(done: Done): void;
  };
}

const smbusBlockLimit = 32;

const finished = (start: (done: Done) => void): Promise<void> =>
  new Promise((resolve, reject) => start((error) => (error ? reject(error) : resolve())));

interface Modules {
  "i2c-bus": I2cModule;
  "spi-device": SpiModule;
}

async function open<Name extends keyof Modules, Opened>(
  device: string,
  name: Name,
  start: (module: Modules[Name]) => Opened | Promise<Opened>,
): Promise<Opened> {
  let module: Modules[Name];
  try {
    ({ default: module } = (await import(name)) as { default: Modules[Name] });
  } catch (cause) {
    const advice = `it needs Linux and a C++ compiler; run "npm install ${name}" to see why it is missing`;
    throw new DriverError("bus-error", `cannot open ${device} without the package ${name}: ${advice}`, {
      cause,
    });
  }
  try {
    return await start(module);
  } catch (cause) {
    throw new DriverError("bus-error", `cannot open ${device}: ${(cause as Error).message}`, { cause });
  }
}

function numbersIn(device: string, pattern: RegExp, example: string): number[] {
  const match = pattern.exec(device);
  if (!match)
    throw new DriverError("bus-error", `"${device}" is not the name of such a bus; write it like ${example}`);
  return match.slice(1).map(Number);
}

/** Opens `/dev/i2c-1`, which may also be given as `1`. */
export async function openI2c(device: string | number): Promise<I2cBus & Closable> {
  const [number] = numbersIn(String(device), /^(?:\/dev\/i2c-)?(\d+)$/, "/dev/i2c-1");
  const bus = await open(`/dev/i2c-${number!}`, "i2c-bus", (module) => module.openPromisified(number!));
  return {
    kind: "i2c",
    close: () => bus.close(),
    async transfer(address, write, length) {
      const reply = Buffer.alloc(length);
      // Only a block read has a repeated start; a longer one is a write, a stop and a read.
      if (write.length === 1 && length > 0 && length <= smbusBlockLimit) {
        return reply.subarray(0, (await bus.readI2cBlock(address, write[0]!, length, reply)).bytesRead);
      }
      await bus.i2cWrite(address, write.length, Buffer.from(write));
      return length > 0 ? reply.subarray(0, (await bus.i2cRead(address, length, reply)).bytesRead) : reply;
    },
  };
}

/** Opens `/dev/spidev0.0` with the mode and wiring that `part` needs. */
export async function openSpi(
  device: string,
  part: { readonly description: PartDescription },
  { speedHz = 1_000_000 }: { readonly speedHz?: number } = {},
): Promise<SpiBus & Closable> {
  const [bus, select] = numbersIn(device, /^(?:\/dev\/spidev)?(\d+)\.(\d+)$/, "/dev/spidev0.0");
  const { name, spi } = part.description;
  if (!spi) throw new DriverError("invalid-configuration", `${name}: it has no SPI interface`);
  const options = { mode: spi.mode, threeWire: spi.threeWire, maxSpeedHz: speedHz };
  const port = await open(device, "spi-device", (module) => module.openSync(bus!, select!, options));
  return {
    kind: "spi",
    close: () => finished((done) => port.close(done)),
    async transfer(write, length) {
      const reply = Buffer.alloc(length);
      // Two halves, so that it also works where one line carries both directions.
      const sending = { byteLength: write.length, sendBuffer: Buffer.from(write) };
      const message = length > 0 ? [sending, { byteLength: length, receiveBuffer: reply }] : [sending];
      await finished((done) => port.transfer(message, done));
      return reply;
    },
  };
}
