// Turns a graph into one function with straight-line code for each sensor, which lets the engine inline the
// application's functions and keep tuples out of the heap. Only numbers from this file reach that code.
import { type Graph, sourcesUsed } from "./graph.js";
import type { GraphNode, SensorNode } from "./node.js";

/** One value that a node may emit in a tick: two JavaScript expressions. */
interface Emission {
  readonly when: string;
  readonly value: string;
}

export interface CodeOptions {
  /** Takes rows through each sensor's emulator. */
  readonly emulate?: boolean;
  /** Counts each node's values, and tells the listener of each class. */
  readonly watch?: boolean;
}

const always = "true";
const maxEmissions = 1024;

/** Gives nodes that emit on exactly the same ticks the same object. */
function findClocks({ nodes, sensors }: Graph): Map<GraphNode, object> {
  const windows = new Map(sensors.map((sensor) => [sensor, {}]));
  const clocks = new Map<GraphNode, object>();
  const clockOf = (node: GraphNode): object | undefined => {
    if (node.kind === "source" || node.kind === "timestamp") return node.sensor;
    if (node.kind === "feature" || node.kind === "result") return windows.get(node.sensor);
    if (node.kind === "on_change" || node.kind === "buffer") return undefined;
    const [first, ...rest] = node.inputs.map((input) => clocks.get(input));
    return rest.every((clock) => clock === first) ? first : undefined;
  };
  for (const node of nodes) clocks.set(node, clockOf(node) ?? node);
  return clocks;
}

/** Writes the tick of one sensor. */
class TickWriter {
  readonly lines: string[] = [];
  readonly #emissions = new Map<GraphNode, readonly Emission[]>();
  #names = 0;

  constructor(
    private readonly program: Program,
    private readonly sensor: SensorNode,
  ) {
    const { graph, options } = program;
    graph.nodes.forEach((node, id) => {
      const inputs = node.inputs.map((input) => this.#emissions.get(input) ?? []);
      const isOwn = inputs.length === 0 && "sensor" in node && node.sensor === sensor;
      if (!isOwn && inputs.every((input) => input.length === 0)) return;
      const emissions = this.#step(node, id, inputs);
      if (emissions.length > maxEmissions)
        throw new RangeError(`merges must not bring one node more than ${maxEmissions} values in a tick`);
      this.#emissions.set(node, emissions);
      if (!options.watch) return;
      this.#each(emissions, () => `counts[${id}]++;`);
      if ("tree" in node)
        this.#each(emissions, (value) => `at = -1; listener.classified(${id}, ${value}, time);`);
    });
    this.#each(
      this.#emissions.get(graph.output) ?? [],
      (value) => `at = -1; listener.output(${value}, time);`,
    );
  }

  #step(node: GraphNode, id: number, inputs: readonly (readonly Emission[])[]): readonly Emission[] {
    const input = inputs[0] ?? [];
    const own = this.program.sensorName(this.sensor);
    switch (node.kind) {
      case "source":
        return [this.#emit(always, this.program.sourceCode(this.sensor, node.id))];
      case "timestamp":
        return [this.#emit(always, "Math.floor(time / 1000)")];
      case "feature": {
        const axes = inputs.map(([axis]) => axis!.value).join(", ");
        const { value } = this.#emit(always, `${own}.features[${id}].push(${own}.window, ${axes})`);
        return [{ when: `${value} !== undefined`, value }];
      }
      case "result": {
        const { value } = this.#emit(always, `${own}.classes[${node.index}]`);
        return [{ when: `${value} !== undefined`, value }];
      }
      case "merge":
        return inputs.flat();
      case "map":
      case "tree":
      case "output":
        return input.map(({ when, value }) => this.#emit(when, `(at = ${id}, f${id}(${value}))`));
      case "stateful":
        return input.map(({ when, value }) => {
          const kept = this.program.state(`kept${id}`, `nodes[${id}].initial()`);
          const result = this.#emit(
            when,
            `(at = ${id}, ${node.folds ? `${kept} = ` : ""}f${id}(${kept}, ${value}))`,
          );
          // The result may be a part of the state, which later ticks will change.
          return this.#emit(when, `(${copyOf(result.value)})`);
        });
      case "on_change":
        return input.map((emission) => this.#onChange(id, emission));
      case "buffer":
        return this.#buffer(id, node.size, input);
      case "zip_latest":
      case "combine_latest":
        return [this.#latest(node, id, inputs)];
      case "configure": {
        const target = this.program.sensorName(node.sensor);
        this.#each(input, (value) => `${target}.wanted[nodes[${id}].key] = ${value}; asked = true;`);
        return [{ when: anyOf(input), value: "0" }];
      }
    }
  }

  #onChange(id: number, { when, value }: Emission): Emission {
    const started = this.program.state(`started${id}`, "false");
    const last = this.program.state(`last${id}`, "NaN");
    const test = `(at = ${id}, !${started} || (${isObject(value)} ? !isSame(${last}, ${value}) : ${last} !== ${value}))`;
    const changed = this.#emit(always, `${when} && ${test}`).value;
    this.lines.push(`if (${changed}) { ${started} = true; ${last} = ${copyOf(value)}; }`);
    return { when: changed, value };
  }

  #buffer(id: number, size: number, input: readonly Emission[]): Emission[] {
    const items = this.program.state(`items${id}`, `new Array(${size})`);
    const count = this.program.state(`count${id}`, "0");
    const most = Math.ceil(input.length / size);
    const full = Array.from({ length: most }, () => this.#variable("undefined"));
    const keep = (index: number): string =>
      index === most - 1
        ? `(${full[index]!} = ${items})`
        : `${full[index]!} ? ${keep(index + 1)} : (${full[index]!} = ${items})`;
    this.#each(
      input,
      (value) => `${items}[${count}++] = ${value};
        if (${count} === ${size}) { ${keep(0)}; ${items} = new Array(${size}); ${count} = 0; }`,
    );
    return full.map((value) => ({ when: `${value} !== undefined`, value }));
  }

  #latest(node: GraphNode, id: number, inputs: readonly (readonly Emission[])[]): Emission {
    if (this.program.clocks.get(node) !== node) {
      // Inputs that always come together need not be kept.
      const last = inputs.map((input) =>
        input
          .map(({ when, value }, index) => (index === 0 ? value : `${when} ? ${value} : `))
          .reverse()
          .join(""),
      );
      return this.#emit([...new Set(inputs.map(anyOf))].join(" && "), tupleOf(last));
    }
    const held = inputs.map((_, index) => this.program.state(`held${id}_${index}`, "NaN"));
    const present = inputs.map((_, index) => this.program.state(`present${id}_${index}`, "false"));
    inputs.forEach((input, index) => {
      this.#each(input, (value) => `${held[index]!} = ${value}; ${present[index]!} = true;`);
    });
    const ready = this.#emit(always, [anyOf(inputs.flat()), ...present].join(" && ")).value;
    if (node.kind === "zip_latest") this.lines.push(`if (${ready}) ${present.join(" = ")} = false;`);
    return this.#emit(ready, tupleOf(held));
  }

  /** Computes a value now, if `when` holds. */
  #emit(when: string, code: string): Emission {
    return { when, value: this.#variable(when === always ? code : `${when} ? ${code} : 0`) };
  }

  #variable(code: string): string {
    const name = `v${this.#names++}`;
    this.lines.push(`let ${name} = ${code};`);
    return name;
  }

  #each(emissions: readonly Emission[], statements: (value: string) => string): void {
    for (const { when, value } of emissions) this.lines.push(`if (${when}) { ${statements(value)} }`);
  }
}

const isObject = (value: string): string => `typeof ${value} === "object"`;
const copyOf = (value: string): string => `${isObject(value)} ? snapshot(${value}) : ${value}`;

/** V8 allocates an array of doubles even if it never leaves the tick, but not one that has held a null. */
function tupleOf([first, ...rest]: readonly string[]): string {
  return `(tuple = [${["null", ...rest].join(", ")}], tuple[0] = ${first!}, tuple)`;
}

function anyOf(emissions: readonly Emission[]): string {
  const conditions = new Set(emissions.map(({ when }) => when));
  return conditions.has(always) ? always : `(${[...conditions].join(" || ")})`;
}

class Program {
  readonly clocks: Map<GraphNode, object>;
  readonly #state = new Map<string, string>();

  constructor(
    readonly graph: Graph,
    readonly options: CodeOptions,
  ) {
    this.clocks = findClocks(graph);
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

  toString(): string {
    const { sensors, nodes } = this.graph;
    const cursors = sensors.map((sensor, index) => {
      const columns = sourcesUsed(this.graph, sensor).map(
        (_, at) => `, sensor${index}_${at} = rows[${index}].columns[${at}]`,
      );
      return `let next${index} = starts[${index}]; const times${index} = rows[${index}].timeUs${columns.join("")};`;
    });
    const cases = sensors.map(
      (sensor, index) => `case ${index}: {
        row = next${index}++; time = times${index}[row];
        ${this.options.emulate ? `if (!sensor${index}.emulator.admit(rows[${index}].columns, row, time)) break;` : ""}
        ${new TickWriter(this, sensor).lines.join("\n")}
        break;
      }`,
    );
    return `"use strict";
      const { sensors, nodes, functions, counts, listener, isSame, snapshot, blame } = links;
      const [${sensors.map((sensor) => this.sensorName(sensor)).join(", ")}] = sensors;
      const [${nodes.map((_, id) => `f${id}`).join(", ")}] = functions;
      const state = { ${[...this.#state].map(([name, initial]) => `${name}: ${initial}`).join(", ")} };
      return function run({ sensors: order, rows, starts }) {
        ${cursors.join("\n")}
        let at = -1, row = 0, tick = 0;
        try {
          for (const count = order.length; tick < count; tick++) {
            let asked = false, time = 0, tuple;
            switch (order[tick]) { ${cases.join("\n")} }
            if (asked) { at = -1; listener.asked(time); }
          }
        } catch (error) {
          throw at < 0 ? error : blame(error, at, order[tick], rows[order[tick]].lines[row]);
        }
      };`;
  }
}

/** The body of a function that takes `links` (see engine.ts) and returns a function that runs `Ticks`. */
export function graphCode(graph: Graph, options: CodeOptions): string {
  return new Program(graph, options).toString();
}
