// The straight-line code of one sensor's or timer's tick.
import type { CodeScope } from "./code-scope.js";
import type { GraphNode, SensorNode } from "./node.js";

/** One value that a node may emit in a tick. `when` and `value` are JavaScript expressions. */
interface Emission {
  readonly when: string;
  readonly value: string;
  /** For an output value, the position of the node that made it. */
  readonly maker?: number;
}

const always = "true";
const timeMs = "Math.floor(time / 1000)";
const maxEmissions = 1024;

export class TickWriter {
  readonly lines: string[] = [];
  readonly #emissions = new Map<GraphNode, readonly Emission[]>();
  #names = 0;

  constructor(
    private readonly scope: CodeScope,
    ticker: SensorNode | GraphNode,
  ) {
    const { graph, options } = scope;
    graph.nodes.forEach((node, id) => {
      const inputs = node.inputs.map((input) => this.#emissions.get(input) ?? []);
      const isOwn = inputs.length === 0 && ("sensor" in node ? node.sensor : node) === ticker;
      if (!isOwn && inputs.every((input) => input.length === 0)) return;
      const emissions = this.#codeFor(node, id, inputs);
      if (emissions.length > maxEmissions)
        throw new RangeError(
          `the merges in this application could send one node more than ${maxEmissions} values in a tick, which is the limit`,
        );
      this.#emissions.set(node, emissions);
      if (!options.watch) return;
      this.#each(emissions, () => `counts[${id}]++;`);
      if ("tree" in node)
        this.#each(emissions, (value) => `at = -1; listener.classified(${id}, ${value}, time);`);
    });
    for (const { when, value, maker } of this.#emissions.get(graph.output) ?? []) {
      const origin = options.watch ? `, ${maker!}, tick` : "";
      this.lines.push(`if (${when}) { at = -1; listener.output(${value}, time${origin}); }`);
    }
  }

  #codeFor(node: GraphNode, id: number, inputs: readonly (readonly Emission[])[]): readonly Emission[] {
    const input = inputs[0] ?? [];
    const own = "sensor" in node ? this.scope.sensorName(node.sensor) : "";
    switch (node.kind) {
      case "source":
        return [this.#emit(always, this.scope.sourceCode(node.sensor, node.id))];
      case "timestamp":
      case "timer":
        return [this.#emit(always, timeMs)];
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
        return input.map(({ when, value }) => ({
          ...this.#emit(when, `(at = ${id}, f${id}(${value}))`),
          maker: id,
        }));
      case "filter":
        return input.map((emission) => ({
          ...emission,
          when: this.#variable(`${emission.when} && (at = ${id}, !!f${id}(${emission.value}))`),
        }));
      case "timed":
        return input.map(({ when, value }) => this.#emit(when, tupleOf([value, timeMs])));
      case "stateful":
        return input.map(({ when, value }) => {
          const kept = this.scope.state(`kept${id}`, `nodes[${id}].initial(contextOf(${id}))`);
          const result = this.#emit(
            when,
            `(at = ${id}, ${node.folds ? `${kept} = ` : ""}f${id}(${kept}, ${value}))`,
          );
          // The result may be a part of the state, which later ticks will change.
          return this.#emit(when, `(${copyOf(result.value, id)})`);
        });
      case "on_change":
        return input.map((emission) => this.#onChange(id, emission));
      case "buffer":
        return node.hop === node.size
          ? this.#buffer(id, node.size, input)
          : this.#slidingBuffer(node, id, input);
      case "with_latest":
        return this.#withLatest(id, input, inputs.slice(1));
      case "zip_latest":
      case "combine_latest":
        return [this.#latest(node, id, inputs)];
      case "configure": {
        this.#each(input, (value) => `${own}.wanted[nodes[${id}].key] = ${value}; asked = true;`);
        return [{ when: anyOf(input), value: "0" }];
      }
    }
  }

  #onChange(id: number, { when, value, maker }: Emission): Emission {
    const started = this.scope.state(`started${id}`, "false");
    const last = this.scope.state(`last${id}`, "NaN");
    const test = `(at = ${id}, !${started} || (${isObject(value)} ? !isSame(${last}, ${value}) : ${last} !== ${value}))`;
    const changed = this.#emit(always, `${when} && ${test}`).value;
    this.lines.push(`if (${changed}) { ${started} = true; ${last} = ${copyOf(value, id)}; }`);
    return { when: changed, value, maker };
  }

  #buffer(id: number, size: number, input: readonly Emission[]): Emission[] {
    const items = this.scope.state(`items${id}`, `new Array(${size})`);
    const count = this.scope.state(`count${id}`, "0");
    return this.#gather(
      input,
      size,
      (value, keep) => `${items}[${count}++] = ${value};
        if (${count} === ${size}) { ${keep(items)}; ${items} = new Array(${size}); ${count} = 0; }`,
    );
  }

  #slidingBuffer(node: GraphNode & { kind: "buffer" }, id: number, input: readonly Emission[]): Emission[] {
    // The blocks that read a window keep no part of it. With a fixed pace, no second value comes before they run.
    const isBlock = (reader: GraphNode): boolean => reader.kind === "map" && reader.block !== undefined;
    const readers = this.scope.graph.nodes.filter(({ inputs }) => inputs.includes(node));
    const givesViews = node.pace !== undefined && readers.every(isBlock);
    const window = this.scope.state(
      `window${id}`,
      `new SlidingWindow(${node.size}, ${node.hop}, ${String(givesViews)})`,
    );
    return this.#gather(
      input,
      node.hop,
      (value, keep) => `{ const full = ${window}.push(${value}); if (full) ${keep("full")}; }`,
    );
  }

  /**
   * The emissions of a node that emits at most once in `spacing` values. `take` gives the code for one value,
   * in which `keep` gives the code that emits an array.
   */
  #gather(
    input: readonly Emission[],
    spacing: number,
    take: (value: string, keep: (array: string) => string) => string,
  ): Emission[] {
    const kept = Array.from({ length: Math.ceil(input.length / spacing) }, () => this.#variable("undefined"));
    const keep = (array: string): string =>
      kept.reduceRight(
        (later, slot) => (later ? `${slot} ? ${later} : (${slot} = ${array})` : `(${slot} = ${array})`),
        "",
      );
    this.#each(input, (value) => take(value, keep));
    return kept.map((value) => ({ when: `${value} !== undefined`, value }));
  }

  /** Keeps each input's latest value. The results are the names of those values, and of whether each has come. */
  #hold(id: number, inputs: readonly (readonly Emission[])[]): { held: string[]; present: string[] } {
    const held = inputs.map((_, index) => this.scope.state(`held${id}_${index}`, "NaN"));
    const present = inputs.map((_, index) => this.scope.state(`present${id}_${index}`, "false"));
    inputs.forEach((input, index) => {
      this.#each(input, (value) => `${held[index]!} = ${value}; ${present[index]!} = true;`);
    });
    return { held, present };
  }

  #withLatest(id: number, input: readonly Emission[], others: readonly (readonly Emission[])[]): Emission[] {
    const { held, present } = this.#hold(id, others);
    return input.map(({ when, value }) =>
      this.#emit(this.#variable([when, ...present].join(" && ")), tupleOf([value, ...held])),
    );
  }

  #latest(node: GraphNode, id: number, inputs: readonly (readonly Emission[])[]): Emission {
    if (this.scope.cadences.get(node) !== node) {
      // Inputs that always come together need not be kept.
      const last = inputs.map((input) =>
        input
          .map(({ when, value }, index) => (index === 0 ? value : `${when} ? ${value} : `))
          .reverse()
          .join(""),
      );
      return this.#emit([...new Set(inputs.map(anyOf))].join(" && "), tupleOf(last));
    }
    const { held, present } = this.#hold(id, inputs);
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
const copyOf = (value: string, id: number): string =>
  `${isObject(value)} ? (at = ${id}, copy(${value}, ${id})) : ${value}`;

/** V8 allocates an array of doubles even if it never leaves the tick, but not one that has held a null. */
function tupleOf([first, ...rest]: readonly string[]): string {
  return `(tuple = [${["null", ...rest].join(", ")}], tuple[0] = ${first!}, tuple)`;
}

function anyOf(emissions: readonly Emission[]): string {
  const conditions = new Set(emissions.map(({ when }) => when));
  return conditions.has(always) ? always : `(${[...conditions].join(" || ")})`;
}
