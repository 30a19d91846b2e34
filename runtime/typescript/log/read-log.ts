import type { PartDescription } from "../sensor/description.js";
import { blanks, filledWidth, isNumber, splitCells } from "./cells.js";
import type { LogChoices } from "./choices.js";
import { readHeader } from "./header.js";
import type { Layout } from "./layout.js";
import { tableFormat } from "./line-formats.js";
import { type LogCallbacks, LogFile } from "./log-file.js";
import { type LogBatch, readRows } from "./rows.js";

export interface LogOptions extends LogCallbacks, LogChoices {
  /** Rows a second, for a log without timestamps. If it is not above 0, rows are 1 ms apart. */
  readonly rate?: number;
  /** Makes timestamps from `rate` even if the log has its own. */
  readonly ignoreTime?: boolean;
  /** Gives NaN, with a warning, where a cell says that its source had no value. Otherwise such a line is bad. */
  readonly allowMissing?: boolean;
}

function* read(
  file: string,
  options: LogOptions,
  layoutOf: (log: LogFile) => Layout,
): Generator<LogBatch, void> {
  const log = new LogFile(file, options);
  try {
    yield* readRows(log, layoutOf(log), options);
  } finally {
    log.input.close();
  }
}

/**
 * Streams the columns that a log's header names as `sources`, converted to the sources' own units.
 * A bad log throws a `LogError` from the iteration.
 */
export function readLog(
  file: string,
  part: PartDescription,
  sources: readonly string[],
  options: LogOptions = {},
): Generator<LogBatch, void> {
  const wanted = sources.map((id) => {
    const source = part.sources.find((candidate) => candidate.id === id);
    if (!source) throw new RangeError(`${part.name} has no source "${id}"`);
    return source;
  });
  return read(file, options, (log) => readHeader(log, part, wanted, options));
}

/** A `timestamp` is in whole milliseconds, and also gives the batch its `timeUs`. */
export type ColumnType = "float" | "integer" | "timestamp";

function layoutByPosition(
  log: LogFile,
  separator: string,
  types: readonly ColumnType[],
  withTime: boolean,
): Layout {
  const between = separator.trim() || (separator.includes("\t") ? "\t" : separator && blanks);
  if (!between) log.fail(0, "the separator is empty");
  let line = log.nextLine() ?? log.fail(0, "this file is empty");
  if (line.text.includes("\0")) log.fail(0, "this file is not text in UTF-8 or UTF-16; save it as CSV");
  if (/^sep=.$/i.test(line.text)) line = log.nextLine() ?? line;
  const header = splitCells(line.text, between);
  const width = filledWidth(header);
  if (width > 0 && header.slice(0, width).every(isNumber))
    log.warnOnce("header", line.number, "the first row is skipped as a header, though it looks like data");
  const cell = withTime ? types.lastIndexOf("timestamp") : -1;
  return {
    // Between commas, more cells than headings are a sign of decimal commas.
    format: tableFormat(between, types.length, between === "," && width >= types.length ? width : Infinity),
    columns: types.map((type, cell) => ({
      cell,
      label: `${cell + 1}`,
      divisor: 1,
      offset: 0,
      whole: type !== "float",
      axisCells: [...types.keys()],
    })),
    time: cell < 0 ? undefined : { kind: "count", cell, label: `column ${cell + 1}`, microseconds: 1000 },
  };
}

/**
 * Streams a log's first columns as they stand, after skipping one header row, as Huxon's `load_csv` does.
 * The options `columns` and `units` do not apply.
 */
export function readLogByPosition(
  file: string,
  separator: string,
  types: readonly ColumnType[],
  options: LogOptions = {},
): Generator<LogBatch, void> {
  return read(file, options, (log) => layoutByPosition(log, separator, types, !options.ignoreTime));
}
