import { type ScalarTag, stringify } from "yaml";
import type { Resolved } from "../precompiled/resolved.js";

const isPlainText = (text: string): boolean =>
  /^[A-Za-z_]([\w ,./^-]*\w)?$/.test(text) && !/^(y|n|yes|no|on|off|true|false|null)$/i.test(text);

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

// Existing generators read YAML 1.1 with PyYAML. These two spell scalars so that every reader agrees on them.
const text: ScalarTag = {
  tag: "tag:yaml.org,2002:str",
  default: true,
  identify: (value) => typeof value === "string",
  resolve: (source) => source,
  stringify: ({ value }) =>
    isPlainText(value as string)
      ? (value as string)
      : JSON.stringify(value).replace(/[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g, escaped),
};
const number: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  identify: (value) => ["number", "bigint", "boolean"].includes(typeof value) || value === null,
  resolve: Number,
  stringify: ({ value }) =>
    String(value)
      .replace(/^(-?\d+)e/, "$1.0e")
      .replace("Infinity", ".inf")
      .replace("NaN", ".nan"),
};

export function resolvedYaml(resolved: Resolved): string {
  return stringify(resolved, {
    schema: "failsafe",
    customTags: (tags) => [text, number, ...tags.filter((tag) => typeof tag === "object" && tag.collection)],
    sortMapEntries: true,
    aliasDuplicateObjects: false,
  });
}

export function resolvedJson(resolved: Resolved): string {
  // A whole number past 2^53 in `extras` keeps its digits.
  const marked = JSON.stringify(
    resolved,
    (_, value: unknown) => (typeof value === "bigint" ? { "\0": String(value) } : value),
    2,
  );
  return `${marked.replace(/\{\s*"\\u0000": "(-?\d+)"\s*\}/g, "$1")}\n`;
}
