import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { Place } from "../input/diagnostics.js";

/** A path from a compiler or a stack trace, as short as the user would write it. */
export function shownPath(file: string): string {
  const path = file.startsWith("file:") ? fileURLToPath(file) : file;
  const nearby = relative(".", path);
  return nearby.startsWith("..") ? path : nearby;
}

/** Adds the text of the line, for a message. */
export function withExcerpt(place: Place): Place {
  try {
    return { ...place, excerpt: readFileSync(place.file, "utf8").split(/\r?\n/)[(place.line ?? 0) - 1] };
  } catch {
    return place;
  }
}

/** A file that an application names: beside the application or, failing that, in the working folder. */
export function dataPath(application: string, path: string): string {
  const beside = join(dirname(application), path);
  return isAbsolute(path) || (!existsSync(beside) && existsSync(path)) ? path : beside;
}
