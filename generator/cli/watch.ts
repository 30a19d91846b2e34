// Files are polled by name. Unlike change events, that holds when an editor renames a new file into place,
// when a checkout replaces a folder, behind symbolic links, and on folders shared with a container.
import { type Stats, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../input/diagnostics.js";
import { printNote } from "./terminal.js";

const pollMs = 100;
/** An editor may empty a file before it fills it. */
const settleMs = 25;
const retryMs = 500;

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

const changeTimes = (paths: Iterable<string>): number[] =>
  [...paths].map((path) => statusOf(path)?.ctimeMs ?? 0);

const same = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((time, index) => time === b[index]);

/** Waits until one of `paths`, which were read at `since`, has changed. False if `timeoutMs` passes first. */
async function changed(paths: ReadonlySet<string>, since: number, timeoutMs: number): Promise<boolean> {
  const [before, start] = [changeTimes(paths), Date.now()];
  let times = before;
  // A file's clock is coarser than ours, hence the margin.
  if (!before.some((time) => time > since - settleMs / 2 && time <= start)) {
    for (; same(times, before); times = changeTimes(paths)) {
      if (Date.now() - start >= timeoutMs) return false;
      await sleep(pollMs);
    }
  }
  for (let earlier; !earlier || !same(earlier, times); times = changeTimes(paths)) {
    earlier = times;
    await sleep(settleMs);
  }
  return true;
}

/** Runs `build`, which adds each file that it reads to `inputs`, and again after every change to them. */
export async function watch(build: (inputs: Set<string>) => Promise<void>): Promise<never> {
  let missing: readonly string[] = [];
  for (let told = ""; ;) {
    const inputs = new Set<string>();
    const start = Date.now();
    let timeoutMs = Infinity;
    try {
      await build(inputs);
      printNote(`watching ${inputs.size} file${inputs.size === 1 ? "" : "s"}`);
    } catch (error) {
      const problem = error instanceof InputError ? error.message : `error: ${(error as Error).message}`;
      if (problem !== told) printNote(`${problem}\nthe outputs are unchanged; watching for a fix`);
      told = problem;
      // The fix may be a dependency that does not exist yet, and so is not among the inputs.
      if (error instanceof InputError) timeoutMs = Math.max(retryMs, 10 * (Date.now() - start));
    }
    // A file that was removed after the build read it has no time to compare, so that alone counts as a change.
    const known = missing;
    missing = [...inputs].filter((path) => !statusOf(path));
    if (missing.some((path) => !known.includes(path))) continue;
    if (await changed(inputs, start, timeoutMs)) told = "";
  }
}
