// What the header stage decides, and the row stage follows.
import type { DateOrder } from "./clock.js";

export interface Column {
  readonly cell: number;
  /** How messages name it. */
  readonly label: string;
  /** Dividing by 1000 gives the nearest double, where multiplying by 0.001 may not. */
  readonly divisor: number;
  readonly offset: number;
  readonly whole: boolean;
  /** The cells of all axes of its sensor, its own included. They are empty together or not at all. */
  readonly axisCells: readonly number[];
}

/** A time that is written as a number. */
export interface CountedTime {
  readonly kind: "count";
  readonly cell: number;
  readonly label: string;
  /** The length of its unit. */
  readonly microseconds: number;
}

/** A time of day, perhaps with a date. */
export interface DateTimeColumn {
  readonly kind: "clock";
  /** Absent if it is the stamp that a serial monitor puts before each line. */
  readonly cell: number | undefined;
  /** Present if the date has a column of its own. */
  readonly dateCell?: number;
  readonly label: string;
  /** The orders in which its dates may be written, as far as is known before the rows are read. */
  readonly orders: readonly DateOrder[];
}

export type TimeColumn = CountedTime | DateTimeColumn;

/** A line of data, taken apart. */
export interface Cells {
  readonly cells: readonly string[];
  /** The time that a serial monitor put in front of it. */
  readonly stamp?: string | undefined;
  /** Why the line is not a whole row, if its shape already shows that. */
  readonly fault?: string;
}

/** How the lines of one log fall into cells. */
export interface LineFormat {
  /** Present if a line is only cells between separators. */
  readonly separator: string | undefined;
  readonly minCells: number;
  readonly maxCells: number;
  /** Nothing for a blank line or a comment. */
  split(line: string): Cells | undefined;
}

export interface Layout {
  readonly format: LineFormat;
  readonly columns: readonly Column[];
  readonly time: TimeColumn | undefined;
  /** Absent for a log that is read by position, where every row must be whole. */
  readonly header?: {
    /** Whether a line is the header, or a title above it, once more. */
    isRepeatedIn(line: string): boolean;
    /** Whether a line names the sources too, but in another way. */
    isChangedIn(line: string): boolean;
  };
  /** How many decimals the last cell of each early row has, if that is always the same. */
  readonly lastCellDecimals?: number | undefined;
}
