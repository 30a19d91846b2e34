import { fstatSync, writeFileSync } from "node:fs";
import { type Diagnostic, formatDiagnostic, systemReason } from "../input/diagnostics.js";

type Send = (text: string | Uint8Array) => Promise<void>;

const eraseLine = "\r\x1b[K";
const ignore = (): void => undefined;
let hasStatus = false;
let send: Send | undefined;
let outlivesReader = false;

/** Standard error. Nothing can be said about a failure to write there, so the run carries on. */
function errorStream(): NodeJS.WriteStream {
  if (!process.stderr.listeners("error").includes(ignore)) process.stderr.on("error", ignore);
  return process.stderr;
}

/** Shows a line on the terminal until anything else is printed. It is cut to fit, as a wrapped line would stay. */
export function showStatus(line: string): void {
  errorStream().write(`${eraseLine}${line.slice(0, (process.stderr.columns || 80) - 1)}\r`);
  hasStatus = true;
}

export function clearStatus(): void {
  if (hasStatus) errorStream().write(eraseLine);
  hasStatus = false;
}

/** Call this if the run still has files to write after it prints. A closed pipe then ends only the printing. */
export function outliveReader(): void {
  outlivesReader = true;
}

function outputFailed(error: unknown): void {
  if ((error as NodeJS.ErrnoException).code !== "EPIPE") {
    printNote(`error: cannot write to standard output: ${systemReason(error)}`);
    process.exit(1);
  }
  if (!outlivesReader) process.exit();
  send = () => Promise.resolve();
}

/** Node's own stream for a file does not notice when the system takes only part of a write. */
const sendToFile: Send = (text) => {
  try {
    writeFileSync(1, text);
  } catch (error) {
    outputFailed(error);
  }
  return Promise.resolve();
};

function openOutput(): Send {
  if (fstatSync(1).isFile()) return sendToFile;
  process.stdout.on("error", outputFailed);
  return (text) => {
    if (process.stdout.isTTY) clearStatus();
    return new Promise((resolve) => process.stdout.write(text, () => resolve()));
  };
}

/**
 * Writes a result, and resolves once the reader has taken all of it. A closed pipe ends the process
 * quietly, and any other failure ends it with an error.
 */
export function print(text: string | Uint8Array): Promise<void> {
  send ??= openOutput();
  return send(text);
}

/** Writes one line of progress or explanation to standard error. */
export function printNote(line: string): void {
  clearStatus();
  errorStream().write(`${line}\n`);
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
