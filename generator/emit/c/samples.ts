// What the C templates need in order to turn a sample's bytes into counts, and counts into values.
import { countBounds, widthOf } from "../../../runtime/typescript/sensor/decode.js";
import type {
  Formula,
  PartDescription,
  Reading,
  Source,
} from "../../../runtime/typescript/sensor/description.js";
import { evaluate } from "../../../runtime/typescript/sensor/formula.js";
import { usesSettingsOnly } from "../../catalog/device/formula-analysis.js";
import { constantOf } from "../../plan/expressions.js";
import { Integers } from "../../plan/integers.js";
import { ExpressionPrinter } from "./expression.js";
import { FormulaPrinter, inParameters } from "./formula.js";
import type { Lookups } from "./lookups.js";
import { cMember, type CNames } from "./names.js";

type Readings = Readonly<Record<string, Reading>>;

/** Prints code that has the settings in `config`, and a sample's or the calibration's bytes in a parameter. */
export class SamplePrinter {
  readonly formulas: FormulaPrinter;
  readonly #expressions: ExpressionPrinter;
  readonly #integers: Integers;
  readonly #inFrame: Readings;

  constructor(
    private readonly part: PartDescription,
    names: CNames,
    lookups: Lookups,
  ) {
    this.formulas = new FormulaPrinter(names, lookups, inParameters);
    this.#expressions = new ExpressionPrinter(names, lookups, inParameters, (name) => ({
      text: name,
      variable: { name, length: 0 },
    }));
    this.#integers = new Integers(part.settings);
    const own = part.sources.flatMap(({ id, reading }) => (reading ? [[id, reading] as const] : []));
    this.#inFrame = { ...Object.fromEntries(own), ...part.counts };
  }

  /** A test of the settings, with no floating point if it can be helped. */
  test(formula: Formula): string {
    const test = this.#integers.test(formula);
    const known = constantOf(test);
    return known === undefined ? this.#expressions.condition(test) : String(known !== 0);
  }

  count(buffer: string, reading: Reading): string {
    return this.#expressions.count(buffer, reading);
  }

  /** The members of the struct of counts: the sources', and then the further ones. */
  counts(): object[] {
    return Object.entries(this.#inFrame).map(([id, reading]) => {
      const source = this.part.sources.find((candidate) => candidate.id === id);
      const isUnsigned = !reading.signed && widthOf(reading) === 32;
      return {
        member: cMember(id),
        type: isUnsigned ? "sensorloom_unsigned_count" : "sensorloom_count",
        value: this.count("frame", reading),
        isValid: this.#isValid(source?.isOn ?? 1, source?.noValue, this.#inFrame),
      };
    });
  }

  /** A source's value, or NaN if its count is not valid. */
  value({ id, value = NaN }: Source): string {
    const orNan = (formula: Formula): string =>
      `counts->${cMember(id)}.is_valid ? ${this.formulas.operand(formula)} : SENSORLOOM_NAN`;
    if (typeof value === "number" || value[0] !== "*" || value.length !== 3) return orNan(value);
    // Sources that share a scale and a validity then share one test too.
    const [, count, scale] = value as readonly ["*", Formula, Formula];
    return usesSettingsOnly(scale) ? `${this.formulas.operand(count)} * (${orNan(scale)})` : orNan(value);
  }

  /** For each tag, the counts that a word of the FIFO holds. */
  fifoWords(): object[] {
    return (this.part.fifo?.tags ?? []).map(({ tag, readings }) => ({
      tag,
      counts: this.part.sources
        .filter(({ id }) => Object.hasOwn(readings, id))
        .map(({ id, noValue }) => ({
          member: cMember(id),
          value: this.count("bytes", readings[id]!),
          isValid: this.#isValid(1, noValue, readings),
        })),
    }));
  }

  #isValid(isOn: Formula, noValue: Formula | undefined, readings: Readings): string {
    const tests = [
      this.test(isOn),
      ...(noValue === undefined ? [] : [`!(${this.#exactTest(noValue, readings)})`]),
    ];
    const open = tests.filter((test) => test !== "true");
    return open.length > 1 ? `(${open[0]!}) && ${open[1]!}` : (open[0] ?? "true");
  }

  /** For a test that passes `isExactTest`. */
  #exactTest(test: Formula, readings: Readings): string {
    if (usesSettingsOnly(test)) return this.test(test);
    const [operator, left, right] = test as readonly [string, Formula, Formula];
    if (operator === "raw") return this.#exactTest(["!=", test, 0], readings);
    if (operator === "!") return `!(${this.#exactTest(left, readings)})`;
    if (operator === "&&" || operator === "||")
      return `(${this.#exactTest(left, readings)}) ${operator} (${this.#exactTest(right, readings)})`;
    const [[, id], number] = [left as readonly ["raw", string], right as number];
    // A compiler warns of a comparison that the count's type decides.
    const { lowest, highest } = countBounds(readings[id]);
    const outcomes = [lowest, highest, Math.min(Math.max(number, lowest), highest)].map((count) =>
      evaluate(test, { settings: {}, raw: { [id]: count }, round: (value) => value }),
    );
    if (new Set(outcomes).size === 1) return String(outcomes[0] !== 0);
    return `counts->${cMember(id)}.value ${operator} ${number}${highest > 0x7fffffff ? "u" : ""}`;
  }
}
