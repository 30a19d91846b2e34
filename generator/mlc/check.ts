// Checks a program against the part's limits, and against what is known of the encoding.
import { isCount } from "../../runtime/typescript/mlc/accumulator.js";
import { filterInputs, signalCount } from "../../runtime/typescript/mlc/pipeline.js";
import { type CoreTree, maxFeatures, maxSignals } from "../../runtime/typescript/mlc/program.js";
import { normSignal, signalSuffixes } from "../../runtime/typescript/mlc/signals.js";
import { settingOf } from "../learn/model.js";
import { axesUsed } from "../learn/processing.js";
import { layOutNodes, type Program } from "./encode.js";
import type { Encoding } from "./families/family.js";
import { families } from "./families/index.js";

export interface Finding {
  /**
   * - `limit`: the part cannot run the program.
   * - `guess`: none of ST's programs shows the encoding, so the program is refused.
   * - `risk`: the evidence points both ways. `mlc compile` warns, and `place` keeps the tree on the processor.
   * - `doubt`: the encoding is inferred from related parts. Both commands warn.
   */
  readonly kind: "limit" | "guess" | "risk" | "doubt";
  readonly about: "rate" | "features" | "filters" | "trees" | "end counters";
  /** The position of the feature, filter or tree that the finding is about. */
  readonly index?: number;
  readonly message: string;
}

const guessedKinds = ["pos_crossings", "neg_crossings", "neg_peaks"];

/** A doubt about an encoding, unless ST's programs for this part's family show it. */
function* unlessSeen(
  { part }: Program,
  encoding: Encoding,
  subject: string,
  place: Pick<Finding, "about" | "index">,
): Generator<Finding> {
  const { seen, seenOnPart } = families[part.mlc.family];
  if ([seen[part.mlc.nodeFormat], seenOnPart?.[part.name]].flat().includes(encoding)) return;
  const message = `the encoding of ${subject} on ${part.name} is known only from ST's programs for related parts, so check the results on a sensor`;
  yield { kind: "doubt", ...place, message };
}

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
        message: `${id} is ${own}, but the features need that sensor to run; give ${id} a rate`,
      };
    else if (own < rate)
      yield {
        kind: "doubt",
        about: "rate",
        message: `the core runs at ${rate} Hz, but ${id} is only ${own}; ST asks for a sensor rate that is at least the core's`,
      };
  }
}

function* checkProcessing(program: Program): Generator<Finding> {
  const { features, filters } = program;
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
      message: `a program holds at most ${maxSignals} signals, not ${signalCount(program)}; remove a filter (one on a norm takes one signal, and one on the axes takes three)`,
    };
  for (const [index, { kind, threshold }] of features.entries()) {
    if (guessedKinds.includes(kind))
      yield {
        kind: "guess",
        about: "features",
        index,
        message: `none of ST's programs uses ${kind}, so its encoding is only a guess; use ${kind.slice("pos_".length)} instead`,
      };
    else if (kind.endsWith("peaks") && threshold !== 0)
      yield {
        kind: "guess",
        about: "features",
        index,
        message: `none of ST's programs gives ${kind} a threshold, so its encoding is only a guess; remove it from count_thresholds`,
      };
    else if (isCount(kind)) yield* unlessSeen(program, "counts", kind, { about: "features", index });
  }
  for (const [index, { signal }] of filters.entries()) {
    const place = { about: "filters", index } as const;
    yield* signal < signalSuffixes.length
      ? unlessSeen(program, "filters", "a filter", place)
      : unlessSeen(program, "gyroscope filters", "a filter on the gyroscope", place);
  }
}

function* checkAxes({ part, sensors, filters, features }: Program): Generator<Finding> {
  const perSensor = signalSuffixes.length;
  const { inputs } = part.mlc;
  const filtered = filters.flatMap(filterInputs);
  for (const [index, { signal }] of features.entries()) {
    const origin = filtered[signal - sensors * perSensor] ?? signal;
    const [input, axis] = [inputs[Math.floor(origin / perSensor)]!, origin % perSensor];
    const name = input.name + signalSuffixes[axis]!;
    const isPlainAcceleration = signal < perSensor;
    if (axis < normSignal && axis >= input.sources.length)
      yield { kind: "limit", about: "features", index, message: `${part.name} does not measure ${name}` };
    else if (inputs[0]!.reversed && !isPlainAcceleration && (axis === 0 || axis === 2))
      yield {
        kind: "risk",
        about: "features",
        index,
        message: `${part.name} numbers its accelerometer's axes Z, Y, X, and whether it does so for ${origin === signal ? "the gyroscope" : "a filter's outputs"} is unknown; check on the sensor that X and Z are not swapped`,
      };
  }
}

/** A narrow node stores an index only where its high branch is another node. */
const storesIndex = ({ nodes }: CoreTree): boolean =>
  nodes.some((node) => typeof node !== "number" && typeof nodes[node.high] !== "number");

function* checkTrees(program: Program): Generator<Finding> {
  const { trees, part } = program;
  const pins = new Set(part.routes.map(({ pin }) => pin));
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
    yield* unlessSeen(program, trees.length > 2 ? "more trees" : "two trees", "several trees", {
      about: "trees",
      index: 1,
    });
  for (const [index, tree] of trees.entries()) {
    if (index > 0 && mlc.nodeFormat === "narrow" && storesIndex(tree))
      yield* unlessSeen(program, "links in later trees", 'a decision on a ">" side in a later tree', {
        about: "trees",
        index,
      });
    if (tree.int2 && pins.has("int1") && !pins.has("int2"))
      yield { kind: "limit", about: "trees", index, message: `${name} has only one interrupt pin; use int1` };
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
          "none of ST's programs uses more than four end counters, so their encoding is only a guess; use the first four, and give results below 16 to the classes that need smoothing",
      };
  }
}

export function checkProgram(program: Program): Finding[] {
  return [...checkRates(program), ...checkProcessing(program), ...checkAxes(program), ...checkTrees(program)];
}
