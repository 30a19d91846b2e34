interface BusBase {
  /** Waits for at least that long. Without this function, the driver uses a timer. */
  delay?(microseconds: number): void | Promise<void>;
  /**
   * A clock in microseconds, which may wrap at 32 bits. It stands in for the ready flag of a part that has none.
   * A bus with no `delay` of its own gets the system's clock.
   */
  nowUs?(): number;
  /** The most bytes that one transfer can read. Drivers split longer reads of registers to fit. */
  readonly maxTransfer?: number;
}

/** An I2C controller. A transfer that fails must throw. The driver cannot end one that hangs, so give it a timeout. */
export interface I2cBus extends BusBase {
  readonly kind: "i2c";
  /** Writes, then reads `readLength` bytes after a repeated start. Either half may be empty, and is then left out. */
  transfer(address: number, write: Uint8Array, readLength: number): Uint8Array | Promise<Uint8Array>;
}

/** An SPI controller with one chip select. */
export interface SpiBus extends BusBase {
  readonly kind: "spi";
  /** Writes, then clocks in `readLength` more bytes, all under one chip select. */
  transfer(write: Uint8Array, readLength: number): Uint8Array | Promise<Uint8Array>;
}

export type Bus = I2cBus | SpiBus;
