import { type CodeOptions, graphCode } from "./compile.js";
import type { Graph } from "./graph.js";
import type { GraphNode, Site } from "./node.js";
import type { Output } from "./output.js";
import { SensorState } from "./sensor-state.js";
import type { Ticks } from "./ticks.js";
import { isSame, snapshot } from "./values.js";

/** What a node's function threw is the `cause`. */
export class NodeError extends Error {
  override readonly name = "NodeError";

  constructor(
    /** The node's label, and where it was declared. */
    readonly node: string,
    readonly site: Site | undefined,
    /** The label of the sensor whose tick it was. */
    readonly sensor: string,
    /** The row's number from 1, or its line if it came from a log. */
    readonly row: number,
    cause: unknown,
  ) {
    const where = site ? ` (${site.file}:${site.line})` : "";
    const reason = cause instanceof Error ? cause.message : String(cause);
    super(`node "${node}"${where} failed on row ${row} of "${sensor}": ${reason}`, { cause });
  }
}

export interface Listener {
  output(output: Output, timeUs: number): void;
  /** A configurator had a value in the tick that has just ended. */
  asked?(timeUs: number): void;
  /** Only with the option `watch`. `node` is a position in the graph. */
  classified?(node: number, label: string, timeUs: number): void;
}

function functionOf(node: GraphNode): ((...values: never[]) => unknown) | undefined {
  if (node.kind === "tree") return (features) => node.tree.predict(features);
  return "apply" in node ? node.apply : undefined;
}

/** One run of a graph. Every node's state starts afresh. */
export class Engine {
  readonly sensors: readonly SensorState[];
  /** How many values each node has emitted; only with the option `watch`. */
  readonly counts: Float64Array;
  readonly run: (ticks: Ticks) => void;

  constructor(graph: Graph, listener: Listener, options: CodeOptions = {}) {
    const { nodes } = graph;
    this.sensors = graph.sensors.map((sensor) => new SensorState(sensor, graph, options.emulate));
    this.counts = new Float64Array(nodes.length);
    const links = {
      sensors: this.sensors,
      nodes,
      functions: nodes.map(functionOf),
      counts: this.counts,
      listener: { asked: () => undefined, ...listener },
      isSame,
      snapshot,
      blame: (cause: unknown, node: number, sensor: number, row: number) =>
        new NodeError(nodes[node]!.label, nodes[node]!.site, graph.sensors[sensor]!.label, row, cause),
    };
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- None of the application's text is in this code.
    const link = new Function("links", graphCode(graph, options)) as (all: typeof links) => Engine["run"];
    this.run = link(links);
  }
}
