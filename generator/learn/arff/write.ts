import { shortestFloat32 } from "../../../runtime/typescript/float32.js";
import type { Dataset } from "../dataset.js";
import { quote } from "./quoting.js";

const word = (name: string): string => (/^[\w.+-]+$/.test(name) ? name : quote(name));

/** A dataset as ARFF. Every value reads back as the same 32-bit float. */
export function arffText({ name, features, classes, columns, labels }: Dataset): string {
  let classAttribute = "class";
  while (features.includes(classAttribute)) classAttribute += "_";
  const classWords = classes.map(word);
  const lines = [
    `@relation ${quote(name)}`,
    "",
    ...features.map((feature) => `@attribute ${word(feature)} numeric`),
    `@attribute ${classAttribute} {${classWords.join(", ")}}`,
    "",
    "@data",
  ];
  // Finding the shortest digits is slow, and a sensor's features take few distinct values.
  const known = new Map<number, string>();
  const cell = (value: number): string => {
    let text = known.get(value);
    if (text === undefined) {
      text = `${shortestFloat32(value)}, `;
      if (known.size < 2 ** 17) known.set(value, text);
    }
    return text;
  };
  labels.forEach((label, row) =>
    lines.push(columns.map((values) => cell(values[row]!)).join("") + classWords[label]!),
  );
  return `${lines.join("\n")}\n`;
}
