import type { PartDescription } from "../../../runtime/typescript/sensor/description.js";
import type { Sensor } from "../catalog.js";
import type { SensorContext } from "../sensor.js";

const flag = (bit: number | undefined): number => (bit === undefined ? 0 : 1 << bit);

/** The conventions of each bus that the spec names. A part with no driver needs none. */
export function readBuses(
  { spec, diagnostics }: SensorContext,
  { buses }: Sensor,
  hasDriver: boolean,
): Pick<PartDescription, "i2c" | "spi"> {
  const [i2c, spi] = [spec.device("i2c"), spec.device("spi")];
  for (const [name, { value, origin }] of Object.entries({ i2c, spi })) {
    if (value && !buses.includes(name))
      diagnostics.error(origin.key(), `"${name}" is not among the supported-buses`);
    if (!value && hasDriver && buses.includes(name)) {
      const example = name === "i2c" ? "i2c: {addresses: [0x18]}" : "spi: {mode: 0}";
      diagnostics.error(
        spec.get("supported-buses").origin,
        `the driver needs this bus's conventions under device, such as ${example}`,
      );
    }
  }
  if (hasDriver && !buses.includes("i2c") && !buses.includes("spi")) {
    diagnostics.error(
      spec.get("supported-buses").origin,
      "a part with a driver needs i2c or spi among its supported-buses",
    );
  }
  if (spi.value?.read_bit !== undefined && spi.value.write_bit !== undefined) {
    diagnostics.error(spi.origin.at("write_bit").key(), "give read_bit or write_bit, not both");
  }
  if (spi.value && spec.device("checksum").value?.with_address)
    diagnostics.error(
      spec.device("checksum").origin.at("with_address").key(),
      "SPI has no bus address for a checksum to cover",
    );
  return {
    i2c: i2c.value && { addresses: i2c.value.addresses, increment: flag(i2c.value.increment_bit) },
    spi: spi.value && {
      mode: spi.value.mode ?? 0,
      threeWire: spi.value.three_wire ?? false,
      read: spi.value.write_bit === undefined ? flag(spi.value.read_bit ?? 7) : 0,
      write: flag(spi.value.write_bit),
      increment: flag(spi.value.increment_bit),
      dummyBytes: spi.value.dummy_bytes ?? 0,
      wake: spi.value.wake ?? false,
      page: spi.value.page && { ...spi.value.page },
    },
  };
}
