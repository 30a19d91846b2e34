// What the ticks of one compiled graph have in common: their options, their state and their names.
import { type Graph, sourcesUsed } from "./graph.js";
import type { GraphNode, SensorNode } from "./node.js";

export interface CodeOptions {
  /** Takes rows through each sensor's emulator. */
  readonly emulate?: boolean;
  /** Counts each node's values, and tells the listener of each class and of where each output came from. */
  readonly watch?: boolean;
}

/** Gives nodes that emit on exactly the same ticks the same object. */
function findCadences({ nodes, sensors }: Graph): Map<GraphNode, object> {
  const windows = new Map(sensors.map((sensor) => [sensor, {}]));
  const cadences = new Map<GraphNode, object>();
  const cadenceOf = (node: GraphNode): object | undefined => {
    if (node.kind === "source" || node.kind === "timestamp") return node.sensor;
    if (node.kind === "feature" || node.kind === "result") return windows.get(node.sensor);
    if (["on_change", "filter", "buffer", "with_latest"].includes(node.kind)) return undefined;
    const [first, ...rest] = node.inputs.map((input) => cadences.get(input));
    return rest.every((cadence) => cadence === first) ? first : undefined;
  };
  for (const node of nodes) cadences.set(node, cadenceOf(node) ?? node);
  return cadences;
}

export class CodeScope {
  readonly cadences: Map<GraphNode, object>;
  readonly #state = new Map<string, string>();

  constructor(
    readonly graph: Graph,
    readonly options: CodeOptions,
  ) {
    this.cadences = findCadences(graph);
  }

  /** A value that lasts between ticks. As an object's property, a number is changed in place. */
  state(name: string, initial: string): string {
    this.#state.set(name, initial);
    return `state.${name}`;
  }

  sensorName(sensor: SensorNode): string {
    return `sensor${this.graph.sensors.indexOf(sensor)}`;
  }

  sourceCode(sensor: SensorNode, id: string): string {
    const name = this.sensorName(sensor);
    const column = sourcesUsed(this.graph, sensor).indexOf(id);
    return this.options.emulate
      ? `${name}.emulator.values[${column}]`
      : `Math.fround(${name}_${column}[row])`;
  }

  /** The object literal that holds all that `state` was asked for. */
  get stateCode(): string {
    return `{ ${[...this.#state].map(([name, initial]) => `${name}: ${initial}`).join(", ")} }`;
  }
}
