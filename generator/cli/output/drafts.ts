// A file is written as a draft beside its target and then renamed, so nobody ever sees half of it.
import { chmodSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inputError, systemReason } from "../../input/diagnostics.js";
import type { Target } from "./targets.js";

const draftName = (): string => `.sensorloom-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
const draftOwner = (name: string): number => Number(/^\.sensorloom-(\d+)-\w+\.tmp$/.exec(name)?.[1]);

/** Runs one step of writing `target`, and names that file if the step fails. */
export function writing({ file }: Target, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw inputError({ file: file.path }, `cannot write this file: ${systemReason(error)}`);
  }
}

/** For tidying up, whose failure must not hide the run's own result. */
function ifPossible(step: () => void): void {
  try {
    step();
  } catch {
    // What stays behind is harmless.
  }
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Removes the drafts that killed runs left beside these targets. */
export function removeAbandonedDrafts(targets: readonly Target[]): void {
  for (const folder of new Set(targets.map(({ location }) => dirname(location)))) {
    ifPossible(() => {
      for (const name of readdirSync(folder))
        if (draftOwner(name) > 0 && hasEnded(draftOwner(name))) rmSync(join(folder, name));
    });
  }
}

/** Lets synchronous `work` finish before Ctrl-C or a request to end takes effect. */
function uninterrupted(work: () => void): void {
  const signals = (["SIGINT", "SIGTERM", "SIGHUP"] as const).filter(
    (signal) => process.listenerCount(signal) === 0,
  );
  const release = (): void => signals.forEach((signal) => process.off(signal, resend));
  const resend = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, resend);
  try {
    work();
  } finally {
    // A signal that came meanwhile is delivered within one whole turn of the event loop.
    setImmediate(() => setImmediate(release));
  }
}

/** Makes a folder, and returns those that had to be made, outermost first. */
function makeFolder(folder: string): string[] {
  const outermost = mkdirSync(folder, { recursive: true });
  const made: string[] = [];
  for (let each = folder; outermost && each.length >= outermost.length; each = dirname(each))
    made.unshift(each);
  return made;
}

/** Writes every draft before it renames any, so a full disk leaves all the old files as they were. */
export function replaceFiles(targets: readonly Target[]): void {
  if (targets.length === 0) return;
  const drafts = targets.map((target) => ({ target, draft: join(dirname(target.location), draftName()) }));
  const newFolders: string[] = [];
  uninterrupted(() => {
    try {
      for (const { target, draft } of drafts) {
        writing(target, () => {
          newFolders.push(...makeFolder(dirname(draft)));
          const mode = target.existing && Number(target.existing.mode) & 0o777;
          writeFileSync(draft, target.file.text, { flag: "wx", mode });
          if (mode !== undefined) ifPossible(() => chmodSync(draft, mode));
        });
      }
      for (const { target, draft } of drafts) writing(target, () => renameSync(draft, target.location));
    } catch (error) {
      for (const { draft } of drafts) ifPossible(() => rmSync(draft));
      for (const folder of newFolders.reverse()) ifPossible(() => rmdirSync(folder));
      throw error;
    }
  });
}
