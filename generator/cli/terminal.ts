import { type Diagnostic, formatDiagnostic } from "../input/diagnostics.js";

const eraseLine = "\r\x1b[K";
let watchingPipe = false;
let hasStatus = false;

/** Shows a line on the terminal until anything else is printed. It is cut to fit, as a wrapped line would stay. */
export function showStatus(line: string): void {
  process.stderr.write(`${eraseLine}${line.slice(0, (process.stderr.columns || 80) - 1)}\r`);
  hasStatus = true;
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write(eraseLine);
  hasStatus = false;
}

/** Writes a result, and resolves once the reader has taken it. A closed pipe ends the process quietly. */
export function print(text: string | Uint8Array): Promise<void> {
  if (!watchingPipe) {
    watchingPipe = true;
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") printNote(`error: cannot write to standard output: ${error.message}`);
      process.exit(error.code === "EPIPE" ? 0 : 1);
    });
  }
  if (process.stdout.isTTY) clearStatus();
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

/** Writes one line of progress or explanation to standard error. */
export function printNote(line: string): void {
  clearStatus();
  process.stderr.write(`${line}\n`);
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
