// Finds where each output really goes, and refuses the outputs that would lose something.
import { type BigIntStats, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { Diagnostics, systemReason } from "../../input/diagnostics.js";
import { filesRead } from "./run-record.js";

/** An external generator's output need not be text. */
export interface Output {
  readonly path: string;
  readonly text: string | Uint8Array;
}

export interface Target<File extends Output = Output> {
  readonly file: File;
  /** The absolute path, with every link followed. */
  readonly location: string;
  readonly existing?: BigIntStats;
  /** What to write to directly, where the output is a device, a pipe or one of our own standard streams. */
  readonly stream?: string | number;
}

/** The same for every name of one file. */
const identity = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

function regularFileIdentity(file: string | number): string | undefined {
  try {
    const status =
      typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return status.isFile() ? identity(status) : undefined;
  } catch {
    return undefined;
  }
}

/** Like `realpath`, but the file, its folders and the targets of links need not exist yet. */
export function followLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT" || dirname(path) === path) throw error;
  }
  const folder = followLinks(dirname(path));
  const entry = join(folder, basename(path));
  if (!lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink()) return entry;
  const link = readlinkSync(entry);
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

function locate<File extends Output>(file: File): Target<File> {
  const { path } = file;
  if (path === "") throw new Error("its name is empty");
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (found && !found.isFile() && !found.isDirectory())
    return { file, location: resolve(path), stream: path };
  const location = followLinks(path);
  const existing = found ?? statSync(location, { bigint: true, throwIfNoEntry: false });
  if (existing?.isDirectory() || path.endsWith("/") || path.endsWith(sep)) throw new Error("it is a folder");
  // In `-o /dev/stdout >> log`, replacing the file would lose what it holds.
  const stream =
    existing && path.startsWith("/dev/")
      ? [1, 2].find((descriptor) => regularFileIdentity(descriptor) === identity(existing))
      : undefined;
  return { file, location, existing, stream };
}

type Refuse = (target: Target, reason: string) => void;

function refuseInputs(targets: readonly Target[], refuse: Refuse): void {
  if (!targets.some(({ existing }) => existing)) return;
  const inputs = new Map([...filesRead].map((path) => [regularFileIdentity(path), path]));
  for (const target of targets) {
    const input = target.existing && inputs.get(identity(target.existing));
    if (input === resolve(target.file.path)) refuse(target, "it is an input");
    else if (input !== undefined) refuse(target, `it is an input, which was read as ${input}`);
  }
}

/** Names that differ only in case or in the encoding of an accent are one file on macOS and Windows. */
const folded = (path: string): string => path.normalize().toLowerCase();

function refuseClashes(targets: readonly Target[], refuse: Refuse): void {
  const files = targets.filter(({ stream }) => stream === undefined);
  const taken = new Map<string, Target>();
  for (const target of files) {
    const other = taken.get(folded(target.location));
    if (!other) taken.set(folded(target.location), target);
    else if (other.file.path === target.file.path) refuse(target, "two outputs have this name");
    else if (other.location === target.location)
      refuse(target, `it is the same file as the output ${other.file.path}`);
    else
      refuse(
        target,
        `its name differs only in case from the output ${other.file.path}, so they would be one file on macOS and Windows`,
      );
  }
  for (const { location, file } of files) {
    for (let folder = dirname(location); folder !== dirname(folder); folder = dirname(folder)) {
      const other = taken.get(folded(folder));
      if (other && taken.delete(folded(folder))) refuse(other, `${file.path} needs it to be a folder`);
    }
  }
}

/** Throws if an output cannot be a file, is one of the run's inputs, or collides with another output. */
export function findTargets<File extends Output>(files: readonly File[]): Target<File>[] {
  const diagnostics = new Diagnostics();
  const report = ({ path }: Output, reason: string): void =>
    diagnostics.error({ file: path }, `cannot write this file: ${reason}`);
  const targets = files.flatMap((file) => {
    try {
      return [locate(file)];
    } catch (error) {
      report(file, systemReason(error));
      return [];
    }
  });
  const refuse: Refuse = ({ file }, reason) => report(file, reason);
  refuseInputs(targets, refuse);
  refuseClashes(targets, refuse);
  diagnostics.throwIfErrors();
  return targets;
}
