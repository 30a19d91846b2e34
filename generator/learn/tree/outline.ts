// Builds trees from their lines, and skips the titles and statistics that tools print around them.
import type { Diagnostics, Place } from "../../input/diagnostics.js";
import { type Label, type Line, parseLine, type Rule, type Side } from "./lines.js";

export interface Leaf extends Label {
  readonly place: Place;
}

export interface Fork {
  readonly feature: string;
  readonly threshold: number;
  readonly place: Place;
  /** The line of each side's rule, and what follows it. A side is here once it has been read. */
  readonly rules: Partial<Record<Side, Place>>;
  readonly sides: Partial<Record<Side, Fork | Leaf>>;
}

export function preOrder(root: Fork | Leaf): (Fork | Leaf)[] {
  const order: (Fork | Leaf)[] = [];
  const pending = [root];
  for (let node; (node = pending.pop());) {
    order.push(node);
    if ("sides" in node) pending.push(node.sides.high!, node.sides.low!);
  }
  return order;
}

export class Outline {
  readonly roots: (Fork | Leaf)[] = [];
  /** Whether the text is scikit-learn's, in which `feature_0` stands for the first input. */
  isExportText = false;
  /** Whether the text has a line that only learners of classes print. */
  isClassifier = false;
  /** The decisions from the root down to the last line, each with the side being read. */
  readonly #open: { fork: Fork; side: Side }[] = [];
  #mayStart = true;
  #warned = false;

  constructor(private readonly diagnostics: Diagnostics) {}

  /** A decision that the text has left unfinished. */
  get unfinished(): Fork | undefined {
    return this.#open.at(-1)?.fork;
  }

  /** Takes the next line, and returns what is wrong with it, if anything. */
  add(text: string, at: Place): string | undefined {
    const line = parseLine(text);
    if (!line) return undefined;
    const place = { ...at, column: line.column };
    this.isExportText ||= line.isDashed;
    if (line.kind === "rule") return this.#rule(line, place);
    if (line.kind === "leaf") return this.#leaf(line, place);
    if (this.unfinished || line.mustBeRule) return line.problem;
    if (/^tree #?\d/i.test(line.text)) this.#mayStart = true;
    this.isClassifier ||= /^(J48 |Number of Lea(ves|f Nodes)\b)/.test(line.text);
    return undefined;
  }

  /** Whether the side that is being read already has its leaf or its decision. */
  get #isSideDone(): boolean {
    const last = this.#open.at(-1);
    return last?.fork.sides[last.side] !== undefined;
  }

  #leaf({ label, depth, isDashed }: Line & { kind: "leaf" }, place: Place): string | undefined {
    // Weka prints a tree without decisions as ": up". After a tree, such a line is a statistic.
    if (!isDashed && !this.unfinished && !this.#mayStart) return undefined;
    if (depth !== this.#open.length || this.#isSideDone) return "expected a rule here, not a class";
    return this.#attach({ ...label, place });
  }

  #rule(rule: Rule & Line, place: Place): string | undefined {
    const { feature, threshold, side, label, depth } = rule;
    if (!Number.isFinite(threshold)) return "this threshold is too large";
    if (rule.isStrict && !this.#warned) {
      this.#warned = true;
      this.diagnostics.warning(
        place,
        'a value equal to a threshold goes to the low side, so "<" is read as "<="',
      );
    }
    const resumes = this.#isSideDone;
    const expected = this.#open.length - (resumes ? 1 : 0);
    const bars = (level: number): number => level + (rule.isDashed ? 1 : 0);
    if (depth !== expected) return `expected a rule with ${bars(expected)} "|" before it, not ${bars(depth)}`;
    if (resumes) {
      const last = this.#open.at(-1)!;
      const { fork } = last;
      if (feature !== fork.feature || threshold !== fork.threshold || side === last.side) {
        const other = `${fork.feature} ${last.side === "low" ? ">" : "<="} ${fork.threshold}`;
        return `expected "${other}", the other side of line ${fork.place.line!}`;
      }
      last.side = side;
      fork.rules[side] = place;
    } else {
      const fork = { feature, threshold, place, rules: { [side]: place }, sides: {} };
      const problem = this.#attach(fork);
      if (problem) return problem;
      this.#open.push({ fork, side });
    }
    if (label === undefined) return undefined;
    if (label.name === "" && !label.isCertain) return 'expected a class after the ":"';
    return this.#attach({ ...label, place });
  }

  #attach(node: Fork | Leaf): string | undefined {
    const parent = this.#open.at(-1);
    if (parent) parent.fork.sides[parent.side] = node;
    else if (this.#mayStart) this.roots.push(node);
    else return 'the tree above is complete; each further tree of an ensemble needs a title such as "Tree 2"';
    this.#mayStart = false;
    if ("name" in node) while (this.unfinished?.sides.low && this.unfinished.sides.high) this.#open.pop();
    return undefined;
  }
}
