// `simulate --watch`. Each run is a process of its own, so no module, state or crash outlives it.
import { fork } from "node:child_process";
import { dirname, resolve, sep } from "node:path";
import { onFileRead } from "../../runtime/typescript/log/file-reads.js";
import { packageRoot } from "../installation.js";
import { watch } from "./watch.js";

const childMark = "SENSORLOOM_WATCHED_RUN";

/** If this process is one run of a watcher, starts telling the watcher what it reads, and returns true. */
export function joinWatcher(): boolean {
  if (!process.env[childMark] || !process.send) return false;
  onFileRead((path) => process.send?.(resolve(path)));
  return true;
}

/** Repeats this command whenever a file that it read has changed. `named` are the files on its command line. */
export function watchSimulation(application: string, named: readonly string[]): Promise<never> {
  let known = new Set([application, ...named].map((path) => resolve(path)));
  return watch(async (inputs) => {
    const run = fork(process.argv[1]!, process.argv.slice(2), { env: { ...process.env, [childMark]: "1" } });
    run.on(
      "message",
      (path: string) => path.startsWith(resolve(packageRoot, "dist") + sep) || inputs.add(path),
    );
    const status = await new Promise((done) => run.on("close", done));
    // A run that failed may not have come to all its files.
    if (status !== 0) for (const path of known) inputs.add(path);
    known = new Set(inputs);
    // The fix may be a file that does not exist yet, which shows as a change to its folder.
    if (status !== 0) inputs.add(dirname(resolve(application)));
  });
}
