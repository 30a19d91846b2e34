import { shortestFloat32 } from "../float32.js";

/** The schema of a 32-bit float. */
export const Float = "Float";
/** The schema of a 64-bit float. */
export const Double = "Double";
/** The schema of a signed 32-bit integer. A fraction is cut off, and a number out of range is clamped. */
export const Integer = "Integer";
/** The schema of a signed 64-bit integer. It takes a `number` or a `bigint`. */
export const Long = "Long";

/**
 * The type of an output. It is `Float`, `Double`, `Integer`, `Long`, or JavaScript's own `Boolean` or `String`.
 * An object of schemas describes an object, and one schema in brackets, such as `[Float]`, describes an array.
 */
export type Schema =
  | typeof Float
  | typeof Double
  | typeof Integer
  | typeof Long
  | BooleanConstructor
  | StringConstructor
  | readonly [Schema]
  | { readonly [name: string]: Schema };

/** The schemas that can describe a value of type `T`. */
export type SchemaFor<T> = [T] extends [number]
  ? typeof Float | typeof Double | typeof Integer | typeof Long
  : [T] extends [number | bigint]
    ? typeof Long
    : [T] extends [boolean]
      ? BooleanConstructor
      : [T] extends [string]
        ? StringConstructor
        : [T] extends [readonly (infer Item)[] | (ArrayBufferView & ArrayLike<infer Item>)]
          ? readonly [SchemaFor<Item>]
          : [T] extends [object]
            ? { readonly [Name in keyof T]-?: SchemaFor<T[Name]> }
            : never;

/** An output value with its schema spelled out. Both languages' outputs reach the formats in this shape. */
export type Field = { readonly name: string } & (
  | { readonly schema: "Float" | "Double" | "Integer"; readonly value: number }
  | { readonly schema: "Long"; readonly value: bigint }
  | { readonly schema: "Boolean"; readonly value: boolean }
  | { readonly schema: "String"; readonly value: string }
  /** The items of an array have empty names. */
  | { readonly schema: "Object" | "Array"; readonly value: readonly Field[] }
);

const numberJson = (value: number): string => (Number.isFinite(value) ? String(value) : "null");

/**
 * A field's value as JSON, in which NaN and the infinities become `null`. To spread objects over several lines,
 * give the current line's `indent`.
 */
export function valueJson(field: Field, indent?: string): string {
  switch (field.schema) {
    case "Object":
      return objectJson(field.value, indent);
    case "Array":
      return `[${field.value.map((item) => valueJson(item, indent)).join(",")}]`;
    case "Long":
      return String(field.value);
    case "Float":
      return numberJson(shortestFloat32(field.value));
    case "Double":
    case "Integer":
      return numberJson(field.value);
    default:
      return JSON.stringify(field.value);
  }
}

/** Quoting a name takes as long as all the rest of a record. An application can make up names, hence the limit. */
const keys = new Map<string, string>();
const maxKeys = 1024;

function keyJson(name: string): string {
  let key = keys.get(name);
  if (key === undefined) {
    key = `${JSON.stringify(name)}:`;
    if (keys.size < maxKeys) keys.set(name, key);
  }
  return key;
}

export function objectJson(fields: readonly Field[], indent?: string): string {
  if (fields.length === 0) return "{}";
  const inner = indent === undefined ? undefined : `${indent}    `;
  const gap = inner === undefined ? "" : `\n${inner}`;
  let text = "";
  for (const field of fields)
    text += (text ? "," : "{") + gap + keyJson(field.name) + valueJson(field, inner);
  return indent === undefined ? `${text}}` : `${text}\n${indent}}`;
}

const isArraySchema = (schema: Schema): schema is readonly [Schema] => Array.isArray(schema);

function toField(name: string, schema: Schema, value: unknown): Field {
  if (schema === Long) return { name, schema, value: toLong(value as number | bigint) };
  if (typeof schema === "string") return { name, schema, value: value as number };
  if (schema === Boolean) return { name, schema: "Boolean", value: value as boolean };
  if (schema === String) return { name, schema: "String", value: value as string };
  if (isArraySchema(schema))
    return { name, schema: "Array", value: (value as unknown[]).map((item) => toField("", schema[0], item)) };
  const members = Object.entries<Schema>(schema as Record<string, Schema>);
  const object = value as Record<string, unknown>;
  return { name, schema: "Object", value: members.map(([key, inner]) => toField(key, inner, object[key])) };
}

function toLong(value: number | bigint): bigint {
  const whole = BigInt(value);
  return whole === 2n ** 63n ? whole - 1n : whole;
}

/** One record of an application's output. */
export class Output<T = unknown> {
  /** @internal */
  constructor(
    readonly name: string,
    readonly value: T,
    private readonly schema: Schema,
  ) {}

  /** @internal */
  get field(): Field {
    return toField(this.name, this.schema, this.value);
  }

  /** Returns the output as `{"name":value}`. The C++ runtime writes the same text. */
  json(): string {
    return objectJson([this.field]);
  }
}

const clamp = (value: number, min: number, max: number): number =>
  Math.min(Math.max(Math.trunc(value), min), max) || 0;

function checked(
  path: string,
  type: string,
  convert: (value: never) => unknown,
): (value: unknown) => unknown {
  return (value) => {
    if (typeof value !== type || value === null)
      throw new TypeError(`the output "${path}" needs a value of type ${type}, not ${String(value)}`);
    return convert(value as never);
  };
}

function arrayConformer(path: string, schemas: readonly Schema[]): (value: unknown) => unknown {
  if (schemas.length !== 1)
    throw new TypeError(`the output "${path}" needs exactly one schema in its brackets, such as [Float]`);
  const conform = conformer(`${path}[]`, schemas[0]!);
  return (value) => {
    if (!Array.isArray(value) && !ArrayBuffer.isView(value))
      throw new TypeError(`the output "${path}" needs an array, not ${String(value)}`);
    return Array.from(value as ArrayLike<unknown>, (item) => conform(item));
  };
}

/** Returns a function that converts a value to its schema, as C++ does. The converted value is a deep copy. */
export function conformer(path: string, schema: Schema): (value: unknown) => unknown {
  const same = (value: unknown): unknown => value;
  if (schema === Float) return checked(path, "number", Math.fround);
  if (schema === Double) return checked(path, "number", same);
  if (schema === Integer)
    return checked(path, "number", (value: number) => clamp(value, -(2 ** 31), 2 ** 31 - 1));
  if (schema === Boolean) return checked(path, "boolean", same);
  if (schema === String) return checked(path, "string", same);
  if (schema === Long) {
    const fromNumber = checked(path, "number", (value: number) => clamp(value, -(2 ** 63), 2 ** 63));
    return (value) => (typeof value === "bigint" ? BigInt.asIntN(64, value) : fromNumber(value));
  }
  if (typeof schema !== "object")
    throw new TypeError(
      `the schema of the output "${path}" must be Float, Double, Integer, Long, Boolean, String, or an object or array of them`,
    );
  if (isArraySchema(schema)) return arrayConformer(path, schema);
  const members = Object.entries(schema).map(
    ([name, inner]) => [name, conformer(`${path}.${name}`, inner)] as const,
  );
  return checked(path, "object", (value: Record<string, unknown>) =>
    Object.fromEntries(members.map(([name, conform]) => [name, conform(value[name])])),
  );
}
