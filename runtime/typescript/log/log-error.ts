/** Something wrong or doubtful in a log. Lines count from 1. */
export interface LogProblem {
  readonly file: string;
  readonly line?: number;
  readonly message: string;
}

/** A log that cannot be read. */
export class LogError extends Error {
  override readonly name = "LogError";

  constructor(readonly problem: LogProblem) {
    super(`${problem.file}${problem.line === undefined ? "" : `:${problem.line}`}: ${problem.message}`);
  }
}

/** A piece of a log, short enough to stand in a message. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}
