import type { ErrorObject } from "ajv";
import { type Diagnostics, suggestion } from "./diagnostics.js";
import type { Schema } from "./format.js";
import type { Origin } from "./origin.js";

const typeNames: Readonly<Record<string, string>> = {
  object: "a mapping",
  array: "a list",
  string: "text",
  integer: "a whole number",
  number: "a number",
  boolean: "true or false",
};

function describeValue(value: unknown): string {
  if (value === null) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a mapping";
  return JSON.stringify(value).slice(0, 60);
}

function requirement({ keyword, params, data, parentSchema, message }: ErrorObject): string {
  const { type, limit, allowedValues } = params as {
    type: string | string[];
    limit: number;
    allowedValues: unknown[];
  };
  const found = describeValue(data);
  const advised = (problem: string): string => [problem, parentSchema?.$comment].filter(Boolean).join("; ");
  switch (keyword) {
    case "type": {
      const names = [type].flat().map((name) => typeNames[name]);
      const problem = `must be ${names.join(" or ")}, not ${found}`;
      // Several numbers in place of one are the same mistake as one that is too large.
      const isSeveral = Array.isArray(data) || (typeof data === "string" && /^\d\w*\W.*\d/.test(data));
      return isSeveral ? advised(problem) : problem;
    }
    case "enum":
      return `cannot be ${found}${suggestion(String(data), allowedValues.map(String))}`;
    case "minimum":
      return `must be at least ${limit}, not ${found}`;
    case "maximum":
      return advised(`must be at most ${limit}, not ${found}`);
    case "minItems":
    case "minProperties":
    case "minLength":
      return limit === 1 ? "cannot be empty" : `needs at least ${limit} entries`;
    case "maxItems":
    case "maxProperties":
      return `can have at most ${limit} entries`;
    case "pattern": {
      const examples = (parentSchema as Schema).examples?.map((example) => JSON.stringify(example));
      return examples ? `cannot be ${found}; write it like ${examples.join(" or ")}` : `cannot be ${found}`;
    }
    default:
      return message ?? "is not valid";
  }
}

/** Says in plain words, at the right place, what ajv found. */
export function reportSchemaError(error: ErrorObject, root: Origin, diagnostics: Diagnostics): void {
  const path = error.instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  const origin = root.at(...path);
  const last = path.at(-1);
  const isItem = last !== undefined && /^\d+$/.test(last);
  const subject =
    last === undefined ? "this file" : isItem ? `this entry of "${path.at(-2) ?? ""}"` : `"${last}"`;
  const params = error.params as {
    additionalProperty: string;
    missingProperty: string;
    propertyName: string;
    property: string;
  };

  if (error.propertyName !== undefined) return; // The "propertyNames" error that follows reports this.
  if (error.keyword === "additionalProperties") {
    const key = params.additionalProperty;
    const known = Object.keys((error.parentSchema as Schema).properties ?? {});
    diagnostics.error(origin.at(key).key(), `unknown key "${key}"${suggestion(key, known)}`);
  } else if (error.keyword === "propertyNames") {
    const rule = "use letters, digits and _, and do not start with a digit";
    diagnostics.error(
      origin.at(params.propertyName).key(),
      `"${params.propertyName}" is not a valid id; ${rule}`,
    );
  } else if (error.keyword === "required") {
    diagnostics.error(origin.key(), `${subject} lacks the key "${params.missingProperty}"`);
  } else if (error.keyword === "dependencies") {
    diagnostics.error(
      origin.at(params.property).key(),
      `"${params.property}" needs "${params.missingProperty}" beside it`,
    );
  } else {
    diagnostics.error(origin, `${subject} ${requirement(error)}`);
  }
}
