import { accessSync, constants, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** A folder of the user's own for compiled applications. Where none can be written, one for this run only. */
export function cacheFolder(name: string): string {
  const { SENSORLOOM_CACHE, XDG_CACHE_HOME } = process.env;
  try {
    const folder = resolve(
      SENSORLOOM_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "sensorloom"),
      name,
    );
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    const folder = mkdtempSync(join(tmpdir(), "sensorloom-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    return folder;
  }
}
