import { distance } from "fastest-levenshtein";

/** Where a problem is. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The text of that line. */
  readonly excerpt?: string;
}

export interface Remark extends Place {
  readonly message: string;
}

export interface Diagnostic extends Remark {
  readonly severity: "error" | "warning";
  /** The other end of a conflict. */
  readonly related?: Remark;
}

/** A place, or something that can find its place on demand. */
export type Locatable = Place | { place(): Place };

const locate = (where: Locatable): Place => ("place" in where ? where.place() : where);

/** Bad input. It carries every problem that was found, warnings included. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
  }
}

/** For a problem after which nothing more can be checked. */
export function inputError(where: Locatable, message: string): InputError {
  return new InputError([{ severity: "error", ...locate(where), message }]);
}

/** The most problems that one run reports. */
const maxErrors = 500;

/** Collects problems, so that one run reports them all. */
export class Diagnostics {
  readonly #found = new Map<string, Diagnostic>();
  #errors = 0;

  get all(): Diagnostic[] {
    return [...this.#found.values()];
  }

  /** Grows with every call of `error`, so comparing it tells whether a step failed. */
  get errorCount(): number {
    return this.#errors;
  }

  error(where: Locatable, message: string, related?: readonly [Locatable, string]): void {
    this.#errors++;
    this.#add("error", where, message, related);
    if (this.#errors >= maxErrors && this.#found.size >= maxErrors) {
      throw new InputError([
        ...this.all,
        {
          severity: "error",
          file: locate(where).file,
          message: `stopping after ${maxErrors} problems; fix these, and run the command again to see the rest`,
        },
      ]);
    }
  }

  warning(where: Locatable, message: string, related?: readonly [Locatable, string]): void {
    if (this.#found.size < maxErrors) this.#add("warning", where, message, related);
  }

  throwIfErrors(): void {
    if (this.#errors > 0) throw new InputError(this.all);
  }

  #add(
    severity: Diagnostic["severity"],
    where: Locatable,
    message: string,
    related?: readonly [Locatable, string],
  ): void {
    const place = locate(where);
    // Many sensors share a file, and its faults should be reported once.
    const key = JSON.stringify([place.file, place.line, place.column, message]);
    this.#found.set(key, {
      severity,
      ...place,
      message,
      ...(related && { related: { ...locate(related[0]), message: related[1] } }),
    });
  }
}

const excerptWidth = 160;
const printable = (text: string): string => text.replace(/[^\P{Cc}\t]/gu, "\uFFFD");

function formatRemark(label: string, { file, line, column, excerpt, message }: Remark): string {
  const heading = printable(
    `${[file, line, column].filter((part) => part !== undefined).join(":")}: ${label}: ${message}`,
  );
  if (excerpt === undefined) return heading;
  const start = Math.max(0, (column ?? 0) - excerptWidth + 40);
  const shown = printable(excerpt.slice(start, start + excerptWidth));
  const caret =
    column === undefined ? "" : `\n  ${shown.slice(0, column - 1 - start).replace(/[^\t]/g, " ")}^`;
  return `${heading}\n  ${shown}${caret}`;
}

/** `file:line:column: error: message`, then the line with a caret, then the other end of a conflict. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const own = formatRemark(diagnostic.severity, diagnostic);
  return diagnostic.related ? `${own}\n${formatRemark("note", diagnostic.related)}` : own;
}

/** The end of a message about an unknown name: the near miss, or else the known names when they are few. */
export function suggestion(name: string, known: Iterable<string>): string {
  const candidates = [...known];
  const reach = name.length > 100 ? 0 : Math.max(name.length > 2 ? 2 : 1, Math.floor(name.length / 3));
  let best: { candidate: string; edits: number } | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > reach) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits <= reach && edits < (best?.edits ?? Infinity)) best = { candidate, edits };
  }
  if (best) return `; did you mean "${best.candidate}"?`;
  return candidates.length > 0 && candidates.length <= 16 ? `; expected one of ${candidates.join(", ")}` : "";
}

export { systemReason } from "../../runtime/typescript/system-reason.js";
