import jsep from "jsep";
import type { Setting } from "../../../runtime/typescript/sensor/description.js";
import { evaluate, type Formula, type Operator } from "../../../runtime/typescript/sensor/formula.js";
import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import type { Located } from "../spec-files.js";
import { outcomesOf, termsIn } from "./formula-analysis.js";

type SettingFacts = Pick<Setting, "id" | "key" | "choices" | "range">;

/** The names that a formula may use. */
export interface Vocabulary {
  readonly settings: readonly SettingFacts[];
  /** `raw`, calibration and named formulas. */
  readonly values?: ReadonlyMap<string, Formula>;
  /** The sources whose counts it may take, as `id.raw`. */
  readonly counts?: readonly string[];
  readonly tables?: ReadonlyMap<string, readonly number[]>;
  /** Names that the spec has but this formula cannot use, each with the reason. */
  readonly refused?: ReadonlyMap<string, string>;
}

const maxDepth = 64;
const maxPower = 8;
const maxTerms = 2000;
const binaryOperators = ["+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=", "&&", "||"];
const functions = new Map(Object.entries({ abs: 1, sqrt: 1, trunc: 1, floor: 1, min: 2, max: 2, clamp: 3 }));

class Refusal extends Error {}

function refuse(message: string): never {
  throw new Refusal(message);
}

function checked(number: number): number {
  return Number.isFinite(Math.fround(number))
    ? number
    : refuse("a constant here is infinite, or too large for a 32-bit float");
}

/** Constant parts are worked out here, in double precision. */
function apply(operator: Operator, ...operands: Formula[]): Formula {
  const formula = [operator, ...operands] as const;
  const isConstant = operands.every((operand) => typeof operand === "number" && !Number.isNaN(operand));
  return isConstant ? checked(evaluate(formula, { settings: {}, round: (value) => value })) : formula;
}

class Translator {
  constructor(private readonly vocabulary: Vocabulary) {}

  translate(expression: jsep.Expression, depth: number): Formula {
    if (depth > maxDepth) refuse(`it is nested more deeply than the limit of ${maxDepth} levels`);
    const inner = (child: jsep.Expression): Formula => this.translate(child, depth + 1);
    const node = expression as jsep.CoreExpression;
    switch (node.type) {
      case "Literal":
        return typeof node.value === "number" ? checked(node.value) : refuse(`${node.raw} is not a number`);
      case "Identifier":
        return this.#name(node.name);
      case "MemberExpression":
        return node.computed ? this.#entry(node.object, inner(node.property)) : this.#member(node);
      case "ConditionalExpression":
        return apply("?", inner(node.test), inner(node.consequent), inner(node.alternate));
      case "UnaryExpression":
        if (node.operator === "+") return inner(node.argument);
        if (node.operator === "~") refuse(`"~" is not allowed; use bits to pick a part of a register`);
        return apply(node.operator === "-" ? "negate" : "!", inner(node.argument));
      case "BinaryExpression":
        return this.#word(node) ?? binary(node.operator, inner(node.left), inner(node.right));
      case "CallExpression": {
        const name = identifierOf(node.callee) ?? "";
        const arity =
          functions.get(name) ?? refuse(`unknown function "${name}"${suggestion(name, functions.keys())}`);
        if (node.arguments.length !== arity)
          refuse(`${name} takes ${arity} ${arity === 1 ? "argument" : "arguments"}`);
        return apply(name as Operator, ...node.arguments.map(inner));
      }
      default:
        return refuse("it must be one arithmetic expression");
    }
  }

  #setting(id: string | undefined): SettingFacts | undefined {
    const reason = this.vocabulary.refused?.get(id ?? "");
    if (reason !== undefined) refuse(`${id!} cannot be used here, because ${reason}`);
    return this.vocabulary.settings.find((setting) => setting.id === id);
  }

  #name(name: string): Formula {
    const { values, settings, tables } = this.vocabulary;
    if (tables?.has(name)) refuse(`${name} is a table; pick an entry, as in ${name}[0]`);
    const setting = this.#setting(name);
    if (setting) return ["setting", setting.key];
    if (name === "nan") return NaN;
    const known = [...(values?.keys() ?? []), ...settings.map(({ id }) => id)];
    return values?.get(name) ?? refuse(`unknown name "${name}"${suggestion(name, known)}`);
  }

  #entry(table: jsep.Expression, index: Formula): Formula {
    const { tables = new Map<string, number[]>() } = this.vocabulary;
    const name = identifierOf(table) ?? "";
    const entries = tables.get(name) ?? refuse(`unknown table "${name}"${suggestion(name, tables.keys())}`);
    const lacking = outcomesOf(index, this.vocabulary.settings)?.find((at) => entries[at] === undefined);
    if (lacking !== undefined)
      refuse(`${name} has entries 0 to ${entries.length - 1}, and none at ${lacking}`);
    return typeof index === "number" ? entries[index]! : ["table", name, entries, index];
  }

  #member({ object, property }: jsep.MemberExpression): Formula {
    const [owner, name] = [identifierOf(object), identifierOf(property)];
    if (owner === undefined || name === undefined)
      refuse("a dot must stand between two names, as in acc_fs.scale");
    const { settings, counts = [] } = this.vocabulary;
    if (name === "raw" && counts.includes(owner)) return ["raw", owner];
    const known = name === "raw" ? counts : settings.map(({ id }) => id);
    const { key, choices, range } =
      this.#setting(owner) ?? refuse(`unknown name "${owner}"${suggestion(owner, known)}`);
    if (name === "code")
      return range?.isReal
        ? refuse(`${owner} allows fractions (real: true), so it has no code`)
        : ["code", key];
    const lacking = choices.filter(({ properties = {} }) => !Object.hasOwn(properties, name));
    if (lacking.length === choices.length) {
      refuse(
        `the values of ${owner} have no "${name}"${suggestion(name, Object.keys(choices[0]?.properties ?? {}))}`,
      );
    }
    if (lacking[0]) refuse(`the value ${lacking[0].value} of ${owner} has no "${name}"`);
    return ["property", key, name];
  }

  /** `mode == "sleep"`. A number that a setting is tested against must be one of its values, too. */
  #word({ operator, left, right }: jsep.BinaryExpression): Formula | undefined {
    const setting = this.#setting(identifierOf(left));
    if (!setting?.choices.length || !["==", "!="].includes(operator) || right.type !== "Literal")
      return undefined;
    const { value } = right as jsep.Literal;
    const values = setting.choices.map((choice) => choice.value);
    if (!values.some((allowed) => allowed === value)) {
      refuse(
        `${setting.id} is never ${JSON.stringify(value)}${suggestion(String(value), values.map(String))}`,
      );
    }
    const test = ["is", setting.key, value as string | number] as const;
    return operator === "==" ? test : ["!", test];
  }
}

function identifierOf(node: jsep.Expression): string | undefined {
  return node.type === "Identifier" ? (node as jsep.Identifier).name : undefined;
}

/** Powers become products, so that every language rounds them alike and none needs a maths library. */
function power(base: Formula, exponent: Formula): Formula {
  if (typeof exponent !== "number")
    return base === 2 ? ["exp2", exponent] : refuse("only 2 can be raised to a power that is not a constant");
  if (typeof base === "number") return checked(base ** exponent);
  if (!Number.isInteger(exponent) || exponent < 1 || exponent > maxPower)
    refuse(`a value can be raised only to a whole power from 1 to ${maxPower}`);
  return limited(
    Array.from({ length: exponent }, () => base as Formula).reduce((product, factor) => [
      "*",
      product,
      factor,
    ]),
  );
}

/** Powers and named formulas are written out in full, which could grow without bound. */
function limited(formula: Formula): Formula {
  return termsIn(formula) > maxTerms
    ? refuse(
        `with its powers and named formulas written out, it has more than the limit of ${maxTerms} terms`,
      )
    : formula;
}

function binary(operator: string, left: Formula, right: Formula): Formula {
  if (operator === "**") return power(left, right);
  if (operator === "/" && right === 0) refuse("it divides by zero");
  if (binaryOperators.includes(operator)) return apply(operator as Operator, left, right);
  return refuse(`"${operator}" is not allowed; the operators are ${binaryOperators.join(" ")} ** ! and ?:`);
}

/** Parses a formula. It is never run as code. After reporting a fault, the result is 0. */
export function parseFormula(
  { value, origin }: Located<string | number>,
  vocabulary: Vocabulary,
  diagnostics: Diagnostics,
): Formula {
  // jsep reads decimal numbers only.
  const text = String(value).replace(/(["']).*?\1|\b(?:0x[\da-f]+|0b[01]+)\b/gi, (match, quote) =>
    quote ? match : String(Number(match)),
  );
  try {
    return limited(new Translator(vocabulary).translate(jsep(text), 0));
  } catch (error) {
    const isSyntax = error instanceof Error && "description" in error;
    if (!isSyntax && !(error instanceof Refusal)) throw error;
    diagnostics.error(origin, `in this formula: ${error.message}`);
    return 0;
  }
}
