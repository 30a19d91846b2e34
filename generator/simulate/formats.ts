// Output records as text.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Field, objectJson, valueJson } from "../../runtime/typescript/flow/output.js";
import { systemReason } from "../input/diagnostics.js";
import type { Observer } from "./observer.js";

export const formats = ["json", "ndjson", "csv"] as const;
export type Format = (typeof formats)[number];

type Write = (text: string) => Promise<void>;

function jsonWriter(write: Write, isIndented: boolean): Observer {
  let text = "";
  let gap = "";
  return {
    output(field) {
      text += `${gap}${objectJson([field], isIndented ? "" : undefined)}\n`;
      if (isIndented) gap = "\n";
    },
    async flush() {
      const ready = text;
      text = "";
      if (ready) await write(ready);
    },
  };
}

function csvText(text: string): string {
  // A spreadsheet would take these for the start of a formula.
  const inert = /^[-=+@\t\r]/.test(text) ? `'${text}` : text;
  return /^$|[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function csvCell(field: Field): string {
  if (field.schema === "String") return csvText(field.value);
  const json = valueJson(field);
  return json === "null" ? "" : json;
}

function inTemporaryFolder<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw new Error(
      `cannot keep the CSV rows in the temporary folder ${tmpdir()}: ${systemReason(error)}; set TMPDIR to another folder, or use --format ndjson`,
      { cause: error },
    );
  }
}

/** Batches of text, kept on disk in a file that has no name. */
class Spool {
  readonly #descriptor: number;
  readonly #sizes: number[] = [];

  constructor() {
    const folder = inTemporaryFolder(() => mkdtempSync(join(tmpdir(), "sensorloom-")));
    try {
      this.#descriptor = inTemporaryFolder(() => openSync(join(folder, "rows"), "w+"));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  add(text: string): void {
    const bytes = Buffer.from(text);
    inTemporaryFolder(() => writeFileSync(this.#descriptor, bytes));
    this.#sizes.push(bytes.length);
  }

  *drain(): Generator<string, void> {
    let position = 0;
    for (const size of this.#sizes) {
      const bytes = Buffer.allocUnsafe(size);
      position += readSync(this.#descriptor, bytes, 0, size, position);
      yield bytes.toString();
    }
    closeSync(this.#descriptor);
  }
}

const maxColumns = 16384;

/** A column for each scalar's path. The last record may bring a new one, so rows wait on disk for their header. */
function csvWriter(write: Write): Observer {
  const columns = new Map<string, number>();
  const spool = new Spool();
  let rows: [width: number, text: string][] = [];

  const fill = (cells: string[], field: Field, path: string): void => {
    if (field.schema === "Object") {
      for (const member of field.value) fill(cells, member, `${path}.${member.name}`);
      return;
    }
    if (field.schema === "Array") {
      field.value.forEach((item, index) => fill(cells, item, `${path}[${index}]`));
      return;
    }
    // An object may have two members of one name.
    let name = path;
    for (let copy = 2; cells[columns.get(name) ?? -1] !== undefined; copy++) name = `${path} (${copy})`;
    if (!columns.has(name)) columns.set(name, columns.size);
    if (columns.size > maxColumns)
      throw new RangeError(`the output has more than ${maxColumns} columns; use --format ndjson`);
    cells[columns.get(name)!] = csvCell(field);
  };
  return {
    output(field) {
      const cells: string[] = [];
      fill(cells, field, field.name);
      rows.push([Math.max(cells.length, 1), cells.join(",")]);
    },
    flush() {
      if (rows.length > 0) spool.add(JSON.stringify(rows));
      rows = [];
    },
    async end() {
      if (columns.size === 0) return;
      await write(`${[...columns.keys()].map(csvText).join(",")}\n`);
      for (const batch of spool.drain()) {
        const lines = (JSON.parse(batch) as typeof rows).map(
          ([width, text]) => text + ",".repeat(columns.size - width),
        );
        await write(lines.map((line) => `${line || '""'}\n`).join(""));
      }
    },
  };
}

/** An observer that gives the outputs to `write`. `json` is Huxon's layout: indented objects, one after another. */
export function outputWriter(format: Format, write: Write): Observer {
  return format === "csv" ? csvWriter(write) : jsonWriter(write, format === "json");
}
