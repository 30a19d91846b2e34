// Dates and times of day, as loggers and spreadsheets write them.

export type DateOrder = "dmy" | "mdy" | "ymd";

export interface DateTime {
  /** The date as it is written, or nothing for a time of day. */
  readonly date: string | undefined;
  /** Since the day began, in UTC if the cell names a zone. */
  readonly microseconds: number;
  /** When the clock starts again from zero: after a day, or after an hour if it shows no hours. */
  readonly periodUs: number;
}

const hourUs = 3.6e9;
const months = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const datePart =
  /(?:[a-z]{3,9},? )?((?:\d{1,4}|[a-z]{3,9})[-/. ] ?(?:\d{1,2}|[a-z]{3,9})(?:[-/. ]|[.,] )\d{1,4})/;
const timePart = /(\d{1,3}):([0-5]?\d)(?::([0-5]?\d|60))?(?:[.,](\d+)|:(\d{3,6}))?(?:\s?([ap])\.?m\.?)?/;
const zonePart = / ?(?:Z|UTC|GMT)?(?:([-+])(\d\d)(?::?(\d\d))?)?/;
const clockPattern = new RegExp(
  `^(?:${datePart.source}(?:[T_]|,? +))?${timePart.source}${zonePart.source}$`,
  "i",
);
const datePattern = new RegExp(`^${datePart.source}$`, "i");

export const isDate = (cell = ""): boolean => datePattern.test(cell);

/** `12:30:05.25`, `3/14/2024 9:05 PM`, ISO 8601, or a spreadsheet's `30:05.2`; otherwise nothing. */
export function parseClock(cell = ""): DateTime | undefined {
  const match = cell.includes(":") && clockPattern.exec(cell);
  if (!match) return undefined;
  const [, date, first, second, third, decimals, afterColon, half, sign, zoneHours = 0, zoneMinutes = 0] =
    match;
  const fractionUs = Math.round(Number(`0.${decimals ?? afterColon ?? 0}`) * 1e6);
  if (third === undefined && (decimals ?? afterColon) !== undefined) {
    const microseconds = (Number(first) * 60 + Number(second)) * 1e6 + fractionUs;
    return date === undefined && decimals !== undefined
      ? { date, microseconds, periodUs: hourUs }
      : undefined;
  }
  // Without a date, 12:30 could be hours and minutes, or minutes and seconds.
  if (third === undefined && date === undefined && !half) return undefined;
  const hours = half ? (Number(first) % 12) + (/p/i.test(half) ? 12 : 0) : Number(first);
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const seconds = (hours * 60 + Number(second) - zone) * 60 + Number(third ?? 0);
  return { date, microseconds: seconds * 1e6 + fractionUs, periodUs: 24 * hourUs };
}

/** Microseconds from 1970 to the start of a date; NaN if there is no such date in that order. */
export function dayStartUs(date: string, order: DateOrder): number {
  const fields = date.split(/[-/., ]+/);
  const [day = "", month = "", year = ""] = ["d", "m", "y"].map((letter) => fields[order.indexOf(letter)]);
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : months.indexOf(month.slice(0, 3).toLowerCase());
  if (!/^(\d\d){1,2}$/.test(year) || day.length > 2) return NaN;
  const start = new Date(Date.UTC(Number(year) + (year.length === 2 ? 2000 : 0), monthIndex, Number(day)));
  return start.getUTCMonth() === monthIndex && start.getUTCDate() === Number(day)
    ? start.getTime() * 1000
    : NaN;
}

/** The orders in which a date exists. With dots, a month never comes first, and a year only if it is written in full. */
export function possibleOrders(date: string): DateOrder[] {
  const orders: DateOrder[] = /^\d\d?\./.test(date) ? ["dmy"] : ["dmy", "mdy", "ymd"];
  return orders.filter((order) => !Number.isNaN(dayStartUs(date, order)));
}

/** The order that a title or a heading states, as in `date format M/d/yyyy`, or that a user names. */
export function statedOrder(text: string): DateOrder | undefined {
  const letters =
    /^([dmy])([dmy])([dmy])$|(?<![a-z])([dmy])\4*[-/.]([dmy])\5*[-/.]([dmy])\6*(?![a-su-z])/.exec(
      text.toLowerCase(),
    );
  const order = letters?.slice(1).join("");
  return order === "dmy" || order === "mdy" || order === "ymd" ? order : undefined;
}
