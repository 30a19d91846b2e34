import { relative } from "node:path";
import { inputError } from "../input/diagnostics.js";

/**
 * What has no spelling that both Make and Ninja read back: some characters anywhere, a backslash where it
 * would escape what follows, a tilde that Make takes for a home folder, and some last characters.
 */
const unspellable = /[\p{Cc}"&'*;<=>?^`|]|\\(?=[#$:])|^~|[\\:) ]$/u;

/** A path as Make, Ninja and CMake all read it. */
function escaped(path: string, forbidden = unspellable): string {
  const [character] = forbidden.exec(path) ?? [];
  if (character !== undefined) {
    throw inputError(
      { file: path },
      `a depfile cannot name this file, because Make or Ninja would misread the ${JSON.stringify(character)} in its path; rename it`,
    );
  }
  return path
    .replace(/(\\*) /g, "$1$1\\ ")
    .replace(/#|(?<!^[A-Za-z]):|:(?![\\/])/g, "\\$&")
    .replaceAll("$", "$$$$");
}

/** A relative path leaves out the folders above the project, whose names its authors may not control. */
function inputName(path: string): string {
  const shorter = relative(".", path);
  return escaped(unspellable.test(path) && !unspellable.test(shorter) ? shorter : path);
}

/** Says that `target` is made from `inputs`. Each input gets an empty rule, so that Make survives its removal. */
export function depfile(target: string, inputs: Iterable<string>): string {
  const names = [...inputs].sort().map(inputName);
  // Make takes a target with a percent sign for a pattern.
  const rule = `${escaped(target, new RegExp(`%|${unspellable.source}`, "u"))}:`;
  return `${[rule, ...names].join(" \\\n  ")}\n${names.map((name) => `${name}:\n`).join("")}`;
}
