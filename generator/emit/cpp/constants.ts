import { isReservedInCpp } from "../../cpp-names.js";
import type { Catalog, Definition, Sensor } from "../../catalog/catalog.js";
import { banner } from "../banner.js";
import { render } from "../template.js";
import { tokenDomains } from "../tokens.js";
import { cppBytes, cppComment } from "./literals.js";

/** `acme.hw` → `acme::hw`; nothing if C++ would not take it. */
export function namespaceFor(packageName: string): string | undefined {
  const parts = packageName.split(/\.|::/);
  return parts.every((part) => /^[A-Za-z_]\w*$/.test(part) && !isReservedInCpp(part))
    ? parts.join("::")
    : undefined;
}

function docLines(text: string): string[] {
  return text ? text.trim().split("\n").map(cppComment).filter(Boolean) : [];
}

function entriesOf<T extends Definition>(
  definitions: ReadonlyMap<string, T>,
  more: (definition: T) => { symbol?: string; unit?: string } = () => ({}),
): object[] {
  return [...definitions.values()].map((definition) => {
    const name = cppBytes(definition.hashedName);
    const { symbol, unit } = more(definition);
    const { identifier, description } = definition;
    return {
      identifier,
      name,
      symbol,
      doc: docLines(description),
      arguments: [name, symbol ?? unit ?? []].flat().join(", "),
    };
  });
}

function sensorView(sensor: Sensor): object {
  const attributes = sensor.attributes
    .filter(({ identifier }) => identifier)
    .map(({ identifier, attribute, channel, trigger, units }) => ({
      identifier,
      channel,
      trigger,
      attribute: attribute.identifier,
      units: units.identifier,
      target: channel
        ? `channels::${channel.identifier}`
        : trigger
          ? `triggers::${trigger.identifier}`
          : "void",
    }));
  return {
    ...sensor,
    attributes,
    triggers: [...new Set(sensor.triggers)],
    doc: docLines(sensor.description),
  };
}

/** The constants header: Pigweed's names and values, then what each sensor supports unless it is to be like Pigweed's. */
export function constantsHeader(catalog: Catalog, namespace: string): string {
  const nameOf = (member: string): object => ({ function: "NameOf", member, text: "name" });
  const groups = [
    {
      kind: "units",
      macro: "PW_SENSOR_UNIT_TYPE",
      entries: entriesOf(catalog.units, ({ hashedSymbol }) => ({ symbol: cppBytes(hashedSymbol) })),
      lookups: [nameOf("kUnitType"), { function: "SymbolOf", member: "kUnitType", text: "symbol" }],
    },
    {
      kind: "attributes",
      macro: "PW_SENSOR_ATTRIBUTE_TYPE",
      entries: entriesOf(catalog.attributes),
      lookups: [nameOf("kAttributeType")],
    },
    {
      kind: "channels",
      macro: "PW_SENSOR_MEASUREMENT_TYPE",
      entries: entriesOf(catalog.channels, ({ units }) => ({ unit: `units::${units.identifier}` })),
      lookups: [nameOf("kMeasurementName")],
    },
    {
      kind: "triggers",
      macro: "PW_SENSOR_TRIGGER_TYPE",
      entries: entriesOf(catalog.triggers),
      lookups: [nameOf("kTriggerType")],
    },
  ] as const;
  return render("constants.h.njk", {
    banner: banner(catalog.sensors),
    namespace,
    withAdditions: !catalog.likePigweed,
    groups: groups.map((group) => ({ ...group, domain: tokenDomains[group.kind] })),
    sensors: catalog.sensors.map(sensorView),
  });
}
