import { inputError } from "../input/diagnostics.js";

/** A path as Make, Ninja and CMake all read it. */
function escaped(path: string): string {
  if (/[\t\n\r]/.test(path))
    throw inputError({ file: path }, "a depfile cannot name a path that has a tab or a line break");
  return path
    .replace(/(\\*) /g, "$1$1\\ ")
    .replace(/#|:(?![\\/])/g, "\\$&")
    .replaceAll("$", "$$$$");
}

/** Says that `target` is made from `inputs`. Each input gets an empty rule, so that Make survives its removal. */
export function depfile(target: string, inputs: Iterable<string>): string {
  const names = [...inputs].sort().map(escaped);
  return `${[`${escaped(target)}:`, ...names].join(" \\\n  ")}\n${names.map((name) => `${name}:\n`).join("")}`;
}
