import { basename } from "node:path";
import type { Diagnostics, Locatable } from "../input/diagnostics.js";
import type { Definitions, Sensor, SensorAttribute, SensorChannel } from "./catalog.js";
import type { Kind, Scope } from "./scope.js";
import { itemsOf, type SensorSpec } from "./sensor-spec.js";
import type { UnitTable } from "./units.js";

/** What resolving one sensor needs. */
export interface SensorContext {
  readonly spec: SensorSpec;
  readonly scope: Scope;
  readonly definitions: Definitions;
  /** On demand, because most of Pigweed's specs never need it. */
  readonly units: () => UnitTable;
  readonly diagnostics: Diagnostics;
}

type Entry<K extends Kind> = ReturnType<Definitions[K]["get"]>;

function lookUp<K extends Kind>(
  context: SensorContext,
  kind: K,
  id: string,
  where: Locatable,
): Entry<K> | undefined {
  return context.scope.has(kind, id, where) ? (context.definitions[kind].get(id) as Entry<K>) : undefined;
}

export function sensorKey({ file }: SensorSpec): string {
  const { org = "", part } = file.value.compatible;
  return (org.trim() ? `${org.trim()},${part}` : part).toLowerCase();
}

function resolveBuses({ spec, diagnostics }: SensorContext): string[] {
  const buses = new Map<string, Locatable>();
  for (const { value, origin } of itemsOf(spec.get("supported-buses"))) {
    const bus = value.toLowerCase().replace(/[\s-]+/g, "_");
    const first = buses.get(bus);
    if (first) diagnostics.error(origin, `the bus "${bus}" is repeated`, [first, "it first appears here"]);
    else buses.set(bus, origin);
  }
  return [...buses.keys()];
}

function resolveChannels(context: SensorContext): SensorChannel[] {
  return [...context.spec.channels].flatMap(([id, list]) => {
    const channel = lookUp(context, "channels", id, list.origin.key());
    if (!channel) return [];
    const instances = itemsOf(list).map(({ value, origin }) => {
      const units =
        (value.units === undefined ? undefined : lookUp(context, "units", value.units, origin.at("units"))) ??
        channel.units;
      if (units !== channel.units) {
        context.units().checkQuantity(units.id, channel.units.id, `the channel "${id}"`, origin.at("units"));
      }
      return {
        name: value.name || channel.name,
        description: value.description || channel.description,
        units,
      };
    });
    return [{ channel, instances }];
  });
}

function resolveAttributes(context: SensorContext): SensorAttribute[] {
  const taken = new Set(["kMeasurementType", "kTriggerType", "kAttributeType", "kUnitType"]);
  const seen = new Set<string>();
  return context.spec.attributes.flatMap(({ value, origin }) => {
    const optional = <K extends Kind>(kind: K, key: "channel" | "trigger"): Entry<K> | undefined =>
      value[key] === undefined ? undefined : lookUp(context, kind, value[key], origin.at(key));
    const attribute = lookUp(context, "attributes", value.attribute, origin.at("attribute"));
    const channel = optional("channels", "channel");
    const trigger = optional("triggers", "trigger");
    const units = lookUp(context, "units", value.units, origin.at("units"));
    if (value.channel !== undefined && value.trigger !== undefined) {
      context.diagnostics.error(
        origin.at("trigger").key(),
        "an attribute applies to a channel or to a trigger, not to both",
      );
    }
    if (!attribute || !units) return [];
    const instance = { attribute, channel, trigger, units, representation: value.representation };
    const signature = JSON.stringify([value.attribute, value.channel, value.trigger, value.units]);
    if (seen.has(signature)) return [instance];
    seen.add(signature);

    let identifier = `${(channel ?? trigger)?.identifier ?? "k"}${attribute.identifier.slice(1)}`;
    while (taken.has(identifier)) identifier += `In${units.identifier.slice(1)}`;
    taken.add(identifier);
    return [{ ...instance, identifier }];
  });
}

/** The part of a sensor that Pigweed's format covers. */
export function resolveSensor(
  context: SensorContext,
  names: Pick<Sensor, "identifier" | "codeName">,
): Sensor {
  const { spec } = context;
  const { org = "", part } = spec.file.value.compatible;
  return {
    key: sensorKey(spec),
    ...names,
    org: org.trim(),
    part,
    description: spec.get("description").value ?? "",
    buses: resolveBuses(context),
    channels: resolveChannels(context),
    attributes: resolveAttributes(context),
    triggers: itemsOf(spec.get("triggers")).flatMap(
      ({ value, origin }) => lookUp(context, "triggers", value, origin) ?? [],
    ),
    extras: spec.get("extras").value ?? {},
    fileName: basename(spec.file.path),
    origin: spec.file.origin,
  };
}
