import { commentMark, endsInQuotes } from "./cells.js";
import type { Remedy } from "./choices.js";
import { withoutColours } from "./encoding.js";
import { LogBytes } from "./log-bytes.js";
import { LogError, type LogProblem } from "./log-error.js";

export interface LogCallbacks {
  /** Called with the fraction of the file that has been read. It is never called for a pipe. */
  readonly onProgress?: (fraction: number) => void;
  /** Called once for each kind of warning in a file, and for each of the first few lines that are skipped. */
  readonly onWarning?: (warning: LogProblem) => void;
  /** Called with a sentence for each source, and one for the time, that says which column and unit it took. */
  readonly onNote?: (note: string) => void;
}

/** A line of a log, or several if a quoted cell holds line breaks. */
export interface Line {
  readonly text: string;
  /** Counts from 1. */
  readonly number: number;
  /** Whether the file stops in this line, with no line break after it. */
  readonly isUnfinished: boolean;
}

const maxLinesInCell = 100;

/** A log's lines, and the place to report what is wrong with them. */
export class LogFile {
  readonly input: LogBytes;
  /** Lines that were read ahead, the next one last. */
  readonly #ahead: Line[] = [];
  readonly #warned = new Set<string>();

  constructor(
    readonly file: string,
    private readonly callbacks: LogCallbacks,
  ) {
    this.input = new LogBytes(file, callbacks.onProgress);
  }

  /** Whether lines that were put back come before the unread bytes of `input`. */
  get hasReadAhead(): boolean {
    return this.#ahead.length > 0;
  }

  /** The next line, or nothing at the end of the file. */
  nextLine(): Line | undefined {
    const first = this.#nextSingleLine();
    const opensCell = first && endsInQuotes(first.text, false) && !commentMark.test(first.text);
    if (!opensCell) return first;
    const rest: Line[] = [];
    let isOpen: boolean | undefined = true;
    for (let line; isOpen && rest.length < maxLinesInCell && (line = this.#nextSingleLine()); rest.push(line))
      isOpen = endsInQuotes(line.text, true);
    if (isOpen === false) {
      const text = [first, ...rest].map((line) => line.text).join("\n");
      return { text, number: first.number, isUnfinished: rest.at(-1)!.isUnfinished };
    }
    // The quote was stray, and must not swallow the rows after it.
    this.putBack(rest);
    return first;
  }

  #nextSingleLine(): Line | undefined {
    if (this.hasReadAhead) return this.#ahead.pop();
    const { input } = this;
    const text = input.nextLine();
    if (text === undefined) return undefined;
    return { text: withoutColours(text), number: input.linesRead, isUnfinished: input.isUnfinished };
  }

  /** Makes `nextLine` give these lines again. */
  putBack(lines: readonly Line[]): void {
    for (const line of lines.toReversed()) this.#ahead.push(line);
  }

  /** The next lines, which stay unread. There are fewer than `count` at the end of the file or after 1 MiB. */
  peek(count: number): Line[] {
    const lines: Line[] = [];
    for (
      let line, size = 0;
      lines.length < count && size < 2 ** 20 && (line = this.nextLine());
      lines.push(line)
    )
      size += line.text.length;
    this.putBack(lines);
    return lines;
  }

  /** Line 0 stands for the whole file. */
  fail(line: number, message: string, remedy?: Remedy): never {
    throw new LogError(this.#problem(line, message, remedy));
  }

  warnOnce(kind: string, line: number, message: string, remedy?: Remedy): void {
    if (this.#warned.has(kind)) return;
    this.#warned.add(kind);
    this.callbacks.onWarning?.(this.#problem(line, message, remedy));
  }

  note(message: string): void {
    this.callbacks.onNote?.(`${this.file}: ${message}`);
  }

  #problem(line: number, message: string, remedy: Remedy | undefined): LogProblem {
    return { file: this.file, ...(line > 0 && { line }), message, ...(remedy && { remedy }) };
  }
}
