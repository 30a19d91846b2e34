// Decides where a log's time is and how it is written, or says how the user can.
import type { PartDescription } from "../sensor/description.js";
import { isNumber, parseDecimal } from "./cells.js";
import { choiceFor, type LogChoices, type Remedy, timeId } from "./choices.js";
import { type DateOrder, isDate, parseClock, possibleOrders, statedOrder } from "./clock.js";
import { topRate } from "./extremes.js";
import type { Header } from "./find-header.js";
import type { FirstRows } from "./first-rows.js";
import { namedCells, nameOfCell } from "./headings.js";
import type { CountedTime, DateTimeColumn, TimeColumn } from "./layout.js";
import { quoted } from "./log-error.js";
import type { LogFile } from "./log-file.js";
import { type TimeHeading, timeHeading } from "./time-headings.js";
import { guessTimeUnit } from "./time-unit.js";
import { microsecondsIn } from "./unit-names.js";

interface TimeContext {
  readonly log: LogFile;
  readonly part: PartDescription;
  readonly header: Header;
  readonly rows: FirstRows;
  readonly choices: LogChoices;
  /** The configured rate, or 0. */
  readonly rate: number;
  /** The cells that sources have taken. */
  readonly taken: readonly number[];
}

interface Candidate extends Partial<TimeHeading> {
  readonly cell: number;
  readonly label: string;
}

const unitRemedy = (purpose: string, unit: string): Remedy => ({ purpose, units: { [timeId]: unit } });

class TimeChooser {
  readonly #candidates: Candidate[];
  readonly #chosenUnit: string | undefined;

  constructor(private readonly context: TimeContext) {
    this.#chosenUnit = choiceFor(context.choices.units, timeId);
    this.#candidates = context.header.headings.map((heading, cell) => ({
      ...(context.taken.includes(cell) ? {} : timeHeading(heading)),
      cell,
      label: heading.text ? quoted(heading.text) : `${cell + 1}`,
    }));
  }

  choose(): TimeColumn | undefined {
    const { log, header, rows, choices } = this.context;
    const chosen = choiceFor(choices.columns, timeId);
    if (chosen === "none") return undefined;
    if (chosen !== undefined) {
      const found = this.#candidates[namedCells(header.headings, chosen)[0] ?? -1];
      return this.#read(
        found ??
          log.fail(
            header.line,
            `the column ${quoted(chosen)} was chosen for the time, but this log does not have it`,
          ),
      );
    }
    const stamps = rows.atHand.flatMap(({ stamp }) => stamp ?? []);
    if (stamps.length > 0) return this.#clock(undefined, "the stamp before each line", stamps);
    const named = this.#withEvidence("name").filter((candidate) => !this.#holds(candidate, isDate));
    const found =
      named.find(({ unit }) => microsecondsIn(unit ?? "")) ??
      named.find(({ isId }) => isId) ??
      named[0] ??
      this.#likely();
    if (!found && this.#chosenUnit !== undefined) {
      const remedy = { purpose: "to choose one", columns: { [timeId]: nameOfCell(header.headings, 0) } };
      log.warnOnce(
        "time column",
        header.line,
        "a unit was chosen for the time, but no column is the time",
        remedy,
      );
    }
    return found && this.#read(found);
  }

  #withEvidence(...kinds: TimeHeading["evidence"][]): Candidate[] {
    return kinds.flatMap((kind) => this.#candidates.filter(({ evidence }) => evidence === kind));
  }

  #cells({ cell }: Candidate, rows = this.context.rows.atHand): string[] {
    return rows.flatMap(({ cells }) => cells[cell] || []);
  }

  /** Whether most of a column's first cells pass a test. */
  #holds(candidate: Candidate, test: (cell: string) => unknown): boolean {
    const cells = this.#cells(candidate);
    return cells.filter(test).length * 2 > cells.length;
  }

  /** Of headings that only hint at a time, the first over cells that behave like one. */
  #likely(): Candidate | undefined {
    const { log, header, rows } = this.context;
    const hints = this.#withEvidence("word", "unit", "hasUnit");
    if (hints.length === 0 || rows.all.length === 0) return undefined;
    const rises = (candidate: Candidate): boolean => {
      const values = this.#cells(candidate).map(parseDecimal).filter(Number.isFinite);
      const falls = values.filter((value, index) => value < values[index - 1]!).length;
      return (
        values.length === 1 ||
        (values.some((value) => value > values[0]!) &&
          falls <= values.length / 20 + Number(values.length > 3))
      );
    };
    const isTime = (candidate: Candidate): boolean =>
      this.#holds(candidate, parseClock) ||
      (this.#holds(candidate, isNumber) &&
        rises(candidate) &&
        (this.#chosenUnit ?? microsecondsIn(candidate.unit ?? "ms")) !== undefined);
    const usable = hints.filter(isTime);
    const likely =
      usable.find(({ evidence, unit }) => evidence !== "hasUnit" && unit !== undefined) ?? usable[0];
    const doubted = likely ?? hints.find(({ evidence }) => evidence !== "hasUnit");
    if (!doubted || likely?.evidence === "unit") return likely;
    const columns = { [timeId]: nameOfCell(header.headings, doubted.cell) };
    if (likely)
      log.warnOnce("time column", header.line, `reading column ${likely.label} as the time`, {
        purpose: "to confirm that",
        columns,
      });
    else
      log.warnOnce(
        "time column",
        header.line,
        `column ${doubted.label} cannot be read as the time, so rows follow each other at the configured rate`,
      );
    return likely;
  }

  #read(candidate: Candidate): TimeColumn {
    const label = `column ${candidate.label}`;
    return this.#holds(candidate, parseClock)
      ? this.#clock(candidate.cell, label, this.#cells(candidate))
      : this.#count(candidate, label);
  }

  /** The orders that the user, the dates or the text above them leave open. */
  #orders(dates: readonly string[]): DateOrder[] {
    const chosen = statedOrder(this.#chosenUnit ?? "");
    if (chosen) return [chosen];
    const each = [...new Set(dates)].map(possibleOrders).filter((orders) => orders.length > 0);
    const possible = (each[0] ?? []).filter((order) => each.every((orders) => orders.includes(order)));
    const stated = possible.find((order) =>
      this.context.header.preamble.some((line) => statedOrder(line) === order),
    );
    return stated ? [stated] : possible.length > 0 ? possible : ["dmy", "mdy", "ymd"];
  }

  #clock(cell: number | undefined, label: string, texts: readonly string[]): DateTimeColumn {
    const { log } = this.context;
    const dates = texts.flatMap((text) => parseClock(text)?.date ?? []);
    const beside =
      dates.length > 0 || cell === undefined
        ? undefined
        : this.#withEvidence("word", "name").find((other) => this.#holds(other, isDate));
    const orders = this.#orders(beside ? this.#cells(beside) : dates);
    // The time of day is enough to go on, so a date beside it is left out if its order is in doubt.
    const dateCell = orders.length === 1 ? beside?.cell : undefined;
    const withDates = dateCell === undefined ? "" : `, with the date in column ${beside!.label}`;
    log.note(`the time is ${label}, read as a clock${withDates}`);
    return { kind: "clock", cell, dateCell, label, orders };
  }

  #count(candidate: Candidate, label: string): CountedTime {
    const { log, header } = this.context;
    const stated = statedOrder(this.#chosenUnit ?? "")
      ? candidate.unit
      : (this.#chosenUnit ?? candidate.unit);
    if (stated === undefined)
      return { kind: "count", cell: candidate.cell, label, microseconds: this.#guess(candidate, label) };
    const microseconds =
      microsecondsIn(stated) ??
      log.fail(
        header.line,
        `${label} is in ${quoted(stated)}, which is not a unit of time; expected one of s, ms, us, ns, min, h, d`,
        unitRemedy("to give a unit or the length of one tick yourself", "25 us"),
      );
    if (microseconds !== (microsecondsIn(candidate.unit ?? "") ?? microseconds))
      log.warnOnce(
        "chosen time unit",
        header.line,
        `${label} is in ${candidate.unit!} by its heading, but it is read in the chosen unit, ${stated}`,
      );
    log.note(`the time is ${label}, in ${stated}`);
    return { kind: "count", cell: candidate.cell, label, microseconds };
  }

  #guess(candidate: Candidate, label: string): number {
    const { log, header, part, rate, rows } = this.context;
    const values = this.#cells(candidate, rows.all).map(parseDecimal).filter(Number.isFinite);
    const { unit, reason, isBacked, doubt } = guessTimeUnit(values, rate, topRate(part));
    if (!unit) {
      const message = `${label} has no unit, and its steps are too short even for seconds`;
      return log.fail(header.line, message, unitRemedy("to read it in days, as spreadsheets count", "d"));
    }
    if (doubt) {
      const message = `${label} has no unit; reading it in ${unit.name} gives ${Number(doubt.rate.toPrecision(3))} rows a second, but the configured rate is ${rate} Hz`;
      const purpose = doubt.closest === unit ? "to confirm that unit" : `to read it in ${doubt.closest.name}`;
      log.warnOnce("time unit", header.line, message, unitRemedy(purpose, doubt.closest.name));
    } else if (!isBacked && !candidate.isId && values.length > 0) {
      log.warnOnce(
        "time unit",
        header.line,
        `${label} has no unit, so reading it in ms`,
        unitRemedy("to confirm or change that", "ms"),
      );
    }
    log.note(`the time is ${label}, in ${unit.name} because ${reason}`);
    return unit.microseconds;
  }
}

/** Nothing if the log has no time. */
export function timeColumn(context: TimeContext): TimeColumn | undefined {
  return new TimeChooser(context).choose();
}
