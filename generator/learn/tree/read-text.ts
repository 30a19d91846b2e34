import { parse } from "node:path";
import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import { type Diagnostics, type Place, suggestion } from "../../input/diagnostics.js";
import { readTextFile } from "../../input/text-file.js";
import { unquote } from "../arff/quoting.js";
import { sortClasses } from "../dataset.js";

const maxMiB = 64;
const maxRuleLength = 2000;
const quoted = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const number = String.raw`[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?`;
const rulePattern = new RegExp(
  String.raw`^(${quoted}|[^<>]*[^<>\s])\s*([<>]=?)\s*(${number})\s*(?::(.*))?$`,
  "s",
);
const quotedPattern = new RegExp(`^(?:${quoted})$`);
/** Weka's learners follow a leaf with `(12.0/1.0)`, and some with `[5/0]` too. */
const countsPattern = /\s\([\d.,/]+\)(\s*\[[\d.,/]+\])?$/;

/** A tree read from text. Its nodes are in pre-order, low side first, and its classes are sorted. */
export interface TreeFile extends TreeDefinition {
  /** The line of each node of each tree. */
  readonly places: readonly (readonly Place[])[];
}

interface Leaf {
  readonly label: string;
  readonly place: Place;
}

interface Fork {
  readonly feature: string;
  readonly threshold: number;
  readonly place: Place;
  /** A side is here once its line has been read. */
  readonly sides: { low?: Fork | Leaf; high?: Fork | Leaf };
}

const nameOf = (text: string): string => (quotedPattern.test(text) ? unquote(text) : text);
const labelOf = (text: string): string => nameOf(text.replace(countsPattern, "").trim());

/** Builds trees from their lines, and skips the titles and statistics that tools print around them. */
class Outline {
  readonly roots: (Fork | Leaf)[] = [];
  /** The decisions from the root down to the last line, each with the side being read. */
  readonly #open: { fork: Fork; side: "low" | "high" }[] = [];
  #mayStart = true;
  #warned = false;

  constructor(private readonly diagnostics: Diagnostics) {}

  /** What is wrong with the line, if anything. */
  add(line: string, at: Place): string | undefined {
    const indent = /^[|\s]*/.exec(line)![0];
    const text = line.slice(indent.length).trimEnd();
    const depth = indent.split("|").length - 1;
    const place = { ...at, column: indent.length + 1 };
    if (text === "") return undefined;
    const rule = text.length <= maxRuleLength ? rulePattern.exec(text) : null;
    if (rule) return this.#rule(rule, depth, place);
    if (this.#open.length > 0 || depth > 0 || /^\S+\s*(<=?|>=?)\s*[\d.+-]/.test(text))
      return 'expected a rule such as "mean_accZ <= 0.5" or "mean_accZ > 0.5: up"';
    if (/^tree #?\d/i.test(text)) this.#mayStart = true;
    else if (text.startsWith(": ") && this.#mayStart)
      return this.#attach({ label: labelOf(text.slice(1)), place });
    return undefined;
  }

  /** A decision that the text has left unfinished. */
  get unfinished(): Fork | undefined {
    return this.#open.at(-1)?.fork;
  }

  #rule([, name, sign, digits, label]: RegExpExecArray, depth: number, place: Place): string | undefined {
    const feature = nameOf(name!);
    const threshold = Number(digits!.replace(",", "."));
    const side = sign!.startsWith("<") ? "low" : "high";
    if (!Number.isFinite(threshold)) return "this threshold is too large";
    if (sign === "<" && !this.#warned) {
      this.#warned = true;
      this.diagnostics.warning(
        place,
        'a value equal to a threshold goes to the low side, so "<" is read as "<="',
      );
    }

    const last = this.#open.at(-1);
    const resumes = last?.fork.sides[last.side] !== undefined;
    const expected = this.#open.length - (resumes ? 1 : 0);
    if (depth !== expected) return `expected a rule with ${expected} "|" before it, not ${depth}`;
    if (resumes) {
      const { fork } = last;
      if (feature !== fork.feature || threshold !== fork.threshold || side === last.side) {
        const other = `${fork.feature} ${last.side === "low" ? ">" : "<="} ${fork.threshold}`;
        return `expected "${other}", the other side of line ${fork.place.line!}`;
      }
      last.side = side;
    } else {
      const fork = { feature, threshold, place, sides: {} };
      const problem = this.#attach(fork);
      if (problem) return problem;
      this.#open.push({ fork, side });
    }
    if (label === undefined) return undefined;
    if (label.replace(countsPattern, "").trim() === "") return 'expected a class after the ":"';
    return this.#attach({ label: labelOf(label), place });
  }

  #attach(node: Fork | Leaf): string | undefined {
    const parent = this.#open.at(-1);
    if (parent) parent.fork.sides[parent.side] = node;
    else if (this.#mayStart) this.roots.push(node);
    else return 'the tree above is complete; each further tree of an ensemble needs a title such as "Tree 2"';
    this.#mayStart = false;
    if ("label" in node) while (this.unfinished?.sides.low && this.unfinished.sides.high) this.#open.pop();
    return undefined;
  }
}

function preOrder(root: Fork | Leaf): (Fork | Leaf)[] {
  const order: (Fork | Leaf)[] = [];
  const pending = [root];
  for (let node; (node = pending.pop());) {
    order.push(node);
    if ("sides" in node) pending.push(node.sides.high!, node.sides.low!);
  }
  return order;
}

/**
 * Reads a tree in the layout of Weka's J48; or nothing, after reporting why. With `features`, those are the
 * tree's inputs and any other name is an error. Without, its inputs are the names it uses, in that order.
 */
export function parseTreeText(
  file: string,
  text: string,
  diagnostics: Diagnostics,
  features?: readonly string[],
): TreeFile | undefined {
  const errorsBefore = diagnostics.errorCount;
  const outline = new Outline(diagnostics);
  for (const [index, excerpt] of text.split("\n").entries()) {
    const place = { file, line: index + 1, excerpt };
    const problem = outline.add(excerpt, place);
    if (problem === undefined) continue;
    diagnostics.error(place, problem);
    return undefined;
  }
  if (outline.unfinished)
    diagnostics.error(outline.unfinished.place, "the file ends before this decision is complete");
  else if (outline.roots.length === 0)
    diagnostics.error({ file }, 'this file holds no tree; expected rules such as "mean_accZ <= 0.5: down"');
  if (diagnostics.errorCount > errorsBefore) return undefined;

  const orders = outline.roots.map(preOrder);
  const all = orders.flat();
  const classes = sortClasses(new Set(all.flatMap((node) => ("label" in node ? [node.label] : []))));
  const inputs = features ?? [...new Set(all.flatMap((node) => ("feature" in node ? [node.feature] : [])))];
  const positions = <T>(list: readonly T[]): Map<T, number> => new Map(list.map((item, at) => [item, at]));
  const [classAt, featureAt] = [positions(classes), positions(inputs)];
  const trees = orders.map((order) => {
    const nodeAt = positions(order);
    return order.map((node, at): TreeNode => {
      if ("label" in node) return classAt.get(node.label)!;
      const feature = featureAt.get(node.feature) ?? -1;
      if (feature < 0)
        diagnostics.error(
          node.place,
          `there is no feature "${node.feature}"${suggestion(node.feature, inputs)}`,
        );
      return { feature, threshold: node.threshold, low: at + 1, high: nodeAt.get(node.sides.high!)! };
    });
  });
  if (diagnostics.errorCount > errorsBefore) return undefined;
  const places = orders.map((order) => order.map(({ place }) => place));
  return { name: parse(file).name, features: inputs, classes, trees, places };
}

export function readTreeText(
  file: string,
  diagnostics: Diagnostics,
  features?: readonly string[],
): TreeFile | undefined {
  const text = readTextFile(file, maxMiB, diagnostics);
  return text === undefined ? undefined : parseTreeText(file, text, diagnostics, features);
}
