// Users' text and numbers reach TypeScript through these functions only.
import { hex } from "../../../runtime/typescript/hex.js";

/** Text for a doc comment, which it cannot end. */
export function tsComment(text: string): string {
  return text
    .trim()
    .replace(/[^\P{Cc}\n]|[\p{Cf}\u2028\u2029]/gu, " ")
    .replaceAll("*/", "*\\/")
    .replaceAll("@", "\\@");
}

/** The same for a `//` line. */
export function tsLineComment(text: string): string {
  return `// ${tsComment(text).replaceAll("\n", " ")}`;
}

export function tsKey(name: string): string {
  return /^[A-Za-z]\w*$/.test(name) ? name : `[${JSON.stringify(name)}]`;
}

const registerKeys = new Set(["at", "mask", "addresses", "bytes", "select", "results"]);
const lineWidth = 100;

/** Plain data as an expression, each value on one line where it fits. */
export function tsValue(value: unknown, key = ""): string {
  if (typeof value === "number")
    return registerKeys.has(key) && Number.isInteger(value) && value >= 0 ? hex(value) : String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = isList
    ? value.map((item) => tsValue(item, key))
    : Object.entries(value).flatMap(([name, item]) =>
        item === undefined ? [] : `${tsKey(name)}: ${tsValue(item, name)}`,
      );
  const line = items.join(", ");
  if (line.length <= lineWidth && !line.includes("\n"))
    return isList ? `[${line}]` : line ? `{ ${line} }` : "{}";
  const lines = items.map((item) => `  ${item.replaceAll("\n", "\n  ")},\n`).join("");
  return isList ? `[\n${lines}]` : `{\n${lines}}`;
}
