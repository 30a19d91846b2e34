// An application gets the library that belongs to this command, whether or not it has one installed.
import { join } from "node:path";
import { packageRoot } from "../installation.js";

export const libraryPath = (path: string): string => join(packageRoot, "dist", path);

/** The file behind each name that an application can import. Longer names come first, as they must match first. */
export const libraryModules = {
  "sensorloom/sensors": libraryPath("sensors/index.js"),
  "sensorloom/node": libraryPath("runtime/typescript/node.js"),
  sensorloom: libraryPath("runtime/typescript/index.js"),
} as const;
