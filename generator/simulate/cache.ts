// Folders for what can be made again: compiled applications, and the command's own bytecode.
import {
  accessSync,
  constants,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { systemReason } from "../../runtime/typescript/system-reason.js";

/** A folder in the user's own cache. Throws if it cannot be made, or is read-only. */
export function userCacheFolder(name: string): string {
  const { SENSORLOOM_CACHE, XDG_CACHE_HOME } = process.env;
  const folder = resolve(
    SENSORLOOM_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "sensorloom"),
    name,
  );
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  accessSync(folder, constants.W_OK);
  return folder;
}

interface Needs {
  /** What is kept there must be allowed to run, which it is not on a `noexec` mount. */
  readonly programs?: boolean;
}

/** Returns `folder`, or throws if its disk is full or it lacks what is needed. */
function tried(folder: string, { programs }: Needs): string {
  const probe = join(folder, `probe.${process.pid}.tmp`);
  try {
    writeFileSync(probe, "\n", { mode: 0o700 });
    if (programs) accessSync(probe, constants.X_OK);
    return folder;
  } finally {
    rmSync(probe, { force: true });
  }
}

function temporaryFolder(needs: Needs): string {
  try {
    const folder = mkdtempSync(join(tmpdir(), "sensorloom-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    return tried(folder, needs);
  } catch (error) {
    throw new Error(
      `neither the cache nor the temporary folder ${tmpdir()} can hold ${needs.programs ? "and run " : ""}the compiled application: ${systemReason(error)}; set SENSORLOOM_CACHE to a folder that can`,
      { cause: error },
    );
  }
}

/** A folder for compiled applications: the user's cache or, if that will not do, one for this run only. */
export function cacheFolder(name: string, needs: Needs = {}): string {
  try {
    return tried(userCacheFolder(name), needs);
  } catch {
    return temporaryFolder(needs);
  }
}

/** Removes all but the `count` files that were modified last. */
export function keepNewest(folder: string, count: number): void {
  const files = readdirSync(folder)
    .map((name) => join(folder, name))
    .map((path) => ({ path, modified: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  for (const { path } of files.sort((a, b) => b.modified - a.modified).slice(count))
    rmSync(path, { force: true });
}
