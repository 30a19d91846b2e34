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

/** Throws an `InputError` if the text is not JSON. */
export function parseJson(file: string, text: string): JsonValue {
  try {
    // JSON is also YAML, which is how a message finds its line.
    return new JsonValue(JSON.parse(text), new PathOrigin(new YamlSource(file, text)));
  } catch (error) {
    const { message } = error as Error;
    const before = text.slice(0, Number(/at position (\d+)/.exec(message)?.[1] ?? text.length));
    throw inputError({ file, line: before.split("\n").length }, `this is not complete JSON: ${message}`);
  }
}
