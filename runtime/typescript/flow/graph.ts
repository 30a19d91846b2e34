import type { GraphNode, SensorNode, Timer } from "./node.js";
import type { Output } from "./output.js";
import type { Stream } from "./stream.js";

/** An application is a stream of outputs, and is its file's default export. To have several outputs, `merge` them. */
export type Application<T = unknown> = Stream<Output<T>>;

/** The part of an application that its output depends on, directly or through configurators. */
export interface Graph {
  /** In the order of their declarations. */
  readonly sensors: readonly SensorNode[];
  /** In the order of their declarations. */
  readonly timers: readonly (GraphNode & Timer)[];
  /** In the order of their declarations, which puts each after its inputs. */
  readonly nodes: readonly GraphNode[];
  readonly output: GraphNode;
}

const maxNodes = 4096;
const maxTickers = 255;

const isOutput = ({ kind, inputs }: GraphNode, seen = new Set<GraphNode>()): boolean =>
  kind === "output" ||
  ((kind === "merge" || kind === "on_change" || kind === "filter") &&
    inputs.every((input) => seen.has(input) || isOutput(input, seen.add(input))));

export function collectGraph(application: Application): Graph {
  const output = (application as Partial<Application> | undefined)?.node;
  const notOutput = new TypeError(
    "an application must be a stream made with .output(name, schema), or a merge of them",
  );
  if (!output) throw notOutput;
  const nodes = new Set([output]);
  const sensors = new Set<SensorNode>();
  for (const node of nodes) {
    if (nodes.size > maxNodes) throw new RangeError(`an application can have at most ${maxNodes} nodes`);
    for (const input of node.inputs) nodes.add(input);
    if (!("sensor" in node) || sensors.has(node.sensor)) continue;
    sensors.add(node.sensor);
    for (const configurator of node.sensor.configurators) nodes.add(configurator);
  }
  if (!isOutput(output)) throw notOutput;
  const timers = [...nodes].filter((node) => node.kind === "timer");
  if (sensors.size + timers.length > maxTickers)
    throw new RangeError(`an application can have at most ${maxTickers} sensors and timers`);
  const labels = [...sensors].map(({ label }) => label);
  const repeated = labels.find((label, index) => labels.indexOf(label) < index);
  if (repeated !== undefined) throw new TypeError(`two sensors have the label "${repeated}"`);
  const byOrder = (a: { order: number }, b: { order: number }): number => a.order - b.order;
  return {
    sensors: [...sensors].sort(byOrder),
    timers: timers.sort(byOrder),
    nodes: [...nodes].sort(byOrder),
    output,
  };
}

/** The ids of the sources that the graph reads from a sensor, in the part's order. */
export function sourcesUsed({ nodes }: Graph, sensor: SensorNode): string[] {
  const used = new Set(
    nodes.flatMap((node) => (node.kind === "source" && node.sensor === sensor ? [node.id] : [])),
  );
  const { sources, mlc } = sensor.part.description;
  // A run that reads samples finds the ends of the core's windows by counting them, so it keeps the core's pace.
  if (used.size > 0 && nodes.some((node) => node.kind === "result" && node.sensor === sensor))
    used.add(mlc!.inputs[0]!.sources[0]!);
  return sources.map(({ id }) => id).filter((id) => used.has(id));
}

/** Checks that every key of `bySensor` is a sensor's label. */
export function checkLabels({ sensors }: Graph, bySensor: object): void {
  const labels = sensors.map(({ label }) => label);
  const unknown = Object.keys(bySensor).find((label) => !labels.includes(label));
  if (unknown !== undefined)
    throw new RangeError(`the application has no sensor "${unknown}"; its sensors are ${labels.join(", ")}`);
}
