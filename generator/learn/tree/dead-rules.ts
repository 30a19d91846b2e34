// Tools round the thresholds that they print, which can leave a branch that no value reaches.
import type { Diagnostics, Place } from "../../input/diagnostics.js";
import type { Side } from "./lines.js";
import type { Fork, Leaf } from "./outline.js";

interface Bound {
  readonly printed: number;
  readonly used: number;
  readonly place: Place;
}

/** What the rules above a node say of one feature: it is at most `low`'s threshold, and above `high`'s. */
type Bounds = Partial<Record<Side, Bound>>;

function warn(side: Side, rule: Bound, above: Bound, diagnostics: Diagnostics): void {
  const isDeadAsPrinted = side === "low" ? rule.printed <= above.printed : rule.printed >= above.printed;
  const cause = isDeadAsPrinted
    ? "the tool that printed the tree may have rounded its thresholds, so print it with more decimals"
    : "its threshold and an earlier one round to the same half float";
  diagnostics.warning(rule.place, `this rule can never hold, so no value reaches its branch; ${cause}`, [
    above.place,
    "this earlier rule contradicts it",
  ]);
}

/** Warns of each rule that the rules above it exclude, once thresholds have passed through `round`. */
export function warnOfDeadRules(
  root: Fork | Leaf,
  round: (threshold: number) => number,
  diagnostics: Diagnostics,
): void {
  const bounds = new Map<string, Bounds>();
  // A step sets one feature's bounds, and may then visit a node. A tree can be too deep for recursion.
  const steps: { feature: string; known: Bounds; node?: Fork | Leaf }[] = [
    { feature: "", known: {}, node: root },
  ];
  for (let step; (step = steps.pop());) {
    bounds.set(step.feature, step.known);
    const { node } = step;
    if (!node || !("sides" in node)) continue;
    const { feature, threshold } = node;
    const known = bounds.get(feature) ?? {};
    steps.push({ feature, known });
    for (const side of ["high", "low"] as const) {
      const rule = { printed: threshold, used: round(threshold), place: node.rules[side]! };
      const [alike, opposed] = side === "low" ? [known.low, known.high] : [known.high, known.low];
      const isWithin = ({ used }: Bound): boolean => (side === "low" ? rule.used <= used : rule.used >= used);
      if (opposed && isWithin(opposed)) warn(side, rule, opposed, diagnostics);
      else {
        const tightest = alike && !isWithin(alike) ? alike : rule;
        steps.push({ feature, known: { ...known, [side]: tightest }, node: node.sides[side] });
      }
    }
  }
}
