export type DriverErrorCode =
  "bus-error" | "wrong-identity" | "timeout" | "not-configured" | "invalid-configuration";

/** What a driver throws when it fails, and a part when it refuses a configuration. For a bus error, `cause` is what the bus threw. */
export class DriverError extends Error {
  override readonly name = "DriverError";

  constructor(
    readonly code: DriverErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
