import type { FeatureValues, Tree } from "../tree/tree.js";
import * as blocks from "./blocks.js";
import { type GraphNode, makeNode, type RunContext, type NodeRule } from "./node.js";
import { conformer, Output, type Schema, type SchemaFor } from "./output.js";

declare const emits: unique symbol;
declare const milliseconds: unique symbol;

/** A time in whole milliseconds. It works as a number, but `merge` refuses to mix it with measurements. */
export type Timestamp = number & { readonly [milliseconds]: true };

/** A stream of arrays of numbers, such as `buffer` gives. */
type Windows = Stream<ArrayLike<number>>;

const maxBuffer = 2 ** 24;
const maxPeriodMs = 1e12;

/** The values that one node emits. Each method only declares a new node; nothing runs until `replay` or `live` does. */
export class Stream<out T> {
  declare readonly [emits]: T;

  /** @internal */
  readonly node: GraphNode;

  /** @internal */
  constructor(rule: NodeRule, inputs: readonly Stream<unknown>[], label?: string) {
    this.node = makeNode(rule, inputs.map(nodeOf), label);
  }

  /** Emits what `compute` returns for each value. */
  map<Result>(compute: (value: T) => Result): Stream<Result> {
    return new Stream({ kind: "map", apply: compute }, [this], compute.name || undefined);
  }

  /** Emits the values for which `accepts` returns true. */
  filter<Accepted extends T>(accepts: (value: T) => value is Accepted): Stream<Accepted>;
  filter(accepts: (value: T) => unknown): Stream<T>;
  filter(accepts: (value: T) => unknown): Stream<T> {
    if (Object.prototype.toString.call(accepts) === "[object AsyncFunction]")
      throw new TypeError("filter cannot take an async function, because a promise always counts as true");
    return new Stream({ kind: "filter", apply: accepts }, [this], accepts.name || undefined);
  }

  /** Works like `map`, but `compute` also gets a state that it may change. Each run calls `initial` for a new state. */
  stateful<State extends object, Result>(
    initial: () => State,
    compute: (state: State, value: T) => Result,
  ): Stream<Result> {
    const rule = { kind: "stateful", initial: () => initial(), apply: compute, folds: false } as const;
    return new Stream(rule, [this], compute.name || undefined);
  }

  /** Emits a running total after each value, as in `scan(0, (sum, x) => sum + x)`. */
  scan<Total>(initial: Total, next: (total: Total, value: T) => Total): Stream<Total> {
    const rule = {
      kind: "stateful",
      initial: (run: RunContext) => run.copy(initial),
      apply: next,
      folds: true,
    } as const;
    return new Stream(rule, [this], next.name || "scan");
  }

  /** Emits the first value, and each one whose content differs from the one before. */
  onChange(): Stream<T> {
    return new Stream({ kind: "on_change" }, [this]);
  }

  /** Emits the last `size` values as one array. It first emits when it is full, and then after every `hop` values. */
  buffer(size: number, hop: number = size): Stream<readonly T[]> {
    for (const [name, count] of Object.entries({ size, hop })) {
      if (!Number.isInteger(count) || count < 1 || count > maxBuffer)
        throw new RangeError(
          `a buffer's ${name} must be a whole number from 1 to ${maxBuffer}, not ${count}`,
        );
    }
    return new Stream({ kind: "buffer", size, hop }, [this]);
  }

  /** Emits each value in a tuple with the latest values of `others`, once all of those have emitted. */
  withLatest<Others extends Streams>(...others: Others): Stream<readonly [T, ...ValuesOf<Others>]> {
    if (others.length === 0) throw new TypeError("withLatest needs at least one other stream");
    return new Stream({ kind: "with_latest" }, [this, ...others]);
  }

  /** Emits each value in a tuple with the time of its tick. */
  timed(): Stream<readonly [T, Timestamp]> {
    return new Stream({ kind: "timed" }, [this]);
  }

  /**
   * Keeps the frequencies below `hz`, with a second-order Butterworth filter that starts settled on its first value.
   * `rate` is the input's rate in Hz. If you leave it out, the filter takes it from the sensor or timer upstream,
   * and follows any reconfiguration.
   */
  lowPass(this: Stream<number>, hz: number, rate?: number): Stream<number> {
    return new Stream(blocks.butterworth("low", this.node, hz, rate), [this], "lowPass");
  }

  /** Works like `lowPass`, but keeps the frequencies above `hz`. Its first result is 0. */
  highPass(this: Stream<number>, hz: number, rate?: number): Stream<number> {
    return new Stream(blocks.butterworth("high", this.node, hz, rate), [this], "highPass");
  }

  /** Emits the mean of each buffer. */
  mean(this: Windows): Stream<number> {
    return new Stream(blocks.statistic("mean"), [this], "mean");
  }

  /** Emits the root mean square of each buffer. */
  rms(this: Windows): Stream<number> {
    return new Stream(blocks.statistic("rms"), [this], "rms");
  }

  /** Emits the middle value of each buffer, or the mean of its two middle values. */
  median(this: Windows): Stream<number> {
    return new Stream(blocks.statistic("median"), [this], "median");
  }

  /** Emits the smallest value of each buffer. */
  min(this: Windows): Stream<number> {
    return new Stream(blocks.statistic("min"), [this], "min");
  }

  /** Emits the largest value of each buffer. */
  max(this: Windows): Stream<number> {
    return new Stream(blocks.statistic("max"), [this], "max");
  }

  /**
   * Emits `size / 2 + 1` amplitudes for each buffer, under a Hann window. The size must be a power of two.
   * Bin `k` is at `k * rate / size` Hz, and a sine of amplitude 1 at that frequency reads 1.
   */
  spectrum(this: Windows): Stream<readonly number[]> {
    return new Stream(blocks.spectrum(this.node), [this], "spectrum");
  }

  /** Emits a boolean for each value. It turns true at `high` or above, and false again at `low` or below. */
  hysteresis(this: Stream<number>, low: number, high: number): Stream<boolean> {
    return new Stream(blocks.hysteresis(low, high), [this], "hysteresis");
  }

  /**
   * Emits a value once it has held for `ms` and differs from the last one emitted. It looks at the time only when
   * a value arrives, so its input must keep emitting.
   */
  debounce(ms: number): Stream<T> {
    const held = new Stream(blocks.debounce(ms), [this.timed()], "held");
    const apply = (value: unknown): boolean => value !== blocks.nothing;
    return new Stream({ kind: "filter", block: { name: "debounce" }, apply }, [held], "debounce");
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

  /** Turns each value into an output with this name and schema. An application is a stream of outputs. */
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

/** Declares a timer. It emits its own time every `ms` from the start of the run, whether or not any sensor gives rows. */
export function every(ms: number): Stream<Timestamp> {
  if (!(ms >= 0.001 && ms <= maxPeriodMs))
    throw new RangeError(`a timer's period must be from 0.001 to ${maxPeriodMs} ms, not ${ms}`);
  return new Stream({ kind: "timer", periodUs: Math.round(ms * 1000) }, [], `every(${ms})`);
}

/** Passes on every value of every input. Values of the same tick come in the order of the arguments. */
export function merge<Inputs extends Streams>(
  ...inputs: Inputs extends Alike<Inputs> ? Inputs : Alike<Inputs>
): Stream<ValueOf<Inputs[number]>> {
  return channel("merge", inputs);
}

/** Emits a tuple of the latest values when every input has a new one. It emits at most once in a tick. */
export function zipLatest<Inputs extends Streams>(...inputs: Inputs): Stream<ValuesOf<Inputs>> {
  return channel("zip_latest", inputs);
}

/**
 * Emits a tuple of the inputs' latest values when any input has a new one. It waits until every input has emitted,
 * and it emits at most once in a tick.
 */
export function combineLatest<Inputs extends Streams>(...inputs: Inputs): Stream<ValuesOf<Inputs>> {
  return channel("combine_latest", inputs);
}
