import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import { readTextFile } from "../../input/text-file.js";
import type { Dataset } from "../dataset.js";
import { type ColumnChoice, type Header, maxClasses, readHeader } from "./header.js";
import { LineError, Scanner } from "./scanner.js";

const maxMiB = 400;
/** Sparse rows make a large table from a small file. */
const maxValues = 100_000_000;
const decimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads one row at a time into `cells`, where the class is its position among the declared ones. */
class RowReader {
  readonly cells: Float32Array;
  /** The number of each class. It grows with the rows if the header does not list the classes. */
  readonly classes: Map<string, number>;
  readonly #isInput: Uint8Array;

  constructor(
    private readonly scanner: Scanner,
    private readonly header: Header,
  ) {
    this.cells = new Float32Array(header.attributes.length);
    const listed = typeof header.classes === "object" ? header.classes : [];
    this.classes = new Map(listed.map((name, index) => [name, index]));
    this.#isInput = new Uint8Array(header.attributes.length);
    for (const at of header.inputs) this.#isInput[at] = 1;
  }

  read(): void {
    const { scanner, cells } = this;
    if (scanner.take("{")) this.#sparse();
    else for (let at = 0; at < cells.length; at++) this.#cell(at);
    if (scanner.take("{") && !(scanner.plainNumber() === 1 && scanner.take("}")))
      throw new LineError(
        "weights on single rows are not supported; give whole classes a weight with --class-weight",
      );
    if (!scanner.atLineEnd())
      throw new LineError(`this row has more values than the ${cells.length} attributes`);
  }

  #sparse(): void {
    const { scanner, cells } = this;
    const { attributes, classAt, classes } = this.header;
    cells.fill(0);
    if (typeof classes === "string") cells[classAt] = NaN;
    for (let previous = -1; !scanner.take("}");) {
      if (scanner.atLineEnd()) throw new LineError('this sparse row has no closing "}"');
      const at = scanner.plainNumber();
      if (!Number.isInteger(at) || at <= previous || at >= cells.length)
        throw new LineError(
          `a sparse row must number its attributes in increasing order, from 0 to ${cells.length - 1}`,
        );
      this.#cell(at);
      previous = at;
    }
    if (!Number.isNaN(cells[classAt])) return;
    if (classes === "strings")
      throw new LineError(`this sparse row has no value for "${attributes[classAt]!}"`);
    cells[classAt] = this.#label("0");
  }

  #cell(at: number): void {
    if (this.#isInput[at]) {
      const plain = this.scanner.plainNumber();
      this.cells[at] = Number.isNaN(plain) ? this.#number(at) : plain;
    } else if (at === this.header.classAt)
      this.cells[at] = this.#label(this.#present(at, this.scanner.name()));
    else if (this.scanner.name() === undefined) this.#present(at, undefined);
  }

  #present(at: number, word: string | undefined): string {
    const name = this.header.attributes[at]!;
    if (word === undefined) throw new LineError(`this row ends before it has a value for "${name}"`);
    if (word === "?" && !this.scanner.quoted)
      throw new LineError(
        `"${name}" is missing here, and training needs every value; fill it in or drop the row`,
      );
    return word;
  }

  #label(word: string): number {
    const known = this.classes.get(word);
    if (known !== undefined) return known;
    const { attributes, classAt, classes } = this.header;
    const name = attributes[classAt]!;
    if (typeof classes === "object") {
      const hint =
        decimal.test(word) && !this.scanner.atLineEnd()
          ? "; the row has too many values, or decimal commas where ARFF needs points"
          : suggestion(word, classes);
      throw new LineError(`"${word}" is not among the declared values of "${name}"${hint}`);
    }
    if (classes === "numbers" && !(decimal.test(word) && Number.isInteger(Number(word))))
      throw new LineError(
        `the class "${name}" must be a whole number, not "${word.slice(0, 60)}"; regression trees are not supported`,
      );
    // 1 and 1.0 are one class.
    const label = classes === "numbers" ? String(Number(word)) : word;
    if (!this.classes.has(label)) {
      if (this.classes.size === maxClasses)
        throw new LineError(`"${name}" has more than the limit of ${maxClasses} classes`);
      this.classes.set(label, this.classes.size);
    }
    return this.classes.get(label)!;
  }

  #number(at: number): number {
    const name = this.header.attributes[at]!;
    const word = this.#present(at, this.scanner.word());
    if (!decimal.test(word.trim())) {
      const hint = word.includes(";") ? "; ARFF separates values with commas" : "";
      throw new LineError(`"${name}" must be a number, not "${word.slice(0, 60)}"${hint}`);
    }
    if (!Number.isFinite(Math.fround(Number(word))))
      throw new LineError(`"${name}" is too large here for a 32-bit float`);
    return Number(word);
  }
}

interface ArffOptions extends ColumnChoice {
  readonly advance?: (fraction: number) => void;
}

/** The rows of an ARFF text; or nothing, after reporting why. */
export function parseArff(
  file: string,
  text: string,
  diagnostics: Diagnostics,
  { advance, ...choice }: ArffOptions = {},
): Dataset | undefined {
  const errorsBefore = diagnostics.errorCount;
  const scanner = new Scanner(file, text);
  const header = readHeader(scanner, choice, diagnostics);
  if (!header) return undefined;

  const reader = new RowReader(scanner, header);
  const { cells } = reader;
  let capacity = 256;
  let columns = header.attributes.map(() => new Float32Array(capacity));
  let rows = 0;
  for (let more = scanner.findWord(); more; more = scanner.nextLine()) {
    if (rows * cells.length >= maxValues) {
      diagnostics.error(scanner.place(), `this table is larger than the limit of ${maxValues} values`);
      return undefined;
    }
    try {
      reader.read();
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      diagnostics.error(scanner.place(), error.message);
    }
    if (rows === capacity) {
      capacity *= 2;
      columns = columns.map((values) => {
        const larger = new Float32Array(capacity);
        larger.set(values);
        return larger;
      });
    }
    for (let at = 0; at < cells.length; at++) columns[at]![rows] = cells[at]!;
    if (++rows % 4096 === 0) advance?.(scanner.fractionRead);
  }
  if (rows === 0) diagnostics.error({ file }, "this file has no rows after @data");
  if (diagnostics.errorCount > errorsBefore) return undefined;
  return {
    name: header.relation,
    features: header.inputs.map((at) => header.attributes[at]!),
    classes: [...reader.classes.keys()],
    columns: header.inputs.map((at) => columns[at]!.subarray(0, rows)),
    labels: new Int32Array(columns[header.classAt]!.subarray(0, rows)),
  };
}

export function readArff(file: string, diagnostics: Diagnostics, options?: ArffOptions): Dataset | undefined {
  const text = readTextFile(file, maxMiB, diagnostics);
  return text === undefined ? undefined : parseArff(file, text, diagnostics, options);
}
