// Loads a bundle of the command from bytecode that an earlier run saved, which makes it start much sooner.
// V8 crashes on bytecode from another build of Node, so none is shipped: each machine makes its own.
import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { keepNewest, userCacheFolder } from "../simulate/cache.js";

const filesKept = 32;

/** A cache only saves time, so no fault of it may stop a run. */
function ifPossible<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Changes whenever the file does, also for two builds of one version. */
function edition(file: string): string {
  const { size, ctimeMs } = statSync(file);
  return `${size}-${ctimeMs}`;
}

/** V8 does not check bytecode for damage. The file holds it twice, as comparing is quicker than a checksum. */
function readBytecode(file: string): Buffer | undefined {
  const bytes = readFileSync(file);
  const first = bytes.subarray(0, bytes.length / 2);
  return first.length > 0 && first.equals(bytes.subarray(first.length)) ? first : undefined;
}

function saveBytecode(file: string, bytecode: Buffer): void {
  const draft = `${file}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, Buffer.concat([bytecode, bytecode]));
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** For Node 20, which has no compile cache. Each command has its own file, as each runs other functions. */
function loadWithOwnCache(bundle: string, command: string, folder: string): unknown {
  const { version, platform, arch, execPath } = process;
  const file = join(folder, [command, edition(bundle), version, platform, arch, edition(execPath)].join("-"));
  const cachedData = ifPossible(() => readBytecode(file));
  const source = `(function (module, require, __filename) {${readFileSync(bundle, "utf8")}\n})`;
  const script = new Script(source, { filename: bundle, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    // Saved on exit, so that it holds the functions that a real run compiled.
    process.once("exit", (code) => {
      if (code !== 0) return;
      ifPossible(() => saveBytecode(file, script.createCachedData()));
      ifPossible(() => keepNewest(folder, filesKept));
    });
  }
  const loaded = { exports: {} };
  (script.runInThisContext() as (...parameters: unknown[]) => void)(loaded, require, bundle);
  return loaded.exports;
}

/** The exports of a CommonJS bundle. `command` says what it will be asked to do, and must suit a file name. */
export function loadBundle(bundle: string, command: string): unknown {
  const { enableCompileCache } = Module as { enableCompileCache?: (folder: string) => unknown };
  const folder = ifPossible(() => userCacheFolder(enableCompileCache ? "node" : "bytecode"));
  if (folder !== undefined) {
    if (!enableCompileCache) return loadWithOwnCache(bundle, command, folder);
    enableCompileCache(folder);
  }
  return Module.createRequire(bundle)(bundle);
}
