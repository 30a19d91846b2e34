// The one way in which a command writes files. docs/reference/commands.md says what it promises.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { Diagnostics } from "../input/diagnostics.js";
import { isGenerated } from "./output/authorship.js";
import { removeAbandonedDrafts, replaceFiles, writing } from "./output/drafts.js";
import { wasTyped } from "./output/run-record.js";
import { findTargets, type Output, type Target } from "./output/targets.js";

export type { Output };

interface WriteOptions {
  /** The user gave `--force`, so files that Sensorloom did not write may be replaced. Inputs never are. */
  readonly force?: boolean;
}

const withLineFeeds = (text: string): string => text.replaceAll("\r\n", "\n");

/** Whether the file holds this text already. Git may have changed its line ends. */
export function isCurrent({ path, text }: Output): boolean {
  try {
    const wanted = Buffer.from(text);
    const status = statSync(path);
    if (!status.isFile() || status.size > 2 * wanted.length) return false;
    const found = readFileSync(path);
    if (found.equals(wanted)) return true;
    return typeof text === "string" && withLineFeeds(found.toString()) === withLineFeeds(text);
  } catch {
    return false;
  }
}

/** The files that `writeFiles` would write. Like it, this throws if one is an input or collides with another. */
export function staleFiles(files: readonly Output[]): Output[] {
  findTargets(files);
  return files.filter((file) => !isCurrent(file));
}

function refuseOthersFiles(targets: readonly Target[]): void {
  const diagnostics = new Diagnostics();
  for (const { file, existing, location } of targets) {
    if (existing && !wasTyped(file.path) && !isGenerated(location))
      diagnostics.error(
        { file: file.path },
        "an output would replace this file, which Sensorloom did not write; move it, or choose another place for the output",
      );
  }
  diagnostics.throwIfErrors();
}

/**
 * Writes the files that would change, and returns them. It writes none if one of them is an input of this
 * run, or would replace somebody else's file under a name that the user did not type.
 */
export function writeFiles<File extends Output>(files: readonly File[], options: WriteOptions = {}): File[] {
  const targets = findTargets(files);
  const changed = targets.filter(({ file, stream }) => stream !== undefined || !isCurrent(file));
  if (!options.force) refuseOthersFiles(changed);
  // A stream cannot be drafted. It goes first, so that no file has changed if it fails.
  for (const target of changed) {
    const { stream, file } = target;
    if (stream !== undefined) writing(target, () => writeFileSync(stream, file.text));
  }
  const isFile = ({ stream }: Target): boolean => stream === undefined;
  removeAbandonedDrafts(targets.filter(isFile));
  replaceFiles(changed.filter(isFile));
  return changed.map(({ file }) => file);
}
