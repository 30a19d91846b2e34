import { existsSync, statSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { type Diagnostics, inputError, type Locatable, suggestion } from "../input/diagnostics.js";
import { builtInSpecs } from "../installation.js";
import { isPart, type PartSensor } from "./catalog.js";
import { loadCatalog } from "./load-catalog.js";

interface FindOptions {
  /** The folder that a relative path starts from. */
  readonly relativeTo?: string;
  readonly includePaths?: readonly string[];
  /** Where the part was asked for. */
  readonly at?: Locatable;
}

const builtInByName = (): Map<string, string> =>
  new Map(builtInSpecs().map((path) => [basename(path, ".yaml").toUpperCase(), path]));

const looksLikePath = (text: string): boolean => /\.ya?ml$|[\\/]/i.test(text);

/** Whether a word from the command line is a built-in part's name, or is meant as a spec's path. */
export function namesPart(word: string): boolean {
  return (
    builtInByName().has(word.toUpperCase()) ||
    looksLikePath(word) ||
    statSync(word, { throwIfNoEntry: false })?.isFile() === true
  );
}

/** A built-in part by its name in any letter case, or a user's by the path of its spec. */
export function findPart(
  nameOrPath: string,
  diagnostics: Diagnostics,
  options: FindOptions = {},
): PartSensor {
  const builtIn = builtInByName();
  const own = isAbsolute(nameOrPath) ? nameOrPath : join(options.relativeTo ?? ".", nameOrPath);
  const path = builtIn.get(nameOrPath.toUpperCase()) ?? own;
  if (!looksLikePath(path === own ? nameOrPath : path) && !existsSync(path)) {
    const message = `no built-in part is named "${nameOrPath}"${suggestion(nameOrPath, builtIn.keys())}`;
    throw inputError(options.at ?? { file: nameOrPath }, message);
  }
  const sensor = loadCatalog([path], diagnostics, options).sensors[0]!;
  if (!isPart(sensor))
    throw inputError(sensor.origin, "this spec has no sources; give its channels' instances an id");
  return sensor;
}
