// A model may name its logs with patterns such as walking_*.csv.
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, parse, posix } from "node:path";
import { type Diagnostics, systemReason } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";

const wildcard = /[*?]|\[[^\]]+\]/;
const naturalOrder = new Intl.Collator("en", { numeric: true });

/** As in a shell, a wildcard does not match the dot that starts a hidden file's name. */
function namePattern(segment: string): RegExp {
  const body = segment.replace(
    /\*+|\?|\[([!^]?)([^\]]+)\]|[^\w\s]/gu,
    (token, not?: string, set?: string) => {
      if (set !== undefined) return `[${not ? "^" : ""}${set.replace(/[\\[^]/g, "\\$&")}]`;
      if (token.startsWith("*")) return ".*";
      return token === "?" ? "." : `\\u{${token.codePointAt(0)!.toString(16)}}`;
    },
  );
  return new RegExp(`^${segment.startsWith(".") ? "" : "(?!\\.)"}${body}$`, "su");
}

function matches(folder: string, [segment, ...rest]: readonly string[]): string[] {
  if (segment === undefined) return statSync(folder, { throwIfNoEntry: false })?.isFile() ? [folder] : [];
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  if (!wildcard.test(segment) || existsSync(join(folder, segment)))
    return matches(join(folder, segment), rest);
  const entries = readdirSync(folder, { withFileTypes: true });
  if (segment === "**") {
    // Links to folders are not followed, since they can lead in a circle.
    const below = entries.filter((entry) => entry.isDirectory() && !entry.name.startsWith("."));
    return [
      ...matches(folder, rest.length > 0 ? rest : ["*"]),
      ...below.flatMap(({ name }) => matches(join(folder, name), [segment, ...rest])),
    ];
  }
  const pattern = namePattern(segment.normalize());
  return entries.flatMap(({ name }) =>
    pattern.test(name.normalize()) ? matches(join(folder, name), rest) : [],
  );
}

/**
 * The files that a name in `folder` stands for, in natural order, so that `run_2` comes before `run_10`.
 * A name without wildcards stands for itself, and so does the name of a file that exists.
 * Throws if a folder cannot be listed, or if a range in brackets runs backwards.
 */
function expandPattern(folder: string, name: string): string[] {
  const literal = isAbsolute(name) ? name : join(folder, name);
  if (!wildcard.test(name) || existsSync(literal)) return [literal];
  const { root } = parse(name);
  const found = new Set(matches(root || folder, name.slice(root.length).split("/")));
  return [...found].sort((a, b) => naturalOrder.compare(a, b) || (a < b ? -1 : 1));
}

/** As `expandPattern`, for a name in a model. It reports a folder, and a pattern that matches nothing. */
export function filesNamed(
  modelFile: string,
  name: string,
  origin: Origin,
  diagnostics: Diagnostics,
): string[] {
  try {
    const files = expandPattern(dirname(modelFile), name);
    if (files.length === 1 && existsSync(files[0]!) && statSync(files[0]!).isDirectory()) {
      const pattern = posix.join(name, "*.csv");
      diagnostics.error(
        origin,
        `"${name}" is a folder; name the logs in it with a pattern, such as "${pattern}"`,
      );
      return [];
    }
    if (files.length === 0)
      diagnostics.error(origin, `no file matches "${name}"; patterns are relative to the model's folder`);
    return files;
  } catch (error) {
    diagnostics.error(origin, `cannot look for "${name}": ${systemReason(error)}`);
    return [];
  }
}
