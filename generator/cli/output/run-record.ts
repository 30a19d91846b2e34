// What the writer must know about this run: the files that it read, and the names that the user typed.
import type { Command } from "commander";
import { resolve } from "node:path";
import { onFileRead } from "../../../runtime/typescript/log/file-reads.js";

const read = new Set<string>();
const typed = new Set<string>();

export const filesRead: ReadonlySet<string> = read;

/** Whether `path` was the value of an option, as `-o tree.hpp` is and a file under `--ts DIR` is not. */
export const wasTyped = (path: string): boolean => typed.has(path);

/** Starts the record, for whichever of the program's commands runs. */
export function recordRun(program: Command): void {
  onFileRead((path) => read.add(resolve(path)));
  program.hook("preAction", (_, command) => {
    for (const [option, value] of Object.entries(command.opts<Record<string, unknown>>())) {
      if (command.getOptionValueSource(option) !== "cli") continue;
      for (const word of [value].flat()) if (typeof word === "string") typed.add(word);
    }
  });
}
