import {
  type CodeBlockWriter,
  StructureKind,
  VariableDeclarationKind,
  type VariableStatementStructure,
} from "ts-morph";
import { hex } from "../../../runtime/typescript/hex.js";
import type { Catalog, Definition, Sensor } from "../../catalog/catalog.js";
import { banner } from "../banner.js";
import { tsComment, tsValue } from "./literals.js";
import { printModule } from "./module.js";

/** A property of an object literal: an expression, or more properties. */
interface Member {
  readonly name: string;
  readonly doc?: string;
  readonly value: string | readonly Member[];
}

function writeObject(writer: CodeBlockWriter, members: readonly Member[]): void {
  if (members.length === 0) return void writer.write("{}");
  writer.inlineBlock(() => {
    for (const { name, doc, value } of members) {
      if (doc?.trim()) writer.writeLine(`/** ${tsComment(doc).replace(/\s*\n\s*/g, " ")} */`);
      writer.write(`${name}: `);
      if (typeof value === "string") writer.write(value);
      else writeObject(writer, value);
      writer.write(",").newLine();
    }
  });
}

/** A bundler keeps an unused constant that reads others, unless a call that is marked as pure makes it. */
function constant(
  name: string,
  doc: string,
  members: readonly Member[],
  { readsOthers = false } = {},
): VariableStatementStructure {
  const initializer = (writer: CodeBlockWriter): void => {
    writer.conditionalWrite(readsOthers, "/* @__PURE__ */ (() => (");
    writeObject(writer, members);
    writer.write(" as const").conditionalWrite(readsOthers, "))()");
  };
  return {
    kind: StructureKind.VariableStatement,
    leadingTrivia: "\n",
    isExported: true,
    docs: [doc],
    declarationKind: VariableDeclarationKind.Const,
    declarations: [{ name, initializer }],
  };
}

const members = (values: Readonly<Record<string, string | undefined>>): Member[] =>
  Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : { name, value }));

function definitions<T extends Definition>(
  all: ReadonlyMap<string, T>,
  values: (entry: T) => Record<string, string>,
): Member[] {
  return [...all.values()].map((entry) => ({
    name: entry.identifier,
    doc: entry.description || entry.name,
    value: members({ name: tsValue(entry.name), ...values(entry) }),
  }));
}

function sensorMember(sensor: Sensor): Member {
  const channels = sensor.channels.map(({ channel, instances }) => {
    const list = instances.map(
      ({ name, units }) => `{ name: ${tsValue(name)}, units: units.${units.identifier} }`,
    );
    return {
      name: channel.identifier,
      value: `{ ...channels.${channel.identifier}, instances: [${list.join(", ")}] }`,
    };
  });
  const attributes = sensor.attributes.flatMap(({ identifier, attribute, channel, trigger, units }) => {
    const value = members({
      kMeasurementType: channel && `channels.${channel.identifier}.kMeasurementType`,
      kTriggerType: trigger && `triggers.${trigger.identifier}.kTriggerType`,
      kAttributeType: `attributes.${attribute.identifier}.kAttributeType`,
      kUnitType: `units.${units.identifier}.kUnitType`,
    });
    return identifier ? [{ name: identifier, doc: attribute.description, value }] : [];
  });
  const triggers = [...new Set(sensor.triggers)].map(({ identifier }) => ({
    name: identifier,
    value: `triggers.${identifier}`,
  }));
  return {
    name: sensor.identifier,
    doc: sensor.description,
    value: [
      ...members({
        kCompatible: tsValue(sensor.key),
        buses: `[${sensor.buses.map((bus) => tsValue(bus)).join(", ")}]`,
      }),
      { name: "channels", value: channels },
      { name: "attributes", value: attributes },
      { name: "triggers", value: triggers },
    ],
  };
}

/** The header's constants under the same names, as literal types. */
export function constantsModule(catalog: Catalog): string {
  const units = definitions(catalog.units, ({ symbol, token, symbolToken, type }) => ({
    symbol: tsValue(symbol),
    kUnitName: hex(token, 4),
    kUnitSymbol: hex(symbolToken, 4),
    kUnitType: hex(type, 8),
  }));
  const channels = definitions(catalog.channels, ({ token, type, units: unit }) => ({
    kMeasurementName: hex(token, 8),
    kUnitType: hex(unit.type, 8),
    kMeasurementType: `${hex(type, 16)}n`,
  }));
  return printModule(banner(catalog.sensors), [
    constant("units", "Units of measure.", units),
    constant("channels", "Things that a sensor can measure.", channels),
    constant(
      "attributes",
      "Things that can be configured.",
      definitions(catalog.attributes, ({ token }) => ({ kAttributeType: hex(token, 8) })),
    ),
    constant(
      "triggers",
      "Events that a sensor can signal.",
      definitions(catalog.triggers, ({ token }) => ({ kTriggerType: hex(token, 8) })),
    ),
    constant(
      "sensors",
      "What each part supports. Naming anything else does not compile.",
      catalog.sensors.map(sensorMember),
      { readsOthers: true },
    ),
  ]);
}
