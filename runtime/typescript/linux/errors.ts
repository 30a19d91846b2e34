// Puts the kernel's error numbers into words that say what to do.
import { hex } from "../hex.js";

export type BusKind = "i2c" | "spi";

/** The name of the errno behind an error, such as `ENXIO`. */
export const errnoOf = (error: unknown): string | undefined => (error as { code?: string } | null)?.code;

/** Controllers disagree on how to report an address that nothing acknowledged. A Raspberry Pi says EREMOTEIO. */
export const isUnanswered = (code: string | undefined): boolean =>
  ["ENXIO", "EREMOTEIO", "ENODEV", "EIO"].includes(code ?? "");

/** A transfer that failed. A driver gives it as the `cause` of its own error. */
export class TransferError extends Error {
  override readonly name = "TransferError";

  constructor(
    /** The name of the errno. */
    readonly code: string,
    reason: string,
  ) {
    super(`${reason} (${code})`);
  }
}

function i2cReason(code: string, device: string, address: number): string {
  const target = `address ${hex(address)} on ${device}`;
  if (isUnanswered(code)) return `nothing acknowledged ${target}`;
  switch (code) {
    case "ETIMEDOUT":
    case "EBUSY":
      return `the bus was stuck during a transfer to ${target}; check the pull-up resistors, and look for a short circuit`;
    case "EAGAIN":
      return `another controller, or noise, took over the bus during a transfer to ${target}`;
    case "ENOTSUP":
      return `the controller cannot make this kind of transfer to ${target}`;
    default:
      return `a transfer to ${target} failed`;
  }
}

export function i2cError(error: unknown, device: string, address: number): unknown {
  const code = errnoOf(error);
  return code === undefined || error instanceof TransferError
    ? error
    : new TransferError(code, i2cReason(code, device, address));
}

/** Why a device's file could not be opened, and the likely cure. `others` are the machine's devices of that kind. */
export function openingReason(code: string | undefined, kind: BusKind, others: string[]): string | undefined {
  if (code === "EACCES" || code === "EPERM")
    return `permission denied. Join the group that owns it, usually with "sudo usermod -aG ${kind} $USER", and log in again`;
  if (code === "ENOTTY" || code === "EISDIR") return `it is not an ${kind.toUpperCase()} device`;
  if (code !== "ENOENT") return undefined;
  if (others.length > 0) return `it does not exist. This machine has ${others.join(", ")}`;
  const module = kind === "i2c" ? "i2c-dev" : "spidev";
  return `it does not exist. Enable the bus (with raspi-config on a Raspberry Pi), and run "sudo modprobe ${module}"`;
}
