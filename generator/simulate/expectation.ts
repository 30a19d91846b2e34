// `simulate --expect`: compares each output with a recorded one, and stops at the first difference.
import { type Field, objectJson } from "../../runtime/typescript/flow/output.js";
import { inputError, InputError, type Place } from "../input/diagnostics.js";
import type { ApplicationDescription } from "./application.js";
import {
  type ExpectedRecord,
  ExpectedRecords,
  jsonScalars,
  parseNumber,
  type Scalar,
} from "./expected-records.js";
import { withExcerpt } from "./places.js";
import type { Observer, TickNamer } from "./observer.js";

const isNumeric = (value: Scalar | undefined): value is number | bigint =>
  typeof value === "number" || typeof value === "bigint";
const shown = (value: Scalar): string => (typeof value === "string" ? JSON.stringify(value) : String(value));

/** The text of a CSV cell, as the type of the value that it is compared with. */
function typedLike(got: Scalar, cell: string): Scalar {
  if (typeof got === "boolean" && /^(true|false)$/i.test(cell)) return cell.toLowerCase() === "true";
  // A spreadsheet may have written a decimal comma. Beside a whole number, a comma more likely marks thousands.
  const number = (typeof got === "number" && !Number.isInteger(got) ? cell.replace(",", ".") : cell).trim();
  return isNumeric(got) && !Number.isNaN(Number(number)) ? parseNumber(number) : cell;
}

function isClose(got: Scalar, wanted: Scalar, tolerance: number): boolean {
  if (!isNumeric(got) || !isNumeric(wanted)) return got === wanted;
  if (typeof got === "bigint" && typeof wanted === "bigint")
    return Math.abs(Number(got - wanted)) <= tolerance;
  // Without the margin, 1.1 would not be within 0.1 of 1.
  return Math.abs(Number(got) - Number(wanted)) <= tolerance * (1 + 1e-9);
}

/** Such a row is not skipped, because an output whose values are all null looks the same. */
const emptyRowHint = (record: ExpectedRecord | undefined): string =>
  record?.scalars.size === 0 ? "; this row is empty, so remove it if a spreadsheet added it" : "";

export class Expectation implements Observer {
  readonly #records: ExpectedRecords;
  #description!: ApplicationDescription;
  #nameOfTick!: TickNamer;
  #count = 0;

  /** Numbers may differ by up to `tolerance`. */
  constructor(
    private readonly file: string,
    private readonly tolerance: number,
  ) {
    this.#records = new ExpectedRecords(file);
  }

  start(description: ApplicationDescription): void {
    this.#description = description;
  }

  batch(nameOfTick: TickNamer): void {
    this.#nameOfTick = nameOfTick;
  }

  output(field: Field, _timeUs: number, node: number, tick: number): void {
    const expected = this.#records.next();
    const got = jsonScalars(objectJson([field]));
    const difference = expected
      ? this.#difference(got, expected.scalars)
      : `this file ends after ${this.#count}, but the application goes on with "${field.name}"`;
    this.#count++;
    if (difference === undefined) return;
    const { label, place } = this.#description.nodes[node]!;
    const message = `output ${this.#count} differs, from node "${label}" on ${this.#nameOfTick(tick)}: ${difference}${emptyRowHint(expected)}`;
    const related = { ...withExcerpt(place), message: `node "${label}" is declared here` };
    throw new InputError([{ severity: "error", ...this.#place(expected?.line), message, related }]);
  }

  end(): void {
    const expected = this.#records.next();
    this.#records.close();
    if (expected)
      throw inputError(
        this.#place(expected.line),
        `output ${this.#count + 1} is missing: the application stopped after ${this.#count}${emptyRowHint(expected)}`,
      );
  }

  #place(line: number | undefined): Place {
    return { file: this.file, line };
  }

  #difference(got: ReadonlyMap<string, Scalar>, expected: ReadonlyMap<string, Scalar>): string | undefined {
    const { isCsv } = this.#records;
    const missing = [...expected.keys()].find((path) => !got.has(path));
    for (const [path, value] of got) {
      const recorded = expected.get(path);
      if (recorded === undefined && isCsv && (value === null || value === "")) continue;
      if (recorded === undefined)
        return `it has ${path} = ${shown(value)}, where ${missing ?? "nothing"} was expected`;
      const wanted = isCsv ? typedLike(value, recorded as string) : recorded;
      if (!isClose(value, wanted, this.tolerance))
        return `${path} is ${shown(value)}, but ${shown(wanted)} was expected`;
    }
    return missing === undefined ? undefined : `it has no ${missing}`;
  }
}
