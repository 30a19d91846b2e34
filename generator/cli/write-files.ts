import { mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { OutputFile } from "../emit/output-file.js";
import { inputError, systemReason } from "../input/diagnostics.js";

/** An external generator's output need not be text. */
type File = Omit<OutputFile, "text"> & { readonly text: string | Buffer };

export function isCurrent({ path, text }: File): boolean {
  try {
    return statSync(path).isFile() && readFileSync(path).equals(Buffer.from(text));
  } catch {
    return false;
  }
}

/** Refuses a mistyped command that would lose an input, or one of its own outputs. */
function checkTargets(files: readonly File[], inputs: Iterable<string>): void {
  const taken = new Map([...inputs].map((input) => [resolve(input), "it is an input"]));
  for (const { path } of files) {
    const reason = taken.get(resolve(path));
    if (reason) throw inputError({ file: path }, `cannot write this file: ${reason}`);
    taken.set(resolve(path), "two outputs have this name");
  }
}

/**
 * Replaces the files that changed, and returns them. All are written beside their targets before any is
 * renamed into place, so a failure leaves every old file whole.
 */
export function writeFiles(files: readonly File[], inputs: Iterable<string> = []): File[] {
  checkTargets(files, inputs);
  const changed = files.filter((file) => !isCurrent(file));
  const litter: string[] = [];
  const commits: (() => void)[] = [];
  for (const { path, text } of changed) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new Error("it is a folder");
      if (existing && !existing.isFile()) {
        commits.push(() => writeFileSync(path, text)); // A device or a pipe must not be replaced.
        continue;
      }
      const target = existing ? realpathSync(path) : path;
      const draft = `${target}.${process.pid}.tmp`;
      litter.push(mkdirSync(dirname(target), { recursive: true }) ?? draft);
      writeFileSync(draft, text, { mode: existing?.mode });
      commits.push(() => renameSync(draft, target));
    } catch (error) {
      for (const leftover of litter) rmSync(leftover, { recursive: true, force: true });
      throw inputError({ file: path }, `cannot write this file: ${systemReason(error)}`);
    }
  }
  for (const commit of commits) commit();
  return changed;
}
