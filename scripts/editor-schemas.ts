// Makes the schemas that editors use. Sensorloom lets a schema decide each scalar's type, so to it `bits: 0` is
// text and `at: 0b1010` is a number. An editor decides the type first, and so needs a schema that allows both.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { booleanPattern, numberPattern } from "../generator/input/yaml-scalars.js";
import { type Choices, completions } from "./completions.js";

export const schemaSources = "schemas/source";

interface Schema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly required?: readonly string[];
  readonly minItems?: number;
  readonly minProperties?: number;
  readonly pattern?: string;
  readonly enum?: readonly unknown[];
  readonly definitions?: Readonly<Record<string, Schema>>;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
  /** Our own keyword. It names the built-in ids to offer for this text, or for the keys of this mapping. */
  readonly completes?: string;
}

const typesOf = ({ type = [] }: Schema): readonly string[] => [type].flat();

/** JSON Schema has no flag that ignores case. The only range of letters that this widens is a-f. */
const inAnyCase = ({ source }: RegExp): string =>
  source.replace(/\\.|\[[^\]]*\]|[a-z]/g, (piece) => {
    if (piece.startsWith("\\")) return piece;
    if (!piece.startsWith("[")) return `[${piece}${piece.toUpperCase()}]`;
    return piece.replace("a-f", "a-fA-F");
  });

/** Whether a key with no value is valid here. Sensorloom reads it as an empty mapping or list. */
function mayBeEmpty(schema: Schema): boolean {
  const types = typesOf(schema);
  if (types.includes("object")) return !schema.required?.length && !schema.minProperties;
  return types.includes("array") && !schema.minItems;
}

/** The scalars that an editor takes for another type, but that Sensorloom reads as a type of this schema. */
function otherSpellings(schema: Schema): object[] {
  const types = typesOf(schema);
  const lacks = (...names: string[]): boolean => !names.some((name) => types.includes(name));
  if (lacks("string")) {
    return [
      ...(lacks("number", "integer") ? [] : [{ type: "string", pattern: inAnyCase(numberPattern) }]),
      ...(lacks("boolean") ? [] : [{ type: "string", pattern: inAnyCase(booleanPattern) }]),
    ];
  }
  const fits = (text: string): boolean =>
    (schema.enum?.includes(text) ?? true) && new RegExp(schema.pattern ?? "").test(text);
  return [
    ...(lacks("number", "integer") && fits("0") ? [{ type: "number" }] : []),
    ...(lacks("boolean") && fits("true") ? [{ type: "boolean" }] : []),
    ...(fits("null") ? [{ type: "null" }] : []),
  ];
}

function mapValues(schemas: Readonly<Record<string, Schema>>): Record<string, object> {
  return Object.fromEntries(Object.entries(schemas).map(([key, schema]) => [key, forEditors(schema)]));
}

function withChildren(schema: Schema, keys: Choices | undefined): object {
  const { definitions, properties, additionalProperties: others, items } = schema;
  const offered = [...(keys ?? [])].map(([key, description]) => [
    key,
    { ...(others as Schema), description },
  ]);
  return {
    ...schema,
    ...(definitions && { definitions: mapValues(definitions) }),
    ...((properties ?? keys) && {
      properties: mapValues({ ...(Object.fromEntries(offered) as Record<string, Schema>), ...properties }),
    }),
    ...(typeof others === "object" && { additionalProperties: forEditors(others) }),
    ...(items && { items: forEditors(items) }),
  };
}

function forEditors({ completes, ...schema }: Schema): object {
  const types = typesOf(schema);
  const choices = completes === undefined ? undefined : completions(completes);
  const isCollection = types.includes("object") || types.includes("array");
  const exact = {
    ...withChildren(schema, isCollection ? choices : undefined),
    ...(mayBeEmpty(schema) && { type: [...types, "null"] }),
  };
  const spellings = otherSpellings(schema);
  const alternatives = [
    ...(choices && !isCollection
      ? [...choices].map(([id, description]) => ({ const: id, description }))
      : []),
    // The double negative keeps an editor from offering `true` and `null` wherever text is expected.
    ...(spellings.length > 0 ? [{ not: { not: { anyOf: spellings } } }] : []),
  ];
  return alternatives.length === 0
    ? exact
    : { description: schema.description, anyOf: [exact, ...alternatives] };
}

/** `schemas/source/NAME.schema.json` becomes `schemas/NAME.schema.json`. */
export function publishSchemas(): void {
  for (const name of readdirSync(schemaSources)) {
    const source = JSON.parse(readFileSync(join(schemaSources, name), "utf8")) as Schema;
    // Sensorloom writes that format itself, so it has only one spelling of each value.
    const schema = name === "resolved.schema.json" ? source : forEditors(source);
    const $comment = `Generated by Sensorloom from source/${name}. Do not edit.`;
    writeFileSync(join("schemas", name), `${JSON.stringify({ $comment, ...schema }, undefined, 2)}\n`);
  }
}
