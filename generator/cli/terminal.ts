import { type Diagnostic, formatDiagnostic } from "../input/diagnostics.js";

let watchingPipe = false;

/** Writes a result, and resolves once the reader has taken it. A closed pipe ends the process quietly. */
export function print(text: string | Uint8Array): Promise<void> {
  if (!watchingPipe) {
    watchingPipe = true;
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") printNote(`error: cannot write to standard output: ${error.message}`);
      process.exit(error.code === "EPIPE" ? 0 : 1);
    });
  }
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

/** Writes one line of progress or explanation to standard error. */
export function printNote(line: string): void {
  // On a terminal a progress bar may be standing on this line.
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${line}\n`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) printNote(formatDiagnostic(diagnostic));
}

/** Lines up cells in columns. */
export function columns(rows: readonly (readonly string[])[], indent = ""): string {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, cell.length)));
  return rows
    .map(
      (row) =>
        `${indent}${row
          .map((cell, index) => cell.padEnd(widths[index]!))
          .join("  ")
          .trimEnd()}\n`,
    )
    .join("");
}

/** `104 Hz`, but `off`. */
export function withUnit(value: number | string, symbol: string): string {
  return typeof value === "number" ? `${value} ${symbol}`.trimEnd() : value;
}
