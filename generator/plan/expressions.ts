// Builds expressions and statements. What is known now is worked out now, so that the C holds no dead branches.
import type { Bytes, Expression, IntegerOperator, Statement } from "../../runtime/typescript/sensor/plan.js";

export const variable = (name: string): Expression => ["variable", name];
export const bits = (value: number): Expression => ["bits", value >>> 0];
export const bytesAt = (buffer: string, offset: Expression = 0): Bytes => ({ buffer, offset });
export const set = (name: string, to: Expression, note?: string): Statement => ({ set: name, to, note });

export function constantOf(expression: Expression): number | undefined {
  return typeof expression === "number" ? expression : expression[0] === "bits" ? expression[1] : undefined;
}

/** An operator for which 0 on the right changes nothing. */
const withIdentity =
  (operator: IntegerOperator, work: (a: number, b: number) => number, isSymmetric = false) =>
  (left: Expression, right: Expression): Expression => {
    const [a, b] = [constantOf(left), constantOf(right)];
    if (a !== undefined && b !== undefined)
      return typeof left === "number" ? work(a, b) >>> 0 : bits(work(a, b));
    return b === 0 ? left : a === 0 && isSymmetric ? right : [operator, left, right];
  };

export const plus = withIdentity("+", (a, b) => a + b, true);
export const minus = withIdentity("-", (a, b) => a - b);
export const shiftedLeft = withIdentity("<<", (a, b) => a << b);
export const shiftedRight = withIdentity(">>", (a, b) => a >>> b);
const bitwiseOr = withIdentity("|", (a, b) => a | b, true);

export const joined = (...pieces: readonly Expression[]): Expression => pieces.reduce(bitwiseOr, bits(0));

export function masked(value: Expression, mask: number): Expression {
  const known = constantOf(value);
  return known === undefined ? ["&", value, bits(mask)] : bits(known & mask);
}

export function not(test: Expression): Expression {
  const known = constantOf(test);
  return known === undefined ? ["!", test] : Number(known === 0);
}

function logical(operator: "&&" | "||", tests: readonly Expression[]): Expression {
  const decisive = Number(operator === "||");
  if (tests.some((test) => constantOf(test) !== undefined && Number(constantOf(test) !== 0) === decisive))
    return decisive;
  const open = tests.filter((test) => constantOf(test) === undefined);
  return open.length === 0 ? 1 - decisive : open.reduce((left, right) => [operator, left, right]);
}

/** These two give something that is 0 or not, for use as a test. */
export const all = (...tests: readonly Expression[]): Expression => logical("&&", tests);
export const any = (...tests: readonly Expression[]): Expression => logical("||", tests);

export function choose(test: Expression, then: Expression, otherwise: Expression): Expression {
  const known = constantOf(test);
  if (known !== undefined) return known ? then : otherwise;
  return JSON.stringify(then) === JSON.stringify(otherwise) ? then : ["?", test, then, otherwise];
}

export function when(
  test: Expression,
  then: readonly Statement[],
  otherwise: readonly Statement[] = [],
): Statement[] {
  const known = constantOf(test);
  if (known !== undefined) return [...(known ? then : otherwise)];
  if (otherwise.length === 0) return then.length === 0 ? [] : [{ if: test, then }];
  return [then.length === 0 ? { if: not(test), then: otherwise } : { if: test, then, else: otherwise }];
}

export function wait(microseconds: Expression): Statement[] {
  return constantOf(microseconds) === 0 ? [] : [{ waitUs: microseconds }];
}

/** The same statements, with a note on the first. */
export function noted(note: string, [first, ...rest]: readonly Statement[]): Statement[] {
  return first
    ? [{ ...first, note: first.note === undefined ? note : `${note} ${first.note}` }, ...rest]
    : [];
}
