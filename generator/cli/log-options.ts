// The options of every command that reads logs.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { LogChoices } from "../../runtime/typescript/log/choices.js";
import { printNote } from "./terminal.js";

type Pairs = Readonly<Record<string, string>>;

export interface LogFlags {
  readonly column?: Pairs;
  readonly unit?: Pairs;
  readonly skipBadLines?: true;
  readonly verbose?: true;
}

function pairOption(flags: string, description: string, example: string): Option {
  return new Option(flags, `${description}; repeatable`).argParser((text, earlier: Pairs | undefined) => {
    const [, id, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (id === undefined) throw new InvalidArgumentError(`Write it like ${example}.`);
    if (earlier && Object.hasOwn(earlier, id)) throw new InvalidArgumentError(`"${id}" is given twice.`);
    return { ...earlier, [id]: value! };
  });
}

export function addLogOptions(command: Command): Command {
  return command
    .addOption(
      pairOption(
        "--column <source=heading>",
        "read a source, or the timestamp, from the log's column with that heading or number",
        "accX=ax or timestamp=1",
      ),
    )
    .addOption(
      pairOption(
        "--unit <source=unit>",
        "the unit in which the log holds a source, or the timestamp",
        "acc=mg or timestamp=us",
      ),
    )
    .option("--skip-bad-lines", "skip a log's damaged lines, with a warning")
    .option("-v, --verbose", "show which column and unit each source is read from");
}

export function logChoices({ column, unit, skipBadLines }: LogFlags): LogChoices {
  return {
    ...(column && { columns: column }),
    ...(unit && { units: unit }),
    ...(skipBadLines && { skipBadLines }),
  };
}

/** Where the log reader's notes go, if they were asked for. */
export function logNotes({ verbose }: LogFlags): ((note: string) => void) | undefined {
  return verbose && ((note) => printNote(note.replace(/\p{Cc}/gu, " ")));
}
