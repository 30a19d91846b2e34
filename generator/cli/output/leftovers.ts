// Finds what `generate` once wrote for a part that it is no longer given.
import { readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { isGenerated } from "./authorship.js";
import { followLinks, type Output } from "./targets.js";

/** Under each kind of output folder: where the files that are named after parts go, and their extensions. */
const layouts = {
  c: { folders: ["sensorloom/parts"], extension: ".h" },
  cpp: { folders: ["sensorloom/parts", "huxon/sensors", "sensor_language/sensors"], extension: ".hpp" },
  ts: { folders: ["parts"], extension: ".ts" },
  docs: { folders: ["sensors"], extension: ".md" },
};

type OutputFolders = { readonly [Kind in keyof typeof layouts]?: string };

function filesUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path) : entry.isFile() ? [path] : [];
    });
  } catch {
    return [];
  }
}

/** The generated files in these folders that are not among `outputs`. */
export function findLeftovers(outputFolders: OutputFolders, outputs: readonly Output[]): string[] {
  const candidates = Object.entries(layouts).flatMap(([kind, { folders, extension }]) => {
    const top = outputFolders[kind as keyof OutputFolders];
    if (top === undefined) return [];
    return folders
      .flatMap((folder) => filesUnder(join(top, folder)))
      .filter((path) => extname(path) === extension);
  });
  if (candidates.length === 0) return [];
  const current = new Set(outputs.map(({ path }) => followLinks(path)));
  return candidates.filter((path) => !current.has(followLinks(path)) && isGenerated(path)).sort();
}
