// What becomes of a line that is not a row: it is skipped with a warning, or it ends the reading.
import type { Fault } from "./careful-rows.js";
import { type Remedy, timeId } from "./choices.js";
import type { Layout } from "./layout.js";
import type { Line, LogFile } from "./log-file.js";
import { splitStamp } from "./serial.js";

/** A logger may sign off in a few lines of text. */
const maxClosingLines = 10;
const maxLinesNamed = 10;
const linesToJudgeBy = 20;

export class Damage {
  #skipped = 0;
  #first: readonly [Line, Fault] | undefined;

  constructor(
    private readonly log: LogFile,
    private readonly layout: Layout,
    private readonly skipBadLines: boolean,
  ) {}

  /** Returns only if the line can be skipped. */
  handle(line: Line, fault: Fault, rowsRead: number): void {
    const { log } = this;
    const { header } = this.layout;
    if (header?.isRepeatedIn(line.text)) {
      log.warnOnce(
        "repeated",
        line.number,
        "skipping a header or title that is repeated here; the logger may have restarted",
      );
      return;
    }
    // Skipping this would put the values after it under the wrong names.
    if (header?.isChangedIn(line.text))
      log.fail(
        line.number,
        "another header starts here, with other columns than the first; split the file at this line",
      );
    const isPadding = line.text === "\0";
    // Huxon refuses a short row, so by position only a file that breaks off is forgiven.
    const mayBeLast =
      fault.isPartial && (rowsRead > 0 || isPadding) && (header !== undefined || line.isUnfinished);
    if (mayBeLast && this.#skipClosingLines()) {
      const message = isPadding
        ? "skipping zero bytes at the end of the log"
        : `skipping the end of the log, which is not a whole row: ${fault.message}`;
      log.warnOnce("end", line.number, message);
      return;
    }
    if (!this.skipBadLines) log.fail(line.number, fault.message, this.#remedy(fault, rowsRead));
    this.#first ??= [line, fault];
    if (++this.#skipped <= maxLinesNamed)
      log.warnOnce(`line ${line.number}`, line.number, `skipping this line: ${fault.message}`);
  }

  /** A fault in the very first row is often in every row, and then skipping would not help. */
  #remedy({ isOfTime }: Fault, rowsRead: number): Remedy | undefined {
    const { format, header } = this.layout;
    const skipping = { purpose: "to skip such lines", skipBadLines: true };
    if (rowsRead > 0) return skipping;
    if (isOfTime && header) return { purpose: "to ignore the log's time", columns: { [timeId]: "none" } };
    const next = this.log.peek(linesToJudgeBy).flatMap(({ text }) => format.split(text) ?? []);
    return next.some(({ fault }) => fault === undefined) ? skipping : undefined;
  }

  /** Takes the rest of the log if it holds nothing that was meant as a row. */
  #skipClosingLines(): boolean {
    const { log } = this;
    const rest: Line[] = [];
    for (let line; (line = log.nextLine());) {
      const row = this.layout.format.split(line.text);
      if (!row) continue;
      rest.push(line);
      const isData =
        /^\W*\d/.test(splitStamp(line.text).text) || (row.fault === undefined && /\d/.test(line.text));
      if (isData || rest.length >= maxClosingLines) {
        log.putBack(rest);
        return false;
      }
    }
    return true;
  }

  finish(rowsRead: number): void {
    if (this.#first && rowsRead === 0) {
      const [line, { message }] = this.#first;
      this.log.fail(line.number, `no line of this log is a whole row: ${message}`);
    }
    if (this.#skipped > maxLinesNamed)
      this.log.warnOnce("skipped", 0, `skipped ${this.#skipped} bad lines in all, and read ${rowsRead} rows`);
  }
}
