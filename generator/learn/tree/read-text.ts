import { parse } from "node:path";
import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import { type Diagnostics, type Place, suggestion } from "../../input/diagnostics.js";
import { readTextFile } from "../../input/text-file.js";
import { sortClasses } from "../dataset.js";
import { warnOfDeadRules } from "./dead-rules.js";
import { regressionProblem } from "./lines.js";
import { type Fork, type Leaf, Outline, preOrder } from "./outline.js";

const maxMiB = 64;

/** A tree read from text. Its nodes are in pre-order, low side first, and its classes are sorted. */
export interface TreeFile extends TreeDefinition {
  /** The line of each node of each tree. */
  readonly places: readonly (readonly Place[])[];
}

/** What is known of a tree apart from its text. */
export interface TreeContext {
  /** The classes that the data or the model lists. They settle what a leaf's text leaves open. */
  readonly classes?: readonly string[];
  /** What will become of a threshold, so that a rule which this makes useless gets its warning. */
  readonly round?: (threshold: number) => number;
}

function readOutline(file: string, text: string, diagnostics: Diagnostics): Outline | undefined {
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
  else return outline;
  return undefined;
}

/** Weka prints a regression tree as it prints any other, so fractions in the leaves are the only sign. */
function refuseRegression(
  leaves: readonly Leaf[],
  isClassifier: boolean,
  known: Set<string>,
  diagnostics: Diagnostics,
): void {
  const estimate = leaves.find(({ isEstimate }) => isEstimate);
  if (estimate) diagnostics.error(estimate.place, regressionProblem);
  const valueOf = ({ name }: Leaf): number => Number(name.replace(",", "."));
  if (estimate || isClassifier || leaves.some((leaf) => leaf.isCertain || Number.isNaN(valueOf(leaf))))
    return;
  const fraction = leaves.find((leaf) => !Number.isInteger(valueOf(leaf)) && !known.has(leaf.name));
  if (fraction)
    diagnostics.error(
      fraction.place,
      `${regressionProblem}; if ${fraction.name} is a class, put it in quotes`,
    );
}

/** In `gear(2)`, the number may be a count of rows or a part of the name. */
function classOf({ name, isCertain, place }: Leaf, known: Set<string>, diagnostics: Diagnostics): string {
  const stem = isCertain || known.has(name) ? undefined : /^(.+)\(\d+\)$/s.exec(name)?.[1];
  if (stem === undefined) return name;
  if (known.has(stem)) return stem;
  diagnostics.warning(
    place,
    `"${name}" is read as the name of a class; if its number is a count of rows, put a space before the bracket`,
  );
  return name;
}

/** The position that scikit-learn means by a name such as `feature_2`, or NaN. */
const numbered = (name: string): number => Number(/^feature_(\d{1,4})$/.exec(name)?.[1]);

/** The names that a tree uses, in order. Numbered features keep their numbers as their positions. */
function ownInputs(forks: readonly Fork[], { isExportText }: Outline): string[] {
  const names = [...new Set(forks.map(({ feature }) => feature))];
  const last = names.reduce((highest, name) => Math.max(highest, numbered(name)), -1);
  return isExportText && last >= 0 ? Array.from({ length: last + 1 }, (_, at) => `feature_${at}`) : names;
}

const positions = <T>(list: readonly T[]): Map<T, number> => new Map(list.map((item, at) => [item, at]));

/**
 * Reads a tree as Weka, RapidMiner or scikit-learn prints it; or nothing, after reporting why. With `features`,
 * those are the tree's inputs and any other name is an error. Without, its inputs are the names that it uses.
 */
export function parseTreeText(
  file: string,
  text: string,
  diagnostics: Diagnostics,
  features?: readonly string[],
  { classes: listed = [], round = (threshold) => threshold }: TreeContext = {},
): TreeFile | undefined {
  const errorsBefore = diagnostics.errorCount;
  const outline = readOutline(file, text, diagnostics);
  if (!outline) return undefined;
  const orders = outline.roots.map(preOrder);
  const leaves = orders.flat().filter((node) => "name" in node);
  const known = new Set(listed);
  refuseRegression(leaves, outline.isClassifier, known, diagnostics);
  if (diagnostics.errorCount > errorsBefore) return undefined;

  const names = new Map(leaves.map((leaf) => [leaf, classOf(leaf, known, diagnostics)]));
  const classes = sortClasses(new Set(names.values()));
  const inputs =
    features ??
    ownInputs(
      orders.flat().filter((node) => "sides" in node),
      outline,
    );
  const [classAt, featureAt] = [positions(classes), positions(inputs)];
  const inputOf = ({ feature, place }: Fork): number => {
    const position = featureAt.get(feature) ?? (outline.isExportText ? numbered(feature) : NaN);
    if (!(position < inputs.length))
      diagnostics.error(place, `there is no feature "${feature}"${suggestion(feature, inputs)}`);
    return position;
  };
  const trees = orders.map((order) => {
    const nodeAt = positions(order);
    return order.map((node, at): TreeNode =>
      "name" in node
        ? classAt.get(names.get(node)!)!
        : {
            feature: inputOf(node),
            threshold: node.threshold,
            low: at + 1,
            high: nodeAt.get(node.sides.high!)!,
          },
    );
  });
  if (diagnostics.errorCount > errorsBefore) return undefined;
  for (const root of outline.roots) warnOfDeadRules(root, round, diagnostics);
  const places = orders.map((order) => order.map(({ place }) => place));
  return { name: parse(file).name, features: inputs, classes, trees, places };
}

export function readTreeText(
  file: string,
  diagnostics: Diagnostics,
  features?: readonly string[],
  context?: TreeContext,
): TreeFile | undefined {
  const text = readTextFile(file, maxMiB, diagnostics);
  return text === undefined ? undefined : parseTreeText(file, text, diagnostics, features, context);
}
