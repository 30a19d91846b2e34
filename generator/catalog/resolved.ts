import type { Resolved, ResolvedSensor } from "../precompiled/resolved.js";
import type { Catalog, Definition, Sensor } from "./catalog.js";

function table<T extends Definition, More>(
  entries: ReadonlyMap<string, T>,
  more: (entry: T) => More,
): Record<string, { name: string; description: string } & More> {
  return Object.fromEntries(
    [...entries].map(([id, entry]) => [
      id,
      { name: entry.name, description: entry.description, ...more(entry) },
    ]),
  );
}

function resolvedSensor(sensor: Sensor): ResolvedSensor {
  return {
    compatible: { ...(sensor.org && { org: sensor.org.toLowerCase() }), part: sensor.part.toLowerCase() },
    description: sensor.description,
    "supported-buses": [...sensor.buses],
    channels: Object.fromEntries(
      sensor.channels.map(({ channel, instances }) => [
        channel.id,
        instances.map((instance) => ({ ...instance, units: instance.units.id })),
      ]),
    ),
    attributes: sensor.attributes.map(({ attribute, channel, trigger, units, representation }) => ({
      attribute: attribute.id,
      ...(channel && { channel: channel.id }),
      ...(trigger && { trigger: trigger.id }),
      units: units.id,
      ...(representation && { representation }),
    })),
    triggers: sensor.triggers.map(({ id }) => id),
    extras: sensor.extras,
  };
}

/** A catalog in the shape that Pigweed's generators read. Our own keys stay out, as those may refuse them. */
export function toResolved(catalog: Catalog): Resolved {
  return {
    units: table(catalog.units, ({ symbol }) => ({ symbol })),
    channels: table(catalog.channels, ({ units }) => ({ units: units.id })),
    attributes: table(catalog.attributes, () => ({})),
    triggers: table(catalog.triggers, () => ({})),
    sensors: Object.fromEntries(catalog.sensors.map((sensor) => [sensor.key, resolvedSensor(sensor)])),
  };
}
