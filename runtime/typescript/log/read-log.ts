import type { PartDescription } from "../sensor/description.js";
import { blanks, filledWidth, parseDecimal, splitCells } from "./cells.js";
import { readHeader } from "./header.js";
import { type LogCallbacks, LogFile } from "./log-file.js";
import { type Layout, type LogBatch, readRows } from "./rows.js";

export interface LogOptions extends LogCallbacks {
  /** Rows a second, for a log without timestamps. If it is not above 0, rows are 1 ms apart. */
  readonly rate?: number;
  /** Makes timestamps from `rate` even if the log has its own. */
  readonly ignoreTime?: boolean;
}

function* read(
  file: string,
  options: LogOptions,
  layoutOf: (log: LogFile) => Layout,
): Generator<LogBatch, void> {
  const log = new LogFile(file, options);
  try {
    yield* readRows(log, layoutOf(log), options.rate);
  } finally {
    log.close();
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
  return read(file, options, (log) => readHeader(log, part, wanted, !options.ignoreTime));
}

/** A `timestamp` is in whole milliseconds, and also gives the batch its `timeUs`. */
export type ColumnType = "float" | "integer" | "timestamp";

/** Streams a log's first columns as they stand, after skipping one header row, as Huxon's `load_csv` does. */
export function readLogByPosition(
  file: string,
  separator: string,
  types: readonly ColumnType[],
  options: LogOptions = {},
): Generator<LogBatch, void> {
  return read(file, options, (log) => {
    const between = separator.trim() || (separator.includes("\t") ? "\t" : separator && blanks);
    if (!between) log.fail("the separator is empty");
    let line = log.nextLine() ?? log.fail("this file is empty");
    if (/^sep=.$/i.test(line)) line = log.nextLine() ?? "";
    const header = splitCells(line, between);
    const width = filledWidth(header);
    if (width > 0 && header.slice(0, width).every((cell) => !Number.isNaN(parseDecimal(cell)))) {
      log.warnOnce("header", "the first row is skipped as a header, though it looks like data");
    }
    const cell = options.ignoreTime ? -1 : types.lastIndexOf("timestamp");
    return {
      separator: between,
      columns: types.map((type, cell) => ({
        cell,
        label: `${cell + 1}`,
        divisor: 1,
        offset: 0,
        whole: type !== "float",
      })),
      time: cell < 0 ? undefined : { cell, label: `${cell + 1}`, microseconds: 1000, certainty: "usual" },
      minCells: types.length,
      // Between commas, more cells than headings are a sign of decimal commas.
      maxCells: between === "," && width >= types.length ? width : Infinity,
      ownCells: [],
    };
  });
}
