// A spec's steps in words, for the Markdown reference.
import { hex } from "../../runtime/typescript/hex.js";
import type { Field, Formula, PartDescription } from "../../runtime/typescript/sensor/description.js";
import { type SequenceStep, shiftOf } from "../../runtime/typescript/sensor/sequence.js";

export const bitRange = (shift: number, width: number): string =>
  width > 1 ? `${shift + width - 1}:${shift}` : String(shift);

export const bitsOf = ({ mask }: Field): string =>
  bitRange(shiftOf(mask), 32 - Math.clz32(mask) - shiftOf(mask));

function formulaText(formula: Formula, part: PartDescription): string {
  if (typeof formula === "number") return String(formula);
  const idOf = (key: string): string => part.settings.find((setting) => setting.key === key)!.id;
  const operand = (term: Formula): string => {
    const text = formulaText(term, part);
    return text.includes(" ") ? `(${text})` : text;
  };
  switch (formula[0]) {
    case "raw":
    case "calibration":
    case "formula":
      return formula[1];
    case "setting":
      return idOf(formula[1]);
    case "code":
      return `${idOf(formula[1])}.code`;
    case "property":
      return `${idOf(formula[1])}.${formula[2]}`;
    case "is":
      return `${idOf(formula[1])} == ${formula[2]}`;
    case "table":
      return `${formula[1]}[${formulaText(formula[3], part)}]`;
    default: {
      const [operator, ...terms] = formula;
      const [a, b, c] = terms.map(operand);
      if (/^\w/.test(operator))
        return `${operator}(${terms.map((term) => formulaText(term, part)).join(", ")})`;
      return operator === "?"
        ? `${a!} ? ${b!} : ${c!}`
        : b
          ? terms.map(operand).join(` ${operator} `)
          : operator + a!;
    }
  }
}

function actionText(step: SequenceStep, part: PartDescription): string {
  const text = (formula: Formula): string => formulaText(formula, part);
  const code = (formula: Formula): string => (typeof formula === "number" ? hex(formula) : text(formula));
  const place = (field: Field): string =>
    `${field.reply ? `${field.reply} ` : ""}${hex(field.at)}[${bitsOf(field)}]`;
  if ("waitMs" in step) return `wait ${text(step.waitMs)} ms`;
  if ("write" in step) return `write ${place(step.write)} = ${code(step.value)}`;
  if ("read" in step) return `read ${step.read.length} bytes from ${hex(step.read.at)}`;
  if ("verify" in step) return "verify the checksum";
  if ("poll" in step) {
    const test = `${place(step.poll)} = ${hex(step.until >>> shiftOf(step.poll.mask))}`;
    return `poll ${step.isNegated ? "while" : "until"} ${test}, for at most ${text(step.timeoutMs)} ms`;
  }
  return [
    ...(step.send.length > 0 ? [`send ${step.send.map(({ value }) => code(value)).join(" ")}`] : []),
    ...(step.receive > 0 ? [`receive ${step.receive} bytes`] : []),
    ...(step.retryMs ? [`try again for up to ${step.retryMs} ms`] : []),
  ].join(" and ");
}

export function stepText(step: SequenceStep, part: PartDescription): string {
  return `${step.when === undefined ? "" : `if ${formulaText(step.when, part)}, `}${actionText(step, part)}`;
}
