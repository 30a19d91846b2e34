import type { Diagnostics } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import type { AttributeInstance, ChannelInstance, DeviceSection, SensorFile } from "../precompiled/sensor.js";
import { dependenciesOf, type Located, type Reference, type SpecFile, type SpecFiles } from "./spec-files.js";

const maxAncestors = 16;

/** A sensor file together with all that it extends. Each piece still knows the file that it came from. */
export interface SensorSpec {
  readonly file: SpecFile<SensorFile>;
  readonly deps: readonly Reference[];
  readonly channels: ReadonlyMap<string, Located<readonly ChannelInstance[]>>;
  readonly attributes: readonly Located<AttributeInstance>[];
  /** A top-level key, from the nearest file that gives it. */
  get<Key extends keyof SensorFile>(key: Key): Located<SensorFile[Key]>;
  /** Likewise a key of `device`. */
  device<Key extends keyof DeviceSection>(key: Key): Located<DeviceSection[Key]>;
}

/** The file, then its parent, and so on. */
function lineage(
  path: string,
  files: SpecFiles,
  diagnostics: Diagnostics,
): SpecFile<SensorFile>[] | undefined {
  const chain: SpecFile<SensorFile>[] = [];
  for (let file = files.sensor(path); file;) {
    chain.push(file);
    if (file.value.extends === undefined) return chain;
    const origin = file.origin.at("extends");
    const parent = files.find({ value: file.value.extends, origin, from: file.path }, { besideFirst: true });
    file = parent === undefined ? undefined : files.sensor(parent);
    if (file && (chain.includes(file) || chain.length > maxAncestors)) {
      diagnostics.error(
        origin,
        `this makes a file extend itself, or passes the limit of ${maxAncestors} ancestors`,
      );
      break;
    }
  }
  return undefined;
}

/** The items of a list, each with its place. */
export function itemsOf<T>({ value, origin }: Located<readonly T[] | undefined>): Located<T>[] {
  return (value ?? []).map((item, index) => ({ value: item, origin: origin.at(index) }));
}

/** A setting replaces the inherited one with its id, in that one's position. */
function inheritAttributes(oldestFirst: readonly SpecFile<SensorFile>[]): Located<AttributeInstance>[] {
  const all: Located<AttributeInstance>[] = [];
  for (const { value, origin } of oldestFirst) {
    const inherited = new Map(all.map((attribute, index) => [attribute.value.id, index]));
    inherited.delete(undefined);
    for (const attribute of itemsOf({ value: value.attributes, origin: origin.at("attributes") })) {
      all[inherited.get(attribute.value.id) ?? all.length] = attribute;
      inherited.delete(attribute.value.id);
    }
  }
  return all;
}

export function readSensorSpec(
  path: string,
  files: SpecFiles,
  diagnostics: Diagnostics,
): SensorSpec | undefined {
  const chain = lineage(path, files, diagnostics);
  if (!chain) return undefined;
  const file = chain[0]!;
  const oldestFirst = chain.toReversed();
  const nearest = <T>(pick: (value: SensorFile) => T, at: (root: Origin) => Origin): Located<T> => {
    const giver = chain.find(({ value }) => pick(value) !== undefined) ?? file;
    return { value: pick(giver.value), origin: at(giver.origin) };
  };
  return {
    file,
    deps: oldestFirst.flatMap(dependenciesOf),
    channels: new Map(
      oldestFirst.flatMap(({ value, origin }) =>
        Object.entries(value.channels ?? {}).map(([id, instances]) => [
          id,
          { value: instances.length > 0 ? instances : [{}], origin: origin.at("channels", id) },
        ]),
      ),
    ),
    attributes: inheritAttributes(oldestFirst),
    get: (key) =>
      nearest(
        (value) => value[key],
        (root) => root.at(key),
      ),
    device: (key) =>
      nearest(
        (value) => value.device?.[key],
        (root) => root.at("device", key),
      ),
  };
}
