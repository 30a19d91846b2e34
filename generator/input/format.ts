import type { ErrorObject } from "ajv";

/** The part of JSON Schema that decides how YAML is read. */
export interface Schema {
  readonly type?: string | readonly string[];
  readonly $ref?: string;
  readonly definitions?: Readonly<Record<string, Schema>>;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
  readonly examples?: readonly unknown[];
}

/** A schema with its compiled validator; the build makes one from each file in schemas/source/. */
export interface Format<T> {
  readonly schema: Schema;
  readonly validate: ((value: unknown) => value is T) & { errors?: ErrorObject[] | null };
}
