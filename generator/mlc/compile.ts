import { hex } from "../../runtime/typescript/hex.js";
import { maxHalf, nearestHalf } from "../../runtime/typescript/mlc/half.js";
import type { CoreTree, Write } from "../../runtime/typescript/mlc/program.js";
import type { TreeNode } from "../../runtime/typescript/tree/tree.js";
import { type Diagnostics, type Locatable, suggestion } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import { orderedEntries } from "../input/yaml-values.js";
import type { ModelTree } from "../precompiled/model.js";
import { type Model, pathIn } from "../learn/model.js";
import { readTreeText, type TreeFile } from "../learn/tree/read-text.js";
import { checkProgram, type Finding } from "./check.js";
import { isReset } from "./driver-writes.js";
import { encodeProgram, type Program } from "./encode.js";
import { settingsChangedBy } from "./settings.js";
import type { Labels, ProgramFile } from "./write.js";

/** A tree's nodes as the core holds them: in pre-order, with results for classes and its own numbers for features. */
export function toCoreNodes(
  nodes: readonly TreeNode[],
  convert: {
    result(leaf: number): number;
    feature(position: number): number;
    threshold(value: number): number;
  },
): TreeNode[] {
  // The core has no way to say that a root is a leaf.
  const [root] = nodes;
  if (typeof root === "number")
    return [{ feature: 0, threshold: 0, low: 1, high: 2 }, convert.result(root), convert.result(root)];
  const converted: TreeNode[] = [];
  const pending: { at: number; parent?: { high: number } }[] = [{ at: 0 }];
  for (let next; (next = pending.pop());) {
    if (next.parent) next.parent.high = converted.length;
    const node = nodes[next.at]!;
    if (typeof node === "number") {
      converted.push(convert.result(node));
      continue;
    }
    const decision = {
      feature: convert.feature(node.feature),
      threshold: convert.threshold(node.threshold),
      low: converted.length + 1,
      high: 0,
    };
    converted.push(decision);
    pending.push({ at: node.high, parent: decision }, { at: node.low });
  }
  return converted;
}

/** Numeric labels are their own results; the others take the free numbers in sorted order. */
function defaultResults(classes: readonly string[]): Labels {
  const isNumeric = (label: string): boolean => /^[-+]?\d+(\.0*)?$/.test(label);
  const taken = new Set(classes.filter(isNumeric).map(Number));
  let free = 0;
  return classes.map((label) => {
    if (isNumeric(label)) return [label, Number(label)];
    while (taken.has(free)) free++;
    return [label, free++];
  });
}

function resultsOf(
  { results }: ModelTree,
  origin: Origin,
  tree: TreeFile,
  { part }: Model,
  diagnostics: Diagnostics,
): Labels {
  const labels = results ? orderedEntries(results) : defaultResults(tree.classes);
  const named = new Set(labels.map(([label]) => label));
  for (const label of tree.classes.filter((label) => !named.has(label))) {
    const leaf = tree.places[0]![tree.trees[0]!.indexOf(tree.classes.indexOf(label))]!;
    diagnostics.error(leaf, `the class "${label}" has no result${suggestion(label, named)}`, [
      origin.at("results").key(),
      "the results are here",
    ]);
  }
  const { maxResult } = part.mlc;
  const [label, result] = labels.find(([, result]) => result < 0 || result > maxResult) ?? [];
  if (label !== undefined) {
    const fix =
      tree.classes.length > maxResult + 1
        ? "train on fewer classes"
        : 'give it another number under "results"';
    diagnostics.error(
      origin.at("results", label),
      `"${label}" has the result ${result!}, but ${part.name} reports results from 0 up to ${maxResult}; ${fix}`,
    );
  }
  return labels;
}

function readTree(
  entry: ModelTree,
  origin: Origin,
  model: Model,
  diagnostics: Diagnostics,
): (CoreTree & { labels: Labels }) | undefined {
  const columns = model.processing.columns.map(({ name }) => name);
  const tree = readTreeText(pathIn(model, entry.file), diagnostics, columns, {
    classes: Object.keys(entry.results ?? {}),
    round: nearestHalf,
  });
  if (!tree) return undefined;
  if (tree.trees.length > 1) {
    diagnostics.error(
      origin.at("file"),
      "this file holds an ensemble, and the core cannot vote among trees; train without --trees",
    );
    return undefined;
  }
  tree.trees[0]!.forEach((node, at) => {
    if (typeof node !== "number" && Math.abs(node.threshold) > maxHalf)
      diagnostics.error(
        tree.places[0]![at]!,
        `the core's thresholds must lie within ±${maxHalf}; was this tree trained on features in g and rad/s?`,
      );
  });
  const labels = resultsOf(entry, origin, tree, model, diagnostics);
  const results = new Map(labels);
  const { interrupt = "int1", end_counters: endCounters = [] } = entry;
  return {
    nodes: toCoreNodes(tree.trees[0]!, {
      result: (leaf) => results.get(tree.classes[leaf]!) ?? 0,
      feature: (position) => position,
      threshold: nearestHalf,
    }),
    endCounters,
    int1: interrupt === "int1" || interrupt === "both",
    int2: interrupt === "int2" || interrupt === "both",
    labels,
  };
}

function placeOf({ about, index }: Finding, { origin, processing, written }: Model): Locatable {
  if (about === "rate") return origin.at(written.core_rate === undefined ? "config" : "core_rate");
  if (about === "end counters") return origin.at("trees", index!, "end_counters");
  if (index === undefined) return origin.at(about).key();
  if (about === "trees") return origin.at("trees", index);
  return about === "features" ? processing.columns[index]!.origin : processing.filterOrigins[index]!;
}

function extraWritesOf({ written, origin, part, settings }: Model, diagnostics: Diagnostics): Write[] {
  return (written.extra_writes ?? []).map(({ at, value }, index) => {
    const [write, where] = [[at, value] as const, origin.at("extra_writes", index)];
    const changed = settingsChangedBy(write, part, settings);
    if (at === part.mlc.bank.at)
      diagnostics.error(
        where,
        "this write would select another register bank, and extra writes must stay in the main bank; remove it",
      );
    else if (isReset(write, part))
      diagnostics.error(
        where,
        `writing ${hex(value)} to ${hex(at)} resets ${part.name}, which would undo the whole program; remove this write`,
      );
    else if (changed.length > 0)
      diagnostics.warning(
        where,
        `this write overrides ${changed.join(" and ")}; give the value under "config" instead`,
      );
    return write;
  });
}

/** Reads a model's trees and encodes it all. Throws an `InputError` with every problem. */
export function compileModel(model: Model, diagnostics: Diagnostics): ProgramFile {
  const { written, origin, part, settings } = model;
  const { trees: entries = [] } = written;
  if (entries.length === 0)
    diagnostics.error(
      origin.at("trees").key(),
      'this model has no trees; list them, as in "trees: [{file: tree.txt}]"',
    );
  const extraWrites = extraWritesOf(model, diagnostics);
  const trees = entries.flatMap(
    (entry, index) => readTree(entry, origin.at("trees", index), model, diagnostics) ?? [],
  );
  if (trees.length < entries.length) diagnostics.throwIfErrors();
  const program: Program = {
    ...model.processing,
    part,
    settings,
    trees,
    rate: written.core_rate ?? Number(settings[part.mlc.inputs[0]!.rate]),
    extraWrites,
  };
  for (const finding of checkProgram(program))
    diagnostics[["limit", "guess"].includes(finding.kind) ? "error" : "warning"](
      placeOf(finding, model),
      finding.message,
    );
  diagnostics.throwIfErrors();
  return { part, writes: encodeProgram(program), labels: trees.map(({ labels }) => labels) };
}
