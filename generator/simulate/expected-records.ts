// Reads back what `simulate` once printed, in any of its formats, one record at a time.
import { LogBytes } from "../../runtime/typescript/log/log-bytes.js";
import { inputError } from "../input/diagnostics.js";

/** A scalar as JSON or CSV has it. A whole number too large for a double is a `bigint`. */
export type Scalar = number | bigint | string | boolean | null;

export interface ExpectedRecord {
  /** Where it starts in its file. */
  readonly line: number;
  /** Each scalar by its path, such as `pose.level` or `bins[3]`. */
  readonly scalars: ReadonlyMap<string, Scalar>;
}

const maxRecordLength = 2 ** 28;

class RecordFile extends LogBytes {
  constructor(private readonly path: string) {
    super(path);
  }

  fail(message: string, line: number): never {
    throw inputError({ file: this.path, line }, message);
  }
}

export function parseNumber(text: string): number | bigint {
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);
}

/** Adds a scalar under its path. An object may have two members of one name, and the second is `name (2)`. */
function addScalar<T>(scalars: Map<string, T>, path: string, value: T): void {
  let name = path;
  for (let copy = 2; scalars.has(name); copy++) name = `${path} (${copy})`;
  scalars.set(name, value);
}

/** The scalars of valid JSON. `JSON.parse` would round large whole numbers, and drop a repeated name. */
export function jsonScalars(json: string): Map<string, Scalar> {
  const scalars = new Map<string, Scalar>();
  const open: { readonly path: string; index?: number }[] = [];
  let path = "";
  for (const [token, text, colon] of json.matchAll(
    /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}[\],]|[^\s{}[\],]+/g,
  )) {
    const parent = open.at(-1);
    if (colon) path = `${open.length > 1 ? `${parent!.path}.` : ""}${JSON.parse(text!) as string}`;
    else if (token === "{") open.push({ path });
    else if (token === "[") path = `${open[open.push({ path, index: 0 }) - 1]!.path}[0]`;
    else if (token === "}" || token === "]") open.pop();
    else if (token !== ",")
      addScalar(scalars, path, /^[-\d]/.test(token) ? parseNumber(token) : (JSON.parse(token) as Scalar));
    else if (parent?.index !== undefined) path = `${parent.path}[${++parent.index}]`;
  }
  return scalars;
}

/** Joins lines until `isOpen`, which sees each in turn, says that the record has ended. */
function joinLines(file: RecordFile, first: string, isOpen: (line: string) => boolean): string {
  const start = file.linesRead;
  let text = first;
  for (let line: string | undefined = first; isOpen(line); text += `\n${line}`) {
    line = file.nextLine();
    if (line === undefined || text.length > maxRecordLength) file.fail("this record does not end", start);
  }
  return text;
}

function nextFilledLine(file: RecordFile): string | undefined {
  for (let line; (line = file.nextLine()) !== undefined;) if (line.trim()) return line;
  return undefined;
}

function* jsonRecords(file: RecordFile, first: string): Generator<ExpectedRecord, void> {
  let depth = 0;
  const isOpen = (line: string): boolean => {
    for (const [token] of line.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}]/g))
      depth += token === "{" ? 1 : token === "}" ? -1 : 0;
    return depth > 0;
  };
  for (let opening: string | undefined = first; opening !== undefined; opening = nextFilledLine(file)) {
    const line = file.linesRead;
    const json = joinLines(file, opening, isOpen);
    try {
      JSON.parse(json);
    } catch {
      file.fail("this is not a JSON record, such as simulate prints", line);
    }
    yield { line, scalars: jsonScalars(json) };
  }
}

function csvCells(file: RecordFile, first: string, separator: string): string[] {
  let isQuoted = false;
  const text = joinLines(file, first, (line) => (isQuoted = isQuoted !== (line.split('"').length % 2 === 0)));
  const cell = new RegExp(`${separator}(?: *"([^"]*(?:""[^"]*)*)"|([^${separator}]*))`, "g");
  return Array.from((separator + text).matchAll(cell), ([, quoted, plain]) =>
    // The writer puts an apostrophe before text that a spreadsheet would take for a formula.
    (plain ?? quoted!.replaceAll('""', '"')).replace(/^'(?=[-=+@\t\r])/, ""),
  );
}

function* csvRecords(file: RecordFile, top: string): Generator<ExpectedRecord, void> {
  // A spreadsheet may have saved the file again, with a separator of its own.
  const stated = /^"?sep=([,;\t])"?$/i.exec(top)?.[1];
  const heading = stated ? (nextFilledLine(file) ?? "") : top;
  const bare = heading.replace(/"[^"]*"/g, "");
  const separator = stated ?? [",", ";", "\t"].find((candidate) => bare.includes(candidate)) ?? ",";
  const paths = csvCells(file, heading, separator).map((path) => path.trim());
  for (let first; (first = nextFilledLine(file)) !== undefined;) {
    const line = file.linesRead;
    const cells = csvCells(file, first, separator);
    if (cells.length !== paths.length)
      file.fail(`this row has ${cells.length} cells, but the header has ${paths.length}`, line);
    yield { line, scalars: new Map(cells.flatMap((cell, at) => (cell ? [[paths[at]!, cell]] : []))) };
  }
}

/** First lines that would otherwise be taken for the header of a CSV file. */
const wrappers: readonly (readonly [RegExp, string])[] = [
  [/^```/, "this line is a Markdown code fence; remove it"],
  [/^\s*\[\s*(?:\{|$)/, "this is a JSON array; write the records one after another, as simulate prints them"],
  [/^\s*(?:\/\/|# )/, "recorded output cannot have comments; remove this line"],
];

export class ExpectedRecords {
  /** CSV has no types, so all its scalars are text, and it has no cell for empty text or for `null`. */
  readonly isCsv: boolean;
  readonly #file: RecordFile;
  readonly #records: Iterator<ExpectedRecord, void>;

  constructor(path: string) {
    const file = (this.#file = new RecordFile(path));
    const first = nextFilledLine(file);
    const [, fault] = wrappers.find(([start]) => start.test(first ?? "")) ?? [];
    if (fault) file.fail(fault, file.linesRead);
    this.isCsv = first !== undefined && !first.trimStart().startsWith("{");
    this.#records = first === undefined ? [].values() : (this.isCsv ? csvRecords : jsonRecords)(file, first);
  }

  next(): ExpectedRecord | undefined {
    return this.#records.next().value ?? undefined;
  }

  close(): void {
    this.#file.close();
  }
}
