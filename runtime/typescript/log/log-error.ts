import type { LogChoices, Remedy } from "./choices.js";

/** Something wrong or doubtful in a log. Lines count from 1. */
export interface LogProblem {
  readonly file: string;
  readonly line?: number;
  readonly message: string;
  /** The choices that would let the log be read as it is. */
  readonly remedy?: Remedy;
}

/** The problem's message, followed by its remedy in the words of `spell`. */
export function withRemedy({ message, remedy }: LogProblem, spell: (choices: LogChoices) => string): string {
  if (!remedy) return message;
  const { purpose, ...choices } = remedy;
  return `${message}; ${purpose}, ${spell(choices)}`;
}

/** A log that cannot be read. */
export class LogError extends Error {
  override readonly name = "LogError";

  constructor(readonly problem: LogProblem) {
    const message = withRemedy(problem, (choices) => `pass the options ${JSON.stringify(choices)}`);
    super(`${problem.file}${problem.line === undefined ? "" : `:${problem.line}`}: ${message}`);
  }
}

/** A piece of a log, short enough to stand in a message. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}
