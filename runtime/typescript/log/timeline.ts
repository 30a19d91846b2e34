import { type Remedy, timeId } from "./choices.js";
import { type DateOrder, type DateTime, dayStartUs } from "./clock.js";
import type { TimeColumn } from "./layout.js";
import { quoted } from "./log-error.js";
import type { LogFile } from "./log-file.js";

const orderNames = { dmy: "the day", mdy: "the month", ymd: "the year" };

/** Turns each row's time into microseconds, and watches how they follow each other. */
export class Timeline {
  #last = 0;
  /** What a clock without a date has lost by starting again from zero. */
  #carried = 0;
  #orders: readonly DateOrder[];
  #date = "";
  #dayStart = NaN;

  constructor(
    private readonly log: LogFile,
    private readonly column: TimeColumn,
    /** False for a log that is read by position, where the user cannot choose a unit. */
    private readonly hasChoices: boolean,
  ) {
    this.#orders = column.kind === "clock" ? column.orders : [];
  }

  /** NaN if the date does not exist. A date that could be two days is an error. */
  ofClock({ date, microseconds, periodUs }: DateTime, line: number): number {
    if (date === undefined) {
      const step = microseconds + this.#carried - this.#last;
      if (step < -periodUs / 2) this.#carried += Math.round(-step / periodUs) * periodUs;
      // Rows that are a little out of order may cross midnight twice.
      else if (step > 0.99 * periodUs && this.#carried > 0) this.#carried -= periodUs;
      return microseconds + this.#carried;
    }
    if (date !== this.#date) [this.#date, this.#dayStart] = [date, this.#startOf(date, line)];
    return this.#dayStart + microseconds;
  }

  #startOf(date: string, line: number): number {
    const orders = this.#orders.filter((order) => !Number.isNaN(dayStartUs(date, order)));
    const [first] = orders;
    if (!first) return NaN;
    if (new Set(orders.map((order) => dayStartUs(date, order))).size > 1) {
      const firsts = orders.map((order) => `${orderNames[order]} (${order})`).join(" or ");
      const remedy = { purpose: `to read ${orderNames[first]} first`, units: { [timeId]: first } };
      this.log.fail(line, `the date ${quoted(date)} could start with ${firsts}`, remedy);
    }
    this.#orders = orders;
    return dayStartUs(date, first);
  }

  /** Checks the time of the next row, and gives it back. */
  accept(time: number, line: number): number {
    if (!(time >= this.#last && time <= Number.MAX_SAFE_INTEGER)) this.#report(time, line);
    return (this.#last = time);
  }

  #report(time: number, line: number): void {
    const { log, column } = this;
    if (time < 0)
      log.fail(
        line,
        `${column.label} holds a negative time`,
        this.#remedy("to ignore that column", { columns: { [timeId]: "none" } }),
      );
    if (time > Number.MAX_SAFE_INTEGER)
      log.fail(
        line,
        `${column.label} holds a time past 2^53 microseconds`,
        this.#remedy("to read it in another unit", { units: { [timeId]: "ns" } }),
      );
    log.warnOnce(
      "backwards",
      line,
      `time runs backwards here, by ${(this.#last - time) / 1000} ms; rows keep their order`,
    );
  }

  #remedy(purpose: string, choices: Omit<Remedy, "purpose">): Remedy | undefined {
    return this.hasChoices ? { purpose, ...choices } : undefined;
  }
}
