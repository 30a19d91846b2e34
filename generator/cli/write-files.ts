import { mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { OutputFile } from "../emit/output-file.js";
import { inputError, systemReason } from "../input/diagnostics.js";

export function isCurrent({ path, text }: OutputFile): boolean {
  try {
    return statSync(path).isFile() && readFileSync(path, "utf8") === text;
  } catch {
    return false;
  }
}

/**
 * Replaces the files that changed, and returns them. All are written beside their targets before any is
 * renamed into place, so a failure leaves every old file whole.
 */
export function writeFiles(files: readonly OutputFile[]): OutputFile[] {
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
