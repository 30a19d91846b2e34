import { hex } from "../../runtime/typescript/hex.js";
import type { Diagnostics } from "../input/diagnostics.js";
import {
  byText,
  type ChannelDefinition,
  type Definition,
  type Definitions,
  type UnitDefinition,
} from "./catalog.js";
import { nameConstants } from "./identifiers.js";
import { type Declaration, declare, type Kind, kinds, nameOf, noDeclarations, type Scope } from "./scope.js";
import { bytesInPigweed, tokenOf } from "./token.js";

/** C++ does not let a struct have the name of one of its members. */
const members: Readonly<Record<Kind, readonly string[]>> = {
  units: ["kUnitName", "kUnitSymbol", "kUnitType"],
  channels: ["kMeasurementName", "kUnitType", "kMeasurementType"],
  attributes: ["kAttributeType"],
  triggers: ["kTriggerType"],
};

/** Two entries with one value cannot be told apart on the device. */
function checkValuesDistinct<T extends Definition>(
  entries: readonly T[],
  valueOf: (entry: T) => number | bigint,
  textOf: (entry: T) => string,
  diagnostics: Diagnostics,
): void {
  const owners = new Map<number | bigint, T>();
  for (const entry of entries) {
    const value = valueOf(entry);
    const owner = owners.get(value);
    if (!owner) {
      owners.set(value, entry);
      continue;
    }
    const other = [owner.origin.key(), `"${owner.id}" is defined here`] as const;
    if (textOf(owner) === textOf(entry)) {
      const message = `"${entry.id}" and "${owner.id}" are both ${textOf(entry)}, so they have the same token`;
      diagnostics.warning(entry.origin.key(), message, other);
    } else {
      const message = `${textOf(entry)} and ${textOf(owner)} have the same token, ${hex(value, 8)}; reword one of them`;
      diagnostics.error(entry.origin.key(), message, other);
    }
  }
}

const byId = <T extends Definition>(entries: readonly T[]): Map<string, T> =>
  new Map(entries.toSorted((a, b) => byText(a.id, b.id)).map((entry) => [entry.id, entry]));

/** Everything that any sensor depends on, with names and tokens. */
export function resolveDefinitions(
  scopes: Iterable<Scope>,
  likePigweed: boolean,
  diagnostics: Diagnostics,
): Definitions {
  const bytesOf = (text: string): Buffer => (likePigweed ? bytesInPigweed(text) : Buffer.from(text));
  const all = noDeclarations();
  for (const { declared } of scopes) {
    for (const kind of kinds) {
      for (const declaration of declared[kind].values())
        declare(all, kind, declaration, "alike", diagnostics);
    }
  }

  const define = <K extends Kind>(kind: K): [Definition, Declaration<K>["value"]][] => {
    const declarations = [...all[kind].values()];
    const identifiers = nameConstants(declarations, members[kind], diagnostics);
    return declarations.map((declaration) => {
      const { id, value, origin } = declaration;
      const name = nameOf(declaration);
      const description = value.description ?? "";
      const hashedName = bytesOf(name);
      const token = tokenOf(hashedName);
      return [{ id, identifier: identifiers.get(id)!, name, description, hashedName, token, origin }, value];
    });
  };

  const units = define("units").map(([definition, { symbol }]): UnitDefinition => {
    const hashedSymbol = bytesOf(symbol);
    const [token, symbolToken] = [definition.token & 0xffff, tokenOf(hashedSymbol) & 0xffff];
    return { ...definition, token, symbol, hashedSymbol, symbolToken, type: token * 2 ** 16 + symbolToken };
  });
  const unitsById = byId(units);
  const channels = define("channels").flatMap(([definition, value]): ChannelDefinition[] => {
    const unit = unitsById.get(value.units);
    return unit
      ? [{ ...definition, units: unit, type: (BigInt(definition.token) << 32n) | BigInt(unit.type) }]
      : [];
  });
  const attributes = define("attributes").map(([definition]) => definition);
  const triggers = define("triggers").map(([definition]) => definition);

  const quoted = ({ name }: Definition): string => `"${name}"`;
  const unitText = (unit: UnitDefinition): string => `${quoted(unit)} (${unit.symbol})`;
  const channelText = (channel: ChannelDefinition): string =>
    `${quoted(channel)} in ${unitText(channel.units)}`;
  checkValuesDistinct(units, ({ type }) => type, unitText, diagnostics);
  checkValuesDistinct(channels, ({ type }) => type, channelText, diagnostics);
  for (const named of [attributes, triggers])
    checkValuesDistinct(named, ({ token }) => token, quoted, diagnostics);
  return {
    units: unitsById,
    channels: byId(channels),
    attributes: byId(attributes),
    triggers: byId(triggers),
  };
}
