import type { Cells, LineFormat } from "./layout.js";
import type { LogFile } from "./log-file.js";

const linesExamined = 200;
/** From a pipe each line has to be waited for. */
const linesExaminedInPipe = 20;

/** A log's first whole rows, for deciding what its header leaves open. They are read ahead only when asked for. */
export class FirstRows {
  #rows: Cells[] | undefined;

  constructor(
    private readonly log: LogFile,
    private readonly format: LineFormat,
  ) {}

  get all(): readonly Cells[] {
    return (this.#rows ??= this.#whole(this.log.input.isFile ? linesExamined : linesExaminedInPipe));
  }

  /** As `all`, but from a pipe only the very first, so that nothing is held back. */
  get atHand(): readonly Cells[] {
    return this.log.input.isFile ? this.all : (this.#rows ?? this.#whole(1));
  }

  #whole(lines: number): Cells[] {
    return this.log.peek(lines).flatMap(({ text }) => {
      const row = this.format.split(text);
      return row && row.fault === undefined ? [row] : [];
    });
  }
}

/** The middle one of some numbers; NaN if there are none. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
