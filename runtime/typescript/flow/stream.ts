import type { FeatureValues, Tree } from "../tree/tree.js";
import { type GraphNode, makeNode, type Step } from "./node.js";
import { conformer, Output, type Schema, type SchemaFor } from "./output.js";
import { snapshot } from "./values.js";

declare const emits: unique symbol;
declare const milliseconds: unique symbol;

/** A time in whole milliseconds. It is a number, but not one that `merge` will mix with measurements. */
export type Timestamp = number & { readonly [milliseconds]: true };

const maxBuffer = 2 ** 24;

/** The values that a source, a channel or a processing node emits. Nothing runs until a runner is given the graph. */
export class Stream<out T> {
  declare readonly [emits]: T;

  /** @internal */
  readonly node: GraphNode;

  /** @internal */
  constructor(step: Step, inputs: readonly Stream<unknown>[], label?: string) {
    this.node = makeNode(step, inputs.map(nodeOf), label);
  }

  /** Emits what `compute` returns for each value. */
  map<Result>(compute: (value: T) => Result): Stream<Result> {
    return new Stream({ kind: "map", apply: compute }, [this], compute.name || undefined);
  }

  /** Like `map`, with a state that `compute` may change. Each run gets its own state from `initial`. */
  stateful<State extends object, Result>(
    initial: () => State,
    compute: (state: State, value: T) => Result,
  ): Stream<Result> {
    const step = { kind: "stateful", initial, apply: compute, folds: false } as const;
    return new Stream(step, [this], compute.name || undefined);
  }

  /** Emits a running total: `scan(0, (sum, x) => sum + x)`. */
  scan<Total>(initial: Total, next: (total: Total, value: T) => Total): Stream<Total> {
    const step = { kind: "stateful", initial: () => snapshot(initial), apply: next, folds: true } as const;
    return new Stream(step, [this], next.name || "scan");
  }

  /** Emits the first value, and each one whose content differs from the one before. */
  onChange(): Stream<T> {
    return new Stream({ kind: "on_change" }, [this]);
  }

  /** Emits every `size` values as one array. */
  buffer(size: number): Stream<readonly T[]> {
    if (!Number.isInteger(size) || size < 1 || size > maxBuffer)
      throw new RangeError(`a buffer's size must be a whole number from 1 to ${maxBuffer}, not ${size}`);
    return new Stream({ kind: "buffer", size }, [this]);
  }

  /** Emits the class that a tree gives each tuple of features. */
  classify<Features extends readonly string[], Class extends string>(
    this: Stream<NoInfer<FeatureValues<Features>>>,
    tree: Tree<Features, Class>,
  ): Stream<Class> {
    const { kind, inputs } = this.node;
    if ((kind === "zip_latest" || kind === "combine_latest") && inputs.length !== tree.features.length)
      throw new TypeError(
        `the tree "${tree.name}" takes ${tree.features.length} features, not ${inputs.length}`,
      );
    return new Stream({ kind: "tree", tree }, [this], tree.name);
  }

  /** Makes each value a named record. An application is a stream of these. */
  output(name: string, schema: SchemaFor<T>): Stream<Output<T>>;
  output(name: string, schema: Schema): Stream<Output> {
    const conform = conformer(name, schema);
    const apply = (value: unknown): Output => new Output(name, conform(value), schema);
    return new Stream({ kind: "output", apply }, [this], name);
  }

  /** Names this node in errors and reports. */
  named(label: string): this {
    this.node.label = label;
    return this;
  }
}

export function nodeOf(stream: Stream<unknown>): GraphNode {
  const node = (stream as Partial<Stream<unknown>> | undefined)?.node;
  if (!node)
    throw new TypeError(
      `an input must be a stream, such as a sensor's source, not ${typeof stream}; is its name misspelt?`,
    );
  return node;
}

type Streams = readonly [Stream<unknown>, ...Stream<unknown>[]];
type ValueOf<S> = S extends Stream<infer T> ? T : never;
type ValuesOf<Inputs extends Streams> = { readonly [Position in keyof Inputs]: ValueOf<Inputs[Position]> };

/** A type with its literals widened, so that a stream of 2 and a stream of 16 count as alike. */
type Kind<T> = T extends Timestamp
  ? "timestamp"
  : T extends Output
    ? "output"
    : T extends number
      ? number
      : T extends string
        ? string
        : T extends boolean
          ? boolean
          : { readonly [Key in keyof T]: Kind<T[Key]> };

type Alike<Inputs extends Streams> = {
  readonly [Position in keyof Inputs]: [Kind<ValueOf<Inputs[number]>>] extends [
    Kind<ValueOf<Inputs[Position]>>,
  ]
    ? Inputs[Position]
    : "the inputs of merge must all have the same type";
};

function channel<T>(kind: "merge" | "zip_latest" | "combine_latest", inputs: readonly unknown[]): Stream<T> {
  if (inputs.length === 0) throw new TypeError(`${kind} needs at least one input`);
  return new Stream({ kind }, inputs as Streams);
}

/** Passes on every value of every input; within a tick, in the order of the arguments. */
export function merge<Inputs extends Streams>(
  ...inputs: Inputs extends Alike<Inputs> ? Inputs : Alike<Inputs>
): Stream<ValueOf<Inputs[number]>> {
  return channel("merge", inputs);
}

/** Emits the inputs' latest values once all of them are new, at most once in a tick. */
export function zipLatest<Inputs extends Streams>(...inputs: Inputs): Stream<ValuesOf<Inputs>> {
  return channel("zip_latest", inputs);
}

/** Emits the inputs' latest values when any is new and all have had one, at most once in a tick. */
export function combineLatest<Inputs extends Streams>(...inputs: Inputs): Stream<ValuesOf<Inputs>> {
  return channel("combine_latest", inputs);
}
