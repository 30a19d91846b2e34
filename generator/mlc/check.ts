// What a program may hold: the part's limits, and how far its encoding is known.
import { isCount } from "../../runtime/typescript/mlc/accumulator.js";
import { signalCount } from "../../runtime/typescript/mlc/pipeline.js";
import { type CoreTree, maxFeatures, maxSignals } from "../../runtime/typescript/mlc/program.js";
import { signalSuffixes } from "../../runtime/typescript/mlc/signals.js";
import { axesUsed } from "../learn/processing.js";
import { layOutNodes, type Program } from "./encode.js";
import { settingOf } from "../learn/model.js";

export interface Finding {
  /** A `limit` of the part and a `guess` at an encoding both stop a program; a `doubt` does not. */
  readonly kind: "limit" | "guess" | "doubt";
  readonly about: "rate" | "features" | "filters" | "trees" | "end counters";
  /** Which feature, filter or tree. */
  readonly index?: number;
  readonly message: string;
}

const guessedKinds = ["pos_crossings", "neg_crossings", "neg_peaks"];
const onSiblings = "is known only from ST's programs for related parts";

function* checkRates(program: Program): Generator<Finding> {
  const { part, settings, rate } = program;
  const { rates, inputs } = part.mlc;
  if (!rates.includes(rate)) {
    const { id } = settingOf(part, inputs[0]!.rate);
    yield {
      kind: "limit",
      about: "rate",
      message: `the core runs at ${rates.join(", ")} Hz only; set ${id} or core_rate to one of those`,
    };
    return;
  }
  for (const sensor of new Set([0, ...axesUsed(program).map(([sensor]) => sensor)])) {
    const { id, key } = settingOf(part, inputs[sensor]!.rate);
    const own = settings[key]!;
    if (typeof own !== "number")
      yield {
        kind: "limit",
        about: "rate",
        message: `the core needs a sensor whose ${id} is ${own}; give it a rate`,
      };
    else if (own < rate)
      yield {
        kind: "doubt",
        about: "rate",
        message: `the core runs at ${rate} Hz, faster than ${id} ${own}; ST asks for a sensor that is at least as fast`,
      };
  }
}

function* checkProcessing(program: Program): Generator<Finding> {
  const { features, filters, part } = program;
  if (features.length > maxFeatures)
    yield {
      kind: "limit",
      about: "features",
      message: `a program holds at most ${maxFeatures} features, not ${features.length}; remove those that no tree uses`,
    };
  if (signalCount(program) > maxSignals)
    yield {
      kind: "limit",
      about: "filters",
      message: `a program holds at most ${maxSignals} signals, not ${signalCount(program)}; remove a filter, as each takes one, or three on axes`,
    };
  for (const [index, { kind, threshold }] of features.entries()) {
    if (guessedKinds.includes(kind))
      yield {
        kind: "guess",
        about: "features",
        index,
        message: `the code of ${kind} is only a guess; use ${kind.slice("pos_".length)}`,
      };
    else if (kind.endsWith("peaks") && threshold !== 0)
      yield {
        kind: "guess",
        about: "features",
        index,
        message: `where a threshold for ${kind} goes is only a guess; leave it out of count_thresholds`,
      };
    else if (isCount(kind) && part.mlc.nodeFormat === "wide")
      yield {
        kind: "doubt",
        about: "features",
        index,
        message: `the encoding of ${kind} on ${part.name} ${onSiblings}`,
      };
  }
  for (const [index, { signal }] of filters.entries()) {
    if (signal >= signalSuffixes.length)
      yield {
        kind: "doubt",
        about: "filters",
        index,
        message: `the encoding of a filter on the gyroscope ${onSiblings}`,
      };
    else if (part.mlc.nodeFormat === "wide")
      yield {
        kind: "doubt",
        about: "filters",
        index,
        message: `the encoding of a filter on ${part.name} ${onSiblings}`,
      };
  }
}

/** A narrow node stores an index only where its high branch is another node. */
const storesIndex = ({ nodes }: CoreTree): boolean =>
  nodes.some((node) => typeof node !== "number" && typeof nodes[node.high] !== "number");

function* checkTrees({ trees, part }: Program): Generator<Finding> {
  const { mlc, name } = part;
  const { end } = layOutNodes(trees, mlc);
  if (trees.length > mlc.maxTrees)
    yield {
      kind: "limit",
      about: "trees",
      index: mlc.maxTrees,
      message: `${name} runs at most ${mlc.maxTrees} trees, not ${trees.length}; remove some`,
    };
  if (end > mlc.maxNodes)
    yield {
      kind: "limit",
      about: "trees",
      message: `${name} holds at most ${mlc.maxNodes} decisions in all, not ${end}; train smaller trees with --max-leaf-nodes or --max-depth`,
    };
  if (trees.length > 1)
    yield { kind: "doubt", about: "trees", index: 1, message: `the encoding of several trees ${onSiblings}` };
  for (const [index, tree] of trees.entries()) {
    if (index > 0 && mlc.nodeFormat === "narrow" && storesIndex(tree))
      yield {
        kind: "guess",
        about: "trees",
        index,
        message: `on ${name}, how a tree after the first links to a decision on its ">" side is only a guess; make this tree the first, or the only one`,
      };
    if (tree.endCounters.length > mlc.endCounters)
      yield {
        kind: "limit",
        about: "end counters",
        index,
        message: `${name} has ${mlc.endCounters} end counters for a tree, not ${tree.endCounters.length}; shorten end_counters`,
      };
    else if (tree.endCounters.slice(4).some(Boolean))
      yield {
        kind: "guess",
        about: "end counters",
        index,
        message:
          "where end counters after the fourth go is only a guess; give the classes to smooth results below 16",
      };
  }
}

export function checkProgram(program: Program): Finding[] {
  return [...checkRates(program), ...checkProcessing(program), ...checkTrees(program)];
}
