import type { Bus } from "./bus.js";

const systemNowUs = (): number => Math.floor(performance.now() * 1000);

/** One chip's end of a bus, the same for I2C and SPI. */
export class Port {
  constructor(
    readonly bus: Bus,
    readonly address: number,
  ) {}

  /** A bus with a `delay` of its own may be on simulated time, so the system's clock says nothing about it. */
  get hasClock(): boolean {
    return this.bus.nowUs !== undefined || this.bus.delay === undefined;
  }

  nowUs(): number {
    return this.bus.nowUs?.() ?? (this.hasClock ? systemNowUs() : 0);
  }

  async wait(microseconds: number): Promise<void> {
    if (this.bus.delay) return this.bus.delay(microseconds);
    // A timer may fire a little early.
    const endUs = systemNowUs() + microseconds;
    for (let leftUs = microseconds; leftUs > 0; leftUs = endUs - systemNowUs())
      await new Promise((resolve) => setTimeout(resolve, Math.ceil(leftUs / 1000)));
  }

  async transfer(message: Uint8Array, readLength: number): Promise<Uint8Array> {
    const { bus, address } = this;
    const reply = await (bus.kind === "i2c"
      ? bus.transfer(address, message, readLength)
      : bus.transfer(message, readLength));
    if (reply.length !== readLength) throw new Error(`the bus gave ${reply.length} bytes, not ${readLength}`);
    return reply;
  }
}
