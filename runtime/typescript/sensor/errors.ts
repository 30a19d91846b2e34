export type DriverErrorCode =
  "bus-error" | "wrong-identity" | "timeout" | "not-configured" | "invalid-configuration";

/** Every failure of a driver or a configuration. For a bus error, `cause` is what the bus threw. */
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
