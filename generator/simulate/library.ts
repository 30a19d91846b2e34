// An application gets the library that belongs to this command, whether or not it has one installed.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { packageRoot } from "../installation.js";

export const libraryPath = (path: string): string => join(packageRoot, "dist", path);

/** The file behind each name that an application can import. Longer names come first, as they must match first. */
export const libraryModules = {
  "sensorloom/sensors": libraryPath("sensors/index.js"),
  "sensorloom/node": libraryPath("runtime/typescript/node.js"),
  sensorloom: libraryPath("runtime/typescript/index.js"),
} as const;

/**
 * Stands in for `sensorloom/sensors`, and loads each part when it is first named, because loading them all takes
 * longer than the rest of a start. It gives nothing on a version of Node that cannot `require` an ES module.
 */
export function lazyModules(): Record<string, object> {
  if (!process.features.require_module) return {};
  const require = createRequire(libraryModules.sensorloom);
  const load = (path: string): object => require(libraryPath(`sensors/${path}`)) as object;
  const partFiles = new Set(readdirSync(libraryPath("sensors/parts")));
  const exported = (name: string | symbol): unknown => {
    // The loader asks for these two, to tell an ES module from other objects and from a promise.
    if (name === "__esModule") return true;
    if (name === "then" || typeof name === "symbol") return undefined;
    return Reflect.get(load(partFiles.has(`${name}.js`) ? `parts/${name}.js` : "constants.js"), name);
  };
  const sensors = new Proxy(
    {},
    {
      get: (_, name) => exported(name),
      has: (_, name) => exported(name) !== undefined,
      ownKeys: () => Object.keys(load("index.js")),
      getOwnPropertyDescriptor: (_, name) =>
        exported(name) === undefined
          ? undefined
          : { value: exported(name), enumerable: true, configurable: true },
    },
  );
  return { "sensorloom/sensors": sensors };
}
