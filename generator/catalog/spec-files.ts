import { realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import { type Diagnostics, suggestion } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import { readYaml, type YamlFile } from "../input/yaml-file.js";
import { definitionsDir } from "../installation.js";
import { type DefinitionsFile, format as definitionsFormat } from "../precompiled/definitions.js";
import { format as sensorFormat, type SensorFile } from "../precompiled/sensor.js";

export interface Located<T> {
  readonly value: T;
  readonly origin: Origin;
}

/** A path as a spec gives it, and the file that it stands in. */
export interface Reference extends Located<string> {
  readonly from: string;
}

export interface SpecFile<T> extends YamlFile<T> {
  readonly path: string;
  readonly builtIn: boolean;
}

const builtInNames = ["pw_sensor", "sensorloom"].flatMap((folder) =>
  ["units", "channels", "attributes", "triggers"].map((kind) => `${folder}/${kind}.yaml`),
);

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

function identityOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Finds and reads the files of one run, each once. */
export class SpecFiles {
  readonly #found = new Map<string, string | undefined>();
  readonly #definitions = new Map<string, SpecFile<DefinitionsFile> | undefined>();
  readonly #sensors = new Map<string, SpecFile<SensorFile> | undefined>();

  constructor(
    private readonly includePaths: readonly string[],
    private readonly inputs: Set<string>,
    private readonly diagnostics: Diagnostics,
  ) {}

  sensor(path: string): SpecFile<SensorFile> | undefined {
    return this.#once(this.#sensors, path, () => readYaml(path, sensorFormat, this.diagnostics));
  }

  definitions(path: string): SpecFile<DefinitionsFile> | undefined {
    return this.#once(this.#definitions, path, () => readYaml(path, definitionsFormat, this.diagnostics));
  }

  /** Pigweed's places first; then beside the file that asks; then the built-in definitions. */
  find({ value: name, from, origin }: Reference, { besideFirst = false } = {}): string | undefined {
    const beside = dirname(from);
    const folders = besideFirst || isBuiltIn(from) ? [beside] : [];
    if (!isBuiltIn(from)) folders.push(".", ...this.includePaths, beside);
    const key = JSON.stringify([name, folders]);
    if (!this.#found.has(key)) {
      const candidates = isAbsolute(name)
        ? [name]
        : [...folders, definitionsDir].map((dir) => join(dir, name));
      this.#found.set(key, candidates.find(isFile) ?? this.#standIn(name, origin));
    }
    const path = this.#found.get(key);
    if (path === undefined) {
      const places = [...new Set(folders)].map((folder) =>
        folder === "." ? "the working directory" : folder,
      );
      const near = suggestion(name, [...builtInNames, "sensorloom/all.yaml"]);
      const hint = near.includes("did you mean") ? near : "; add its folder with -I";
      this.diagnostics.error(
        origin,
        `cannot find "${name}" in ${places.join(", ")} or the built-in definitions${hint}`,
      );
    }
    return path;
  }

  /** The built-in file for a path such as `third_party/pigweed/pw_sensor/units.yaml`, which may have been edited. */
  #standIn(name: string, origin: Origin): string | undefined {
    const standard = standardName(name);
    const path = standard && join(definitionsDir, "pw_sensor", standard);
    if (!path || !isFile(path)) return undefined;
    this.diagnostics.warning(
      origin,
      `cannot find "${name}", so the built-in pw_sensor/${standard} is used instead; to use your own file, add its folder with -I`,
    );
    return path;
  }

  #once<T>(
    cache: Map<string, SpecFile<T> | undefined>,
    path: string,
    read: () => YamlFile<T> | undefined,
  ): SpecFile<T> | undefined {
    if (cache.has(path)) return cache.get(path);
    // Two spellings of one file must not count as two files.
    const identity = identityOf(path);
    if (!cache.has(identity)) {
      this.inputs.add(path);
      const file = read();
      cache.set(identity, file && { ...file, path, builtIn: isBuiltIn(path) });
    }
    cache.set(path, cache.get(identity));
    return cache.get(path);
  }
}

/** `units.yaml`, for any path that ends in `pw_sensor/units.yaml`. */
export function standardName(path: string): string | undefined {
  return /(?:^|[\\/])pw_sensor[\\/](\w+\.yaml)$/.exec(path)?.[1];
}

function isBuiltIn(path: string): boolean {
  return path.startsWith(definitionsDir + sep);
}

/** A file's `deps`, each with its place. */
export function dependenciesOf({ value, origin, path }: SpecFile<{ deps?: string[] }>): Reference[] {
  return (value.deps ?? []).map((name, index) => ({
    value: name,
    origin: origin.at("deps", index),
    from: path,
  }));
}
