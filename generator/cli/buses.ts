// What `read`, `scan` and `run` share: opening Linux buses, and explaining why a part does not answer on one.
import { hex } from "../../runtime/typescript/hex.js";
import { type Closable, devicePath } from "../../runtime/typescript/linux/device-file.js";
import { type BusKind, isUnanswered, TransferError } from "../../runtime/typescript/linux/errors.js";
import { openI2c } from "../../runtime/typescript/linux/i2c.js";
import { openSpi } from "../../runtime/typescript/linux/spi.js";
import type { Bus } from "../../runtime/typescript/sensor/bus.js";
import type { PartDescription } from "../../runtime/typescript/sensor/description.js";

/** Where a part is plugged in. */
export interface Connection {
  readonly kind: BusKind;
  /** A device's path or number, as the user wrote it. */
  readonly device: string;
  /** For I2C. The default is the spec's first address. */
  readonly address?: number | undefined;
}

interface Described {
  readonly description: PartDescription;
}

export const addressOf = ({ description }: Described, { address }: Connection): number | undefined =>
  address ?? description.i2c?.addresses[0];

/** Opens the bus that a part is on. Close it when done. */
export async function openBus(part: Described, { kind, device }: Connection): Promise<Bus & Closable> {
  if (!part.description[kind])
    throw new Error(`the ${part.description.name} has no ${kind.toUpperCase()} interface`);
  return kind === "i2c" ? openI2c(device) : openSpi(device, part);
}

function transferErrorIn(error: unknown): TransferError | undefined {
  if (error instanceof TransferError) return error;
  return error instanceof Error ? transferErrorIn(error.cause) : undefined;
}

function i2cAdvice(
  isSilent: boolean,
  part: Described,
  connection: Connection,
  flagFor: (address: string) => string,
): string[] {
  const { name, i2c } = part.description;
  const device = devicePath("i2c", connection.device);
  const tried = addressOf(part, connection)!;
  const others = i2c!.addresses.filter((address) => address !== tried).map((address) => hex(address));
  const also = i2c!.addresses.includes(tried) ? "can also be" : "is normally";
  return [
    isSilent
      ? `Check the power and the wires of the ${name} at ${hex(tried)} on ${device}.`
      : `The chip at ${hex(tried)} on ${device} does not answer as the ${name} would.`,
    ...(others.length > 0
      ? [`The ${name} ${also} at ${others.join(" or ")}; try ${flagFor(others[0]!)}.`]
      : []),
    `"sensorloom scan --i2c ${device}" lists the addresses that answer.`,
  ];
}

/**
 * A driver's error, with lines that say where the part was looked for and what to try. Other errors come back
 * as they are. `flagFor` gives the option with which this command takes another address.
 */
export function explained(
  error: unknown,
  part: Described,
  connection: Connection,
  flagFor = (address: string): string => `--address ${address}`,
): unknown {
  // An application has its own copy of the library, so `instanceof` would not know its driver's errors.
  if (!(error instanceof Error) || error.name !== "DriverError") return error;
  const { code } = error as Error & { code: string };
  const failure = transferErrorIn(error);
  // Other failures of a transfer name their own cure.
  if (failure ? !isUnanswered(failure.code) : /configur|bus-error/.test(code)) return error;
  const advice =
    connection.kind === "i2c"
      ? i2cAdvice(failure !== undefined, part, connection, flagFor)
      : [
          `SPI cannot tell whether a chip is there. Check the power, the wires and the chip select of the ` +
            `${part.description.name} on ${devicePath("spi", connection.device)}.`,
        ];
  return new Error([error.message, ...advice].join("\n  "), { cause: error });
}

/** Opens the bus that a part is on for the length of `work`, and explains a driver's error that ends it. */
export async function withBus<Result>(
  part: Described,
  connection: Connection,
  work: (bus: Bus) => Promise<Result>,
): Promise<Result> {
  const bus = await openBus(part, connection);
  try {
    return await work(bus);
  } catch (error) {
    throw explained(error, part, connection);
  } finally {
    await bus.close();
  }
}
