import { inputError } from "./diagnostics.js";
import { type Origin, PathOrigin, YamlSource } from "./origin.js";

/** A piece of a JSON file whose shape is not yet known, and where it stands. */
export class JsonValue {
  constructor(
    readonly value: unknown,
    readonly origin: Origin,
  ) {}

  /** A member of an object. Its value is undefined if it is missing, or if this is not an object. */
  get(key: string): JsonValue {
    const { value } = this;
    const has = typeof value === "object" && value !== null && Object.hasOwn(value, key);
    return new JsonValue(has ? (value as Record<string, unknown>)[key] : undefined, this.origin.at(key));
  }

  /** The items of a list; none if this is not one. */
  get items(): JsonValue[] {
    const items: unknown[] = Array.isArray(this.value) ? this.value : [];
    return items.map((item, index) => new JsonValue(item, this.origin.at(index)));
  }

  get text(): string | undefined {
    return typeof this.value === "string" ? this.value : undefined;
  }
}

function errorIn(text: string): string {
  try {
    JSON.parse(text);
    return "";
  } catch (error) {
    return (error as Error).message;
  }
}

/** Where the parser stopped. V8 gives no position for a stray token, so the shortest text that has one is sought. */
function positionOf(message: string, text: string): number {
  const stated = /at position (\d+)/.exec(message);
  if (stated) return Number(stated[1]);
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (errorIn(text.slice(0, middle + 1)).startsWith("Unexpected token")) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** What editing by hand or pasting leaves in a file, from the text on both sides of where the parser stopped. */
function usualFault(before: string, after: string): string | undefined {
  if (!before.trim() && !after.trim()) return "it is empty";
  if (after.startsWith("```")) return "this line is a Markdown code fence; remove it";
  if (/^(?:\/[/*]|#)/.test(after)) return "JSON has no comments; remove this one";
  if (before.trimEnd().endsWith(",") && /^[\]}]/.test(after))
    return "remove the comma before this closing bracket";
  return undefined;
}

/** Throws an `InputError` if the text is not JSON. */
export function parseJson(file: string, text: string): JsonValue {
  try {
    // JSON is also YAML, which is how a message finds its line.
    return new JsonValue(JSON.parse(text), new PathOrigin(new YamlSource(file, text)));
  } catch (error) {
    const { message } = error as Error;
    const position = positionOf(message, text);
    const line = text.slice(0, position).split("\n").length;
    const cause =
      usualFault(text.slice(0, position), text.slice(position)) ??
      message.replace(/(?: in JSON)? at position \d.*|, (?:\.{3})?".*/s, "");
    throw inputError({ file, line }, `this file is not valid JSON: ${cause}`);
  }
}
