// What one line of a tree's text says, in the layouts of Weka, RapidMiner and scikit-learn.
import { unquote } from "../arff/quoting.js";

export type Side = "low" | "high";

/** A leaf's class, and what the text around it says about the tree. */
export interface Label {
  readonly name: string;
  /** The name was in quotes or after "class:", so it is a class whatever it looks like. */
  readonly isCertain: boolean;
  /** The figures beside it are those of a regression tree. */
  readonly isEstimate: boolean;
}

export interface Rule {
  readonly kind: "rule";
  readonly feature: string;
  readonly side: Side;
  /** The rule says "<", which leaves out the threshold itself. */
  readonly isStrict: boolean;
  readonly threshold: number;
  /** The class at the end of the line, if this side is a leaf. */
  readonly label?: Label;
}

export type Line = {
  readonly depth: number;
  readonly column: number;
  /** The line starts with "|---", as scikit-learn's do. */
  readonly isDashed: boolean;
} & (
  | Rule
  | { readonly kind: "leaf"; readonly label: Label }
  /** A title or a statistic. `problem` applies if it stands inside a tree, and always if it `mustBeRule`. */
  | { readonly kind: "other"; readonly text: string; readonly problem: string; readonly mustBeRule: boolean }
);

const maxRuleLength = 2000;
const quoted = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const number = String.raw`[+−-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?`;
const sign = "[<>]=?|[≤≥]";
const ending = String.raw`(${number})\s*(?::(.*))?$`;
const plainRule = new RegExp(String.raw`^(${quoted}|[^<>≤≥]*[^<>≤≥\s])\s*(${sign})\s*${ending}`, "s");
/** Weka writes a name such as `peaks>0.5g` bare. The spaces around the rule's own sign tell the two apart. */
const spacedRule = new RegExp(String.raw`^(.*?\S)\s+(${sign})\s+${ending}`, "s");
const ruleOpening = new RegExp(String.raw`^\S+\s*(${sign})\s*[\d.+−-]`);
const wholeQuoted = new RegExp(`^(?:${quoted})$`);

const figures = String.raw`\d[\d.,/E%]*`;
/**
 * Weka's `(12.0/1.0)`, after which some learners put `[5/0]`, or RapidMiner's `{up=7, down=1}`.
 * One whole number that touches the name, as in `gear(2)`, may be a part of the name, and so is left.
 */
const counts = new RegExp(
  String.raw`(?:(?:(?<=\s)|(?!\(\d+\)$))\((${figures})\)(?:\s*\[${figures}\])?|\{([^{}]*=\s*[\d.,]+)\})$`,
);

export const regressionProblem =
  "this is a regression tree, whose leaves are numbers; only a tree whose leaves are classes can be used";

function labelOf(text: string): Label {
  const found = counts.exec(text.trimEnd());
  const name = text.slice(0, found?.index).trim();
  const [, brackets = "", braces = ""] = found ?? [];
  // A regression tree's second figure is an error in the target's units, which can exceed the count of rows.
  const [rows, wrong] = brackets.split("/").map(Number);
  const isModel = /^LM\d+$/.test(name) && brackets.endsWith("%");
  const isEstimate =
    isModel || (Number.isFinite(Number(name)) && (wrong! > rows! || /^count=\d+$/.test(braces)));
  const isQuoted = wholeQuoted.test(name);
  return { name: isQuoted ? unquote(name) : name, isCertain: isQuoted, isEstimate };
}

function ruleIn(text: string): Rule | undefined {
  const [, name, sign, digits, label] = plainRule.exec(text) ?? spacedRule.exec(text) ?? [];
  if (name === undefined) return undefined;
  return {
    kind: "rule",
    feature: wholeQuoted.test(name) ? unquote(name) : name,
    side: /[<≤]/.test(sign!) ? "low" : "high",
    isStrict: sign === "<",
    threshold: Number(digits!.replace(",", ".").replace("−", "-")),
    label: label === undefined ? undefined : labelOf(label),
  };
}

/** Gives nothing for a line that is empty, or that holds only bars. */
export function parseLine(line: string): Line | undefined {
  const bars = /^[|\s]*/.exec(line)![0];
  const dashes = (bars.endsWith("|") && /^-+\s+/.exec(line.slice(bars.length))?.[0]) || "";
  const text = line.slice(bars.length + dashes.length).trimEnd();
  if (text === "") return undefined;
  const isDashed = dashes !== "";
  const depth = bars.split("|").length - (isDashed ? 2 : 1);
  const start = { depth, isDashed, column: bars.length + dashes.length + 1 };
  const other = (problem: string): Line => {
    const mustBeRule = isDashed || depth > 0 || ruleOpening.test(text.slice(0, maxRuleLength));
    return { ...start, kind: "other", text, problem, mustBeRule };
  };

  if (isDashed) {
    // The weights of many classes make a long line, so the limit on rules does not apply.
    const name = /^(?:weights: \[[^\]]*\] )?class: (.*)$/s.exec(text)?.[1];
    if (name !== undefined)
      return { ...start, kind: "leaf", label: { name, isCertain: true, isEstimate: false } };
    if (text.startsWith("value: [")) return other(regressionProblem);
    if (text.startsWith("truncated branch"))
      return other("export_text has cut the tree off here; export it again with a larger max_depth");
  }
  if (text.length > maxRuleLength)
    return other(`this rule is longer than the limit of ${maxRuleLength} characters`);
  if (depth === 0 && text.startsWith(": ")) return { ...start, kind: "leaf", label: labelOf(text.slice(1)) };
  const rule = ruleIn(text);
  return rule
    ? { ...start, ...rule }
    : other('expected a rule such as "mean_accZ <= 0.5" or "mean_accZ > 0.5: up"');
}
