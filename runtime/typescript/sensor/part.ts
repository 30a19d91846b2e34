import type { Bus } from "./bus.js";
import { checkedSettings, defaultsOf } from "./configuration.js";
import { decodeFrame, type Frame } from "./decode.js";
import type { PartDescription } from "./description.js";
import { Driver } from "./driver.js";
import type { ConfigBuilder, PartTypes, Sample } from "./part-types.js";

export type { PartTypes } from "./part-types.js";

/** A kind of sensor. Generated modules make these; applications and drivers start from one. */
export class Part<T extends PartTypes = PartTypes> {
  /** Never set: it lets other types take `T` from a part. */
  declare readonly types: T;
  readonly name: T["name"];
  readonly defaults: T["config"];

  constructor(readonly description: PartDescription) {
    this.name = description.name;
    this.defaults = defaultsOf(description);
  }

  /** A builder that starts from the defaults. A value that the part lacks does not compile. */
  config(initial: Partial<T["config"]> = {}): ConfigBuilder<T["config"]> {
    const steps = this.description.settings.map(({ key }) => [
      key,
      (value: unknown) => this.config({ ...initial, [key]: value }),
    ]);
    return { ...Object.fromEntries(steps), build: () => this.parseConfig(initial) } as ConfigBuilder<
      T["config"]
    >;
  }

  /** The checked way in for values known only at run time, by key (`accFs`) or id (`acc_fs`). Throws a `DriverError`. */
  parseConfig(values: Readonly<Record<string, unknown>>): T["config"] {
    return checkedSettings(this.description, this.defaults, values);
  }

  /** A driver for one such part. `address` is for I2C; the default is the spec's first. */
  driver(bus: Extract<Bus, { kind: T["bus"] }>, options: { readonly address?: number } = {}): Driver<T> {
    return new Driver(this.description, bus, options.address);
  }

  /** The values in a frame that a driver's `readFrame` gave. */
  decode(frame: Frame): Sample<T> {
    return decodeFrame(this.description, frame) as Sample<T>;
  }

  /** The same values in SI units: m/s², rad/s, T, Pa, °C. */
  toSi<Values extends Partial<Sample<T>>>(sample: Values): Values {
    const converted: Partial<Record<string, number>> = { ...sample };
    for (const { id, si } of this.description.sources) {
      const value = converted[id];
      if (value !== undefined)
        converted[id] = Math.fround(Math.fround(value * Math.fround(si.factor)) + Math.fround(si.offset));
    }
    return converted as Values;
  }
}
