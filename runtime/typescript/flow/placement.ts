import type { ProgramStep } from "../mlc/program.js";
import { tickRate } from "./emulator.js";
import { type Graph, sourcesUsed } from "./graph.js";
import type { GraphNode, SensorNode } from "./node.js";

/** Says which trees run inside each sensor. `sensorloom place` writes a placement, and `live` takes it. */
export type Placement = readonly {
  /** The sensor's label. */
  readonly sensor: string;
  /** The steps that load the trees into the sensor. */
  readonly program: readonly ProgramStep[];
  /** Each tree's fingerprint, in the order of the sensor's result registers. */
  readonly trees: readonly number[];
  /** The version of this format. Sensorloom 0.1.0 wrote version 1, and left this out. */
  readonly format?: number;
}[];

/** Version 1 stored the wrong root for the third and later trees in a core with narrow nodes. */
function hasWrongRoots({ trees, format = 1 }: Placement[number], { part }: SensorNode): boolean {
  return format === 1 && trees.length > 2 && part.description.mlc?.nodeFormat === "narrow";
}

/** A window on the processor counts ticks, so a source that is faster than the core would shorten it. */
function outrunsCore(graph: Graph, sensor: SensorNode): boolean {
  const { description } = sensor.part;
  const rateOf = (sources: readonly string[]): number => tickRate(description, sources, sensor.config);
  return rateOf(sourcesUsed(graph, sensor)) > rateOf(description.mlc!.inputs[0]!.sources);
}

/** The nodes whose values a tree gets, if it gets them straight from one channel. */
export function featuresOf<Node extends { readonly kind: string }>(
  tree: Node,
  inputsOf: (node: Node) => readonly Node[],
): readonly Node[] {
  const behindMerges = (node: Node): Node => {
    while (node.kind === "merge" && inputsOf(node).length === 1) node = inputsOf(node)[0]!;
    return node;
  };
  const input = behindMerges(inputsOf(tree)[0]!);
  const isTuple = input.kind === "zip_latest" || input.kind === "combine_latest";
  return isTuple ? inputsOf(input).map(behindMerges) : [input];
}

/** A hash of everything that a tree's place depends on. It shows when a placement is out of date. */
export function fingerprint(node: GraphNode & { readonly kind: "tree" | "result" }): number {
  const features = featuresOf<GraphNode>(node, ({ inputs }) => inputs).map((feature) => {
    if (feature.kind !== "feature") return null;
    const { label, part, config, configurators } = feature.sensor;
    const configured = configurators.map((configurator) => "key" in configurator && configurator.key);
    return [feature.id, feature.filter, label, part.description.name, config, configured];
  });
  let hash = 0x811c9dc5;
  for (const letter of JSON.stringify([node.tree.trees, features]))
    hash = Math.imul(hash ^ letter.codePointAt(0)!, 0x01000193);
  return hash >>> 0;
}

/** Puts a result in place of each placed tree, and leaves out what only those trees needed. */
export function applyPlacement(graph: Graph, placement: Placement): Graph {
  const trees = graph.nodes.flatMap((node) =>
    node.kind === "tree" ? [{ node, mark: fingerprint(node) }] : [],
  );
  const replaced = new Map<GraphNode, GraphNode>();
  for (const placed of placement) {
    const sensor = graph.sensors.find(({ label }) => label === placed.sensor);
    if (sensor && hasWrongRoots(placed, sensor))
      throw new RangeError(
        "Sensorloom 0.1.0 wrote this placement, and its third tree would give wrong classes; run `sensorloom place` again",
      );
    placed.trees.forEach((wanted, index) => {
      const found = trees.filter(({ mark }) => mark === wanted);
      if (!sensor || found.length === 0)
        throw new RangeError(
          "the application has changed since its trees were placed; run `sensorloom place` again",
        );
      if (outrunsCore(graph, sensor))
        throw new RangeError(
          `the application reads "${sensor.label}" faster than its core runs, so a placed tree would give other classes; run \`sensorloom place\` again`,
        );
      for (const { node } of found)
        replaced.set(node, { ...node, kind: "result", sensor, index, inputs: [] });
    });
  }
  for (const node of graph.nodes) {
    if (!replaced.has(node))
      replaced.set(node, { ...node, inputs: node.inputs.map((input) => replaced.get(input)!) });
  }
  const nodes = graph.nodes.map((node) => replaced.get(node)!);
  const output = replaced.get(graph.output)!;
  const needed = new Set([output, ...nodes.filter(({ kind }) => kind === "configure")]);
  for (const node of needed) for (const input of node.inputs) needed.add(input);
  const kept = nodes.filter((node) => needed.has(node));
  return {
    sensors: graph.sensors,
    timers: kept.filter((node) => node.kind === "timer"),
    nodes: kept,
    output,
  };
}
