// Prints a plan's expressions. They are 32 bits wide, whereas an `int` may have only 16.
import { hex } from "../../../runtime/typescript/hex.js";
import { widthOf } from "../../../runtime/typescript/sensor/decode.js";
import type { Reading, SettingValue } from "../../../runtime/typescript/sensor/description.js";
import type {
  Bytes,
  Expression,
  IntegerOperator,
  Variable,
} from "../../../runtime/typescript/sensor/plan.js";
import { bytesAt, joined, masked, shiftedLeft, shiftedRight } from "../../plan/expressions.js";
import { anyNumber } from "../../plan/planner.js";
import { type Access, FormulaPrinter } from "./formula.js";
import type { Lookups } from "./lookups.js";
import type { CNames } from "./names.js";

interface Printed {
  readonly text: string;
  /** The largest value that it can have. */
  readonly max: number;
  /** Whether its type is `uint32_t`. */
  readonly isWide: boolean;
  /** Its outermost operator, if it needs parentheses inside another. */
  readonly operator?: string;
}

/** A variable as the function being printed spells it. */
export type Scope = (name: string) => { readonly text: string; readonly variable: Variable };

const largestInt = 0x7fff;
const comparisons: readonly string[] = ["==", "!=", "<", "<=", ">", ">="];
const opposites: Readonly<Record<string, IntegerOperator>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
};

export const typeFor = (max: number): string =>
  max <= 0xff ? "uint8_t" : max <= 0xffff ? "uint16_t" : "uint32_t";

const term = (text: string, max: number): Printed => ({ text, max, isWide: false });
const wideTerm = (text: string, max = anyNumber): Printed => ({ text, max, isWide: true });
const test = (text: string, operator?: string): Printed => ({ text, max: 1, isWide: false, operator });
const enclosed = ({ text, operator }: Printed): string => (operator ? `(${text})` : text);
const widened = (value: Printed): Printed =>
  value.isWide ? value : wideTerm(`(uint32_t)${enclosed(value)}`, value.max);
const literal = (text: string, value: number): Printed => ({
  text: `${text}u`,
  max: value,
  isWide: value > 0xffff,
});
const same = (a: Expression, b: Expression): boolean => JSON.stringify(a) === JSON.stringify(b);

function largestResult(operator: IntegerOperator, a: number, b: number): number {
  if (operator === "&") return Math.min(a, b);
  if (operator === "|") return 2 ** (32 - Math.clz32(Math.max(a, b))) - 1;
  if (operator === "/" || operator === ">>") return a;
  return Math.min(
    operator === "+" ? a + b : operator === "*" ? a * b : operator === "<<" ? a * 2 ** b : anyNumber,
    anyNumber,
  );
}

export class ExpressionPrinter {
  readonly #formulas: FormulaPrinter;

  constructor(
    private readonly names: CNames,
    private readonly lookups: Lookups,
    private readonly access: Access,
    private readonly scope: Scope,
  ) {
    this.#formulas = new FormulaPrinter(names, lookups, access);
  }

  text(expression: Expression): string {
    return this.#print(expression).text;
  }

  /** For use inside another expression. */
  operand(expression: Expression): string {
    return enclosed(this.#print(expression));
  }

  /** For storing where only so much fits. Braces in C++ refuse to narrow anything but a constant. */
  narrowed(expression: Expression, max: number): string {
    const value = this.#print(expression);
    const isConstant = typeof expression === "number" || ["bits", "constant"].includes(expression[0]);
    return max > 0xffff || isConstant ? value.text : `(${typeFor(max)})${enclosed(value)}`;
  }

  pointer({ buffer, offset }: Bytes): string {
    return offset === 0 ? this.scope(buffer).text : `&${this.byte({ buffer, offset })}`;
  }

  byte({ buffer, offset }: Bytes): string {
    return `${this.scope(buffer).text}[${typeof offset === "number" ? offset : this.text(offset)}]`;
  }

  /** A count with its sign: an `int32_t`, unless it has 32 bits and no sign. */
  count(buffer: string, reading: Reading): string {
    const bits = this.#bits(buffer, reading);
    if (reading.signed) return `SENSORLOOM_SIGNED(${bits.text}, ${widthOf(reading)})`;
    return widthOf(reading) < 32 ? `(int32_t)${enclosed(bits)}` : bits.text;
  }

  #bits(buffer: string, reading: Reading): Printed {
    let below = widthOf(reading);
    const pieces = reading.pieces.map(({ offset, shift, width }) => {
      const bits = shiftedRight(["byte", bytesAt(buffer, offset)], shift);
      return shiftedLeft(shift + width < 8 ? masked(bits, 2 ** width - 1) : bits, (below -= width));
    });
    return this.#print(joined(...pieces));
  }

  #print(expression: Expression): Printed {
    if (typeof expression === "number") return literal(String(expression), expression);
    const { names } = this;
    switch (expression[0]) {
      case "bits":
        return literal(hex(expression[1]), expression[1]);
      case "constant":
        this.lookups.constants.set(names.constant(expression[1]), expression[2]);
        return term(names.constant(expression[1]), expression[2]);
      case "variable": {
        const { text, variable } = this.scope(expression[1]);
        const max = "max" in variable ? variable.max : 0;
        return max > 0xffff ? wideTerm(text) : term(text, max > 0xff ? 0xffff : 0xff);
      }
      case "byte":
        return term(this.byte(expression[1]), 0xff);
      case "count":
        return expression[2].signed
          ? wideTerm(`(uint32_t)${this.count(expression[1], expression[2])}`)
          : this.#bits(expression[1], expression[2]);
      case "code":
        return wideTerm(`(uint32_t)${this.#setting(expression[1])}`);
      case "among":
        return this.#among(expression[1], expression[2]);
      case "lookup": {
        const [, key, purpose, numbers] = expression;
        const name = this.lookups.ofSetting(names.setting(key), purpose, "uint32_t", numbers.map(String));
        return wideTerm(`${name}(${this.#setting(key)})`, Math.max(...numbers));
      }
      case "differs":
        return test(`sensor->wanted.${names.member(expression[1])} != ${this.#setting(expression[1])}`, "!=");
      case "rounded":
        return wideTerm(
          `sensorloom_rounded(${this.#formulas.number(expression[1])}, ${this.text(expression[2])})`,
          expression[2],
        );
      case "holds":
        return test(this.#formulas.condition(expression[1]), "?");
      case "bus":
        return busFacts[expression[1]];
      case "programLength":
        return wideTerm("(uint32_t)sensor->program.length");
      case "programStep": {
        const member = expression[1] === "waitMs" ? "wait_ms" : expression[1];
        return term(
          `sensor->program.step_at(sensor->program.table, ${this.text(expression[2])}).${member}`,
          0xffff,
        );
      }
      case "crc":
        return term(
          `sensorloom_crc(${hex(expression[1])}, ${this.text(expression[2])}, ${this.narrowed(expression[3], 0xff)})`,
          0xff,
        );
      case "crcOver": {
        const [, polynomial, seed, from, length] = expression;
        return term(
          `sensorloom_crc_over(${hex(polynomial)}, ${this.text(seed)}, ${this.pointer(from)}, ${length})`,
          0xff,
        );
      }
      case "!":
        return this.#not(expression[1]);
      case "?":
        return this.#choice(
          this.#condition(expression[1]),
          this.#print(expression[2]),
          this.#print(expression[3]),
        );
      default:
        return this.#binary(...expression);
    }
  }

  #setting(key: string): string {
    return this.access.config + this.names.member(key);
  }

  /** Whichever is the shorter list: the values that it may have, or those that it may not. */
  #among(key: string, values: readonly SettingValue[]): Printed {
    const others = this.names
      .setting(key)
      .choices.map(({ value }) => value)
      .filter((value) => !values.includes(value));
    const [listed, comparison, joint] =
      others.length < values.length ? [others, "!=", "&&"] : [values, "==", "||"];
    const tests = listed.map(
      (value) => `${this.#setting(key)} ${comparison} ${this.names.choice(key, value)}`,
    );
    return test(tests.join(` ${joint} `), tests.length > 1 ? joint : comparison);
  }

  #not(operand: Expression): Printed {
    if (typeof operand === "object" && operand[0] === "among") {
      const others = this.names
        .setting(operand[1])
        .choices.filter(({ value }) => !operand[2].includes(value));
      return this.#among(
        operand[1],
        others.map(({ value }) => value),
      );
    }
    const [operator, left, right] = (typeof operand === "object" ? operand : []) as readonly [
      string,
      Expression,
      Expression,
    ];
    if (Object.hasOwn(opposites, operator)) return this.#binary(opposites[operator]!, left, right);
    return test(`!${enclosed(this.#condition(operand))}`);
  }

  /** Compilers warn of a product, a shift or a choice of numbers that is taken as a truth value. */
  #condition(expression: Expression): Printed {
    const value = this.#print(expression);
    return ["*", "<<", "?"].includes(value.operator ?? "") ? test(`${enclosed(value)} != 0`, "!=") : value;
  }

  /** For an `if` or a `while`. */
  condition(expression: Expression): string {
    return this.#condition(expression).text;
  }

  #choice(condition: Printed, then: Printed, otherwise: Printed): Printed {
    const isWide =
      then.isWide || otherwise.isWide || then.operator !== undefined || otherwise.operator !== undefined;
    const [a, b] = [then, otherwise].map((branch) =>
      enclosed(isWide && branch.operator ? widened(branch) : branch),
    );
    return {
      text: `${enclosed(condition)} ? ${a!} : ${b!}`,
      max: Math.max(then.max, otherwise.max),
      isWide,
      operator: "?",
    };
  }

  #binary(operator: IntegerOperator, leftSide: Expression, rightSide: Expression): Printed {
    // x - (x & y) is x without the bits of y.
    if (
      operator === "-" &&
      typeof rightSide === "object" &&
      rightSide[0] === "&" &&
      same(leftSide, rightSide[1])
    ) {
      const [value, mask] = [this.#print(leftSide), widened(this.#print(rightSide[2]))];
      return { text: `${enclosed(value)} & ~${enclosed(mask)}`, max: value.max, isWide: true, operator: "&" };
    }
    const isLogical = operator === "&&" || operator === "||";
    let [left, right] = [leftSide, rightSide].map((side) =>
      isLogical ? this.#condition(side) : this.#print(side),
    ) as [Printed, Printed];
    const side = (value: Printed, isLeft: boolean): string => {
      const isChain =
        value.operator === operator && (isLogical || operator === "|" || (isLeft && operator === "+"));
      return isChain || (isLogical && comparisons.includes(value.operator ?? ""))
        ? value.text
        : enclosed(value);
    };
    if (isLogical) return test(`${side(left, true)} ${operator} ${side(right, false)}`, operator);
    if (comparisons.includes(operator)) {
      // A sum of narrow numbers is a signed int, which must not meet an unsigned one.
      [left, right] = [left, right].map((value) =>
        value.operator && value.operator !== "&" ? widened(value) : value,
      ) as [Printed, Printed];
      return test(`${enclosed(left)} ${operator} ${enclosed(right)}`, operator);
    }
    const max = largestResult(operator, left.max, right.max);
    const isShift = operator === "<<" || operator === ">>";
    if (!["&", "|", ">>"].includes(operator) && max > largestInt && (isShift || !right.isWide))
      left = widened(left);
    const amount = isShift && typeof rightSide === "number" ? String(rightSide) : side(right, false);
    return {
      text: `${side(left, true)} ${operator} ${amount}`,
      max,
      isWide: left.isWide || (!isShift && right.isWide),
      operator,
    };
  }
}

const busFacts: Readonly<Record<Extract<Expression, readonly ["bus", unknown]>[1], Printed>> = {
  isSpi: test("sensor->port.bus.spi_transfer != NULL", "!="),
  hasClock: test("sensor->port.bus.now_us != NULL", "!="),
  address: term("sensor->port.address", 0xff),
  maxTransfer: wideTerm("(uint32_t)sensor->port.bus.max_transfer"),
  nowUs: wideTerm("sensorloom_now_us(&sensor->port)"),
};
