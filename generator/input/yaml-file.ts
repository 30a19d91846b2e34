import type { Diagnostics } from "./diagnostics.js";
import type { Format } from "./format.js";
import { type Origin, PathOrigin, YamlSource } from "./origin.js";
import { reportSchemaError } from "./schema-errors.js";
import { readTextFile } from "./text-file.js";
import { parseSyntax, yamlLimits } from "./yaml-syntax.js";
import { ValueReader } from "./yaml-values.js";

export interface YamlFile<T> {
  readonly value: T;
  readonly origin: Origin;
}

/** What copying from a web page leaves in a line. The parser would name only its consequence. */
function pastingFault(line: string): string | undefined {
  if (line.startsWith("```")) return "this line is a Markdown code fence; remove it";
  return /^ *\u00A0|:\u00A0/.test(line)
    ? "this line has a no-break space where YAML needs a plain one; replace it with an ordinary space"
    : undefined;
}

/** Reads and validates a file. The result is missing only if its shape is too wrong for further checks. */
export function readYaml<T>(
  file: string,
  format: Format<T>,
  diagnostics: Diagnostics,
): YamlFile<T> | undefined {
  const text = readTextFile(file, yamlLimits.fileMiB, diagnostics);
  return text === undefined ? undefined : parseYaml(file, text, format, diagnostics);
}

/** `readYaml` for text that has been read already. */
export function parseYaml<T>(
  file: string,
  text: string,
  format: Format<T>,
  diagnostics: Diagnostics,
): YamlFile<T> | undefined {
  // PyYAML ends a line at the character "next line" too.
  const source = new YamlSource(file, text.replaceAll("\u0085", "\n"));
  const syntax = parseSyntax(source.text);
  for (const { offset, message } of syntax.problems) {
    const place = source.placeAt(offset);
    diagnostics.error(place, pastingFault(place.excerpt ?? "") ?? message);
  }
  if (syntax.problems.length > 0) return undefined;

  const value = new ValueReader(source, syntax, format.schema, diagnostics).read();
  if (value === undefined) return undefined;
  const origin = new PathOrigin(source);
  if (format.validate(value)) return { value, origin };
  if (!text.trim()) {
    diagnostics.error({ file }, "this file is empty");
    return undefined;
  }
  const errors = format.validate.errors ?? [];
  for (const error of errors) reportSchemaError(error, origin, diagnostics);
  // An unknown key harms nothing else, so the checks that follow can still run.
  return errors.every(({ keyword }) => keyword === "additionalProperties")
    ? { value: value as T, origin }
    : undefined;
}
