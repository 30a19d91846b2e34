// C's whole numbers, and the conditions of its preprocessor.
import jsep from "jsep";

/** The value of a literal such as `16`, `0x10U` or `020`. */
export function cInteger(text: string): number | undefined {
  const digits = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)[ul]{0,3}$/i.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits.replace(/^0(?=\d)/, "0o"));
}

const maxConditionTokens = 200;

const operators: Readonly<Record<string, (left: number, right: number) => number | boolean>> = {
  "||": (left, right) => left !== 0 || right !== 0,
  "&&": (left, right) => left !== 0 && right !== 0,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
};

function valueOf(expression: jsep.Expression): number {
  const node = expression as jsep.CoreExpression;
  if (node.type === "Literal" && typeof node.value === "number") return node.value;
  if (node.type === "UnaryExpression" && node.operator === "!") return Number(valueOf(node.argument) === 0);
  if (node.type === "BinaryExpression") {
    const operate = operators[node.operator];
    const left = valueOf(node.left);
    // What follows a test such as `defined(__has_include) &&` may mean nothing to us.
    if (node.operator === (left === 0 ? "&&" : "||")) return Number(left !== 0);
    if (operate) return Number(operate(left, valueOf(node.right)));
  }
  throw new SyntaxError("this kind of condition is not supported");
}

/** Whether a condition holds once its macros are expanded, or nothing if it cannot be read. As in C, a name is 0. */
export function isTrue(tokens: readonly string[]): boolean | undefined {
  if (tokens.length > maxConditionTokens) return undefined;
  const text = tokens.map((token) => (/^[a-z_]/i.test(token) ? 0 : (cInteger(token) ?? token))).join(" ");
  try {
    return valueOf(jsep(text)) !== 0;
  } catch {
    return undefined;
  }
}
