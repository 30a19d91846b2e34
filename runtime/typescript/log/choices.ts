/** What the user knows of a log that its header does not say. The id `timestamp` stands for the time. */
export interface LogChoices {
  /** A heading, or a column's number from 1, by source id. The time's column may also be `none`. */
  readonly columns?: Readonly<Record<string, string | number>>;
  /**
   * A unit such as `mg`, or the size of a count such as `0.061 mg`, by source id. The id without its axis, such
   * as `acc`, stands for all axes. The time's unit may also be a date's order: `dmy`, `mdy` or `ymd`.
   */
  readonly units?: Readonly<Record<string, string>>;
  /** Skips damaged lines with a warning, wherever they are. */
  readonly skipBadLines?: boolean;
}

export const timeId = "timestamp";

/** The choices that settle a problem. Each front end spells them in its own way. */
export interface Remedy extends LogChoices {
  /** How the advice starts, such as "to read it in mg". */
  readonly purpose: string;
}

/** A user's choice for an id, whatever else the object inherits. */
export function choiceFor(choices: LogChoices["columns"], id: string): string | undefined {
  return choices && Object.hasOwn(choices, id) ? String(choices[id]).trim() : undefined;
}
