// Reads the rows that the fast path cannot, and tells a row from a line that only looks like one.
import { filledWidth, isNumber, parseDecimal, saysNoValue } from "./cells.js";
import { parseClock } from "./clock.js";
import type { Cells, Column, CountedTime, DateTimeColumn, Layout } from "./layout.js";
import { quoted } from "./log-error.js";
import type { Line, LogFile } from "./log-file.js";
import { hasThousandsMark } from "./thousands.js";
import type { Timeline } from "./timeline.js";

/** Why a line is not a row. */
export interface Fault {
  readonly message: string;
  /** Whether the line falls short of a row, as opposed to being a whole one with a bad cell. */
  readonly isPartial: boolean;
  /** Whether only the time is at fault. */
  readonly isOfTime?: boolean;
}

export class CarefulRows {
  /** The decimal mark that the file has used so far. */
  mark: string | undefined;
  /** The last row's time in microseconds, if the layout's time is a clock. */
  clockUs = NaN;

  /** Each row's numbers go into `values`, by cell. */
  constructor(
    private readonly log: LogFile,
    private readonly layout: Layout,
    private readonly values: Float64Array,
    private readonly timeline: Timeline | undefined,
    private readonly allowMissing: boolean,
  ) {}

  /** True for a row, and false for a line that is not meant to be one. */
  read(line: Line): boolean | Fault {
    const { log, layout } = this;
    if (line.text.includes("\0")) return { message: "this line holds zero bytes", isPartial: true };
    const row = layout.format.split(line.text);
    if (!row) return false;
    const { cells, fault } = row;
    if (fault !== undefined)
      return { message: fault, isPartial: cells.length <= layout.format.minCells || !cells.some(isNumber) };
    if (line.isUnfinished && this.#isCutShort(cells))
      return { message: "this line stops in the middle of a row", isPartial: true };
    if (this.#isForeign(cells)) {
      log.warnOnce(
        "foreign",
        line.number,
        "skipping rows like this one, which hold values of other sensors only",
      );
      return false;
    }
    let message: string | undefined;
    for (const column of layout.columns) message ??= this.#readValue(column, cells, line.number);
    const isOfTime = message === undefined;
    if (layout.time?.kind === "count") message ??= this.#readCount(layout.time, cells, line.number);
    if (layout.time?.kind === "clock") message ??= this.#readClock(layout.time, row, line.number);
    // A line of names and values has no fixed length, so only its empty cells show that some are lacking.
    return (
      message === undefined || {
        message,
        isOfTime,
        isPartial: !cells.some(isNumber) || (!layout.format.separator && cells.includes("")),
      }
    );
  }

  /** Whether the file's last line ends in a wanted cell that is empty, is half a number, or has too few decimals. */
  #isCutShort(cells: readonly string[]): boolean {
    const { columns, time, lastCellDecimals, format } = this.layout;
    const cell = Math.max(filledWidth(cells), Math.min(cells.length, format.minCells)) - 1;
    if (!columns.some((column) => column.cell === cell) && !(time?.kind === "count" && time.cell === cell))
      return false;
    const text = cells[cell]!;
    if (/^[-+]?(?:[.,]|[\d.,]+e[-+]?)?$/i.test(text)) return true;
    const decimal = /^-?\d+(?:[.,](\d*))?$/.exec(text);
    return decimal !== null && (decimal[1]?.length ?? 0) < (lastCellDecimals ?? 0);
  }

  #isForeign(cells: readonly string[]): boolean {
    const { header, columns, time } = this.layout;
    if (!header || columns.length === 0 || !columns.every((column) => this.#isLeftEmpty(column, cells)))
      return false;
    return cells.some((text, cell) => cell !== time?.cell && isNumber(text));
  }

  /** One empty axis among filled ones is damage. A sensor that had no sample leaves them all empty. */
  #isLeftEmpty({ axisCells }: Column, cells: readonly string[]): boolean {
    return axisCells.every((cell) => cells[cell] === "");
  }

  #readValue(column: Column, cells: readonly string[], line: number): string | undefined {
    const text = cells[column.cell]!;
    const value = (this.values[column.cell] = this.#number(text, line));
    if (!Number.isNaN(value)) return undefined;
    const isMissing =
      this.allowMissing && !column.whole && (saysNoValue(text) || this.#isLeftEmpty(column, cells));
    if (!isMissing) return notANumber(`column ${column.label}`, text);
    const message = `column ${column.label} has no value here, so its source is NaN in rows like this one`;
    this.log.warnOnce(`missing ${column.axisCells.join()}`, line, message);
    return undefined;
  }

  #number(text: string, line: number): number {
    const value = parseDecimal(text);
    const mark = text.includes(".") ? "." : text.includes(",") ? "," : undefined;
    if (Number.isNaN(value) || !mark) return value;
    if (mark === "," && this.layout.format.separator === ",") {
      if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text))
        this.log.fail(
          line,
          `the comma in ${quoted(text)} could mark decimals or thousands; write it with a point, or with neither`,
        );
    } else if ((this.mark ??= mark) !== mark) {
      this.log.warnOnce(
        "marks",
        line,
        `this file has both decimal points and commas; reading ${quoted(text)} as ${value}`,
      );
    }
    return value;
  }

  #readCount(
    { cell, label, microseconds }: CountedTime,
    cells: readonly string[],
    line: number,
  ): string | undefined {
    const text = cells[cell]!;
    const value = (this.values[cell] = this.#number(text, line));
    if (Number.isNaN(value)) return notANumber(label, text);
    const [, decimals, exponent] = /^\+?\d(?:[.,](\d+))?e\+?(\d+)$/i.exec(text) ?? [];
    if (10 ** (Number(exponent) - (decimals?.length ?? 0)) * microseconds > 1e6) {
      const message = `the timestamp ${quoted(text)} has lost its last digits, as happens in a spreadsheet; reading it as ${value}`;
      this.log.warnOnce("flattened", line, message);
    }
    return undefined;
  }

  #readClock(
    { cell, dateCell, label }: DateTimeColumn,
    { cells, stamp }: Cells,
    line: number,
  ): string | undefined {
    const time = (cell === undefined ? stamp : cells[cell]) ?? "";
    const text = dateCell === undefined ? time : `${cells[dateCell]!} ${time}`;
    const reading = parseClock(text);
    this.clockUs = reading ? this.timeline!.ofClock(reading, line) : NaN;
    if (!Number.isNaN(this.clockUs)) return undefined;
    return text ? `${label} holds ${quoted(text)}, which cannot be read as a time` : `${label} is empty`;
  }
}

function notANumber(label: string, text: string): string {
  if (!text) return `${label} is empty`;
  const hint = hasThousandsMark(text) ? " (export the log without thousands marks)" : "";
  return `${label} holds ${quoted(text)}, which is not a number${hint}`;
}
