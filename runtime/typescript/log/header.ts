// Reads the top of a log, and decides from it how the rows are to be read.
import type { PartDescription, Source } from "../sensor/description.js";
import { filledWidth, isNumber, parseDecimal, separators } from "./cells.js";
import { type LogChoices, timeId } from "./choices.js";
import { findHeader, type Header, headerCells } from "./find-header.js";
import { FirstRows } from "./first-rows.js";
import type { Cells, Column, Layout, TimeColumn } from "./layout.js";
import { quoted } from "./log-error.js";
import type { LogFile } from "./log-file.js";
import { Matcher } from "./matching.js";
import { splitStamp } from "./serial.js";
import { sourceColumns } from "./source-columns.js";
import { doubtfulThousands } from "./thousands.js";
import { timeColumn } from "./time-column.js";

interface HeaderOptions extends LogChoices {
  readonly rate?: number;
  readonly ignoreTime?: boolean;
}

function checkChoices(log: LogFile, { part, all, choices }: Matcher): void {
  const ids = [...all.map(({ source }) => source.id), timeId];
  const checks = [
    ["column", choices.columns, ids],
    ["unit", choices.units, [...new Set([...ids, ...all.map(({ stem }) => stem)])]],
  ] as const;
  for (const [what, chosen = {}, known] of checks) {
    const unknown = Object.keys(chosen).find((id) => !known.includes(id));
    if (unknown !== undefined)
      log.fail(
        0,
        `a ${what} was chosen for ${quoted(unknown)}, which is not a source of ${part.name}; expected one of ${known.join(", ")}`,
      );
  }
}

/** A logger that starts again writes its titles and its header again. */
function laterHeaders({ preamble, headings }: Header, matcher: Matcher): Layout["header"] {
  const plain = (line: string): string => line.replace(/[\s",;|]+/g, " ").trim();
  const known = new Set(preamble.map(plain));
  const names = headings.map(({ text }) => text);
  return {
    isRepeatedIn: (line) => known.has(plain(splitStamp(line).text)),
    isChangedIn: (line) =>
      line.length < 4096 &&
      matcher.wanted.length > 0 &&
      separators.some((separator) => {
        const cells = headerCells(splitStamp(line).text, separator);
        // A torn row with the old header behind it has not changed anything, and a line of values is not a header.
        const isOld = cells.join().endsWith(names.join()) || /[:=]\s*-?\d/.test(line.slice(-20));
        return (
          !isOld &&
          !cells.some(isNumber) &&
          cells.length >= matcher.wanted.length &&
          matcher.score(matcher.parse(cells)) >= matcher.wanted.length
        );
      }),
  };
}

/** A logger that always prints as many decimals shows by fewer that its last value was cut short. */
function lastCellDecimals(rows: readonly Cells[]): number | undefined {
  const texts = rows.map(({ cells }) => cells[filledWidth(cells) - 1]!);
  const counts = texts.slice(0, -1).map((text) => /^-?\d+[.,](\d+)$/.exec(text)?.[1]!.length);
  const isPadded = texts.some((text) => /[.,]\d*0$/.test(text));
  return isPadded && counts.length >= 3 && new Set(counts).size === 1 ? counts[0] : undefined;
}

function warnOfThousands(
  log: LogFile,
  { line }: Header,
  rows: readonly Cells[],
  columns: readonly Column[],
  time: TimeColumn | undefined,
): void {
  const groups = [...columns, ...(time?.kind === "count" ? [{ axisCells: [time.cell] }] : [])];
  for (const group of new Map(groups.map(({ axisCells }) => [axisCells.join(), axisCells])).values()) {
    const text = doubtfulThousands(rows, group);
    if (text === undefined) continue;
    const message = `reading ${quoted(text)} as ${parseDecimal(text)}, though the whole numbers near it suggest a thousands mark; if it is one, export the log without such marks`;
    log.warnOnce("thousands", line, message);
  }
}

/** Reads up to the first line of data. */
export function readHeader(
  log: LogFile,
  part: PartDescription,
  wanted: readonly Source[],
  options: HeaderOptions,
): Layout {
  const matcher = new Matcher(part, wanted, options);
  checkChoices(log, matcher);
  const header = findHeader(log, matcher);
  if (!header) {
    const example = (wanted.length > 0 ? wanted : part.sources).map(({ id, unit }) =>
      unit.symbol ? `${id} [${unit.symbol}]` : id,
    );
    log.fail(
      1,
      `found no header that names a source of ${part.name}, and no table of numbers; a log starts with a line such as "${example.join(",")}"`,
    );
  }
  const rows = new FirstRows(log, header.format);
  const columns = sourceColumns(log, matcher, header, rows);
  const { rate = 0, ignoreTime } = options;
  const taken = columns.map(({ cell }) => cell);
  const time = ignoreTime
    ? undefined
    : timeColumn({ log, part, header, rows, choices: options, rate, taken });
  if (!time && !ignoreTime)
    log.note(`no column is the time, so rows are ${Number((1000 / (rate || 1000)).toPrecision(6))} ms apart`);
  warnOfThousands(log, header, rows.atHand, columns, time);
  return {
    format: header.format,
    columns,
    time,
    header: laterHeaders(header, matcher),
    lastCellDecimals: lastCellDecimals(rows.atHand),
  };
}
