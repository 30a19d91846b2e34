import type { CodeOptions } from "./code-scope.js";
import { graphCode } from "./compile.js";
import type { Graph } from "./graph.js";
import type { GraphNode, RunContext, Site } from "./node.js";
import type { Output } from "./output.js";
import { SensorState } from "./sensor-state.js";
import { SlidingWindow } from "./sliding-window.js";
import type { Ticks } from "./ticks.js";
import { isSame, snapshot } from "./values.js";

/** Ends a run when a node's function throws. `cause` holds what the function threw. */
export class NodeError extends Error {
  override readonly name = "NodeError";

  constructor(
    /** The node's label, and where it was declared. */
    readonly node: string,
    readonly site: Site | undefined,
    /** The label of the sensor or timer whose tick it was. */
    readonly sensor: string,
    /** The row's number, counted from 1. If the row came from a log, this is its line. */
    readonly row: number,
    cause: unknown,
    /** @internal The position of that sensor or timer. */
    readonly ticker = 0,
  ) {
    const where = site ? ` (${site.file}:${site.line})` : "";
    const reason = cause instanceof Error ? cause.message : String(cause);
    super(`node "${node}"${where} failed on row ${row} of "${sensor}": ${reason}`, { cause });
  }
}

export interface Listener {
  /** With the option `watch`, `node` is the position of the node that made it, and `tick` its place in `Ticks`. */
  output(output: Output, timeUs: number, node?: number, tick?: number): void;
  /** A node's value holds an object of this class, which cannot be copied and so is shared. */
  shared?(node: number, className: string): void;
  /** A configurator had a value in the tick that has just ended. */
  asked?(timeUs: number): void;
  /** Only with the option `watch`. `node` is a position in the graph. */
  classified?(node: number, label: string, timeUs: number): void;
}

function functionOf(node: GraphNode): ((...values: never[]) => unknown) | undefined {
  if (node.kind === "tree") return (features) => node.tree.predict(features);
  return "apply" in node ? node.apply : undefined;
}

function compile(code: string): (links: object) => Engine["run"] {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- None of the application's text is in this code.
    return new Function("links", code) as ReturnType<typeof compile>;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    throw new EvalError(
      "Sensorloom compiles an application with `new Function`, which is forbidden here. On a web page, add 'unsafe-eval' to script-src in its Content-Security-Policy, or run the application in a worker whose policy has it.",
      { cause: error },
    );
  }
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
    const tickers = [...graph.sensors, ...graph.timers];
    const onShared = nodes.map((_, node) => (className: string) => listener.shared?.(node, className));
    const copy = (value: unknown, node: number): unknown => snapshot(value, onShared[node]!);
    const links = {
      sensors: this.sensors,
      nodes,
      functions: nodes.map(functionOf),
      counts: this.counts,
      listener: { asked: () => undefined, ...listener },
      isSame,
      copy,
      contextOf: (node: number): RunContext => ({
        stateOf: (sensor) => this.sensors[graph.sensors.indexOf(sensor)]!,
        copy: (value) => copy(value, node),
      }),
      SlidingWindow,
      blame: (cause: unknown, node: number, ticker: number, row: number) =>
        new NodeError(nodes[node]!.label, nodes[node]!.site, tickers[ticker]!.label, row, cause, ticker),
    };
    this.run = compile(graphCode(graph, options))(links);
  }
}
