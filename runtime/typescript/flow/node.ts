// A graph as plain objects, so that one copy of the library can run what another built.
import type { Plan } from "../sensor/plan.js";
import type { PartDescription, Settings } from "../sensor/description.js";
import type { Tree } from "../tree/tree.js";
import type { FeatureFilter } from "./filter.js";
import { type Pace, paceOf } from "./pace.js";

/** Where in the application something was declared. */
export interface Site {
  readonly file: string;
  readonly line: number;
}

interface Declared {
  /** Rises with each declaration. */
  readonly order: number;
  readonly site: Site | undefined;
}

/** One array for each source; `timestamp` is in milliseconds. */
export type Table = Readonly<Record<string, ArrayLike<number> | undefined>>;

export interface SensorNode extends Declared {
  readonly label: string;
  readonly part: {
    readonly description: PartDescription;
    /** @internal */
    readonly plan: Plan;
    parseConfig(values: Settings): Settings;
  };
  readonly config: Settings;
  readonly configurators: GraphNode[];
  /** Rows for a simulation, or the path of a log. */
  data?: Table | string;
}

export interface Timer {
  readonly kind: "timer";
  readonly periodUs: number;
}

/** Marks a node as one of the signal blocks, for reports and warnings. */
export interface Block {
  readonly name:
    | "low_pass"
    | "high_pass"
    | "mean"
    | "rms"
    | "median"
    | "min"
    | "max"
    | "spectrum"
    | "hysteresis"
    | "debounce";
  /** Whether it takes its rate from the sensor or timer upstream. */
  readonly followsRate?: boolean;
}

/** What a node can ask of the run that it is starting in. */
export interface RunContext {
  /** The result follows reconfiguration. `rate` is in ticks a second, and `window` in ticks. */
  stateOf(sensor: SensorNode): { readonly rate: number; readonly window: number };
  copy(value: unknown): unknown;
}

export type NodeRule =
  | { readonly kind: "source"; readonly sensor: SensorNode; readonly id: string }
  | {
      readonly kind: "feature";
      readonly sensor: SensorNode;
      readonly id: string;
      readonly filter?: FeatureFilter;
    }
  | { readonly kind: "timestamp"; readonly sensor: SensorNode }
  | { readonly kind: "merge" | "zip_latest" | "combine_latest" | "with_latest" | "on_change" | "timed" }
  | Timer
  | { readonly kind: "buffer"; readonly size: number; readonly hop: number }
  | {
      readonly kind: "map" | "filter" | "output";
      readonly apply: (value: never) => unknown;
      readonly block?: Block;
    }
  /** `initial` gives each run its state. If it `folds`, each result becomes the state. */
  | {
      readonly kind: "stateful";
      readonly initial: (run: RunContext) => unknown;
      readonly apply: (state: never, value: never) => unknown;
      readonly folds: boolean;
      readonly block?: Block;
    }
  | { readonly kind: "tree"; readonly tree: Tree }
  /** A tree that the sensor runs; `index` is its result register. */
  | { readonly kind: "result"; readonly tree: Tree; readonly sensor: SensorNode; readonly index: number }
  | { readonly kind: "configure"; readonly sensor: SensorNode; readonly key: string };

export type GraphNode = NodeRule &
  Declared & {
    readonly inputs: readonly GraphNode[];
    readonly pace: Pace<SensorNode | Timer> | undefined;
    label: string;
  };

/** A mistake in a declaration that shows only when the whole graph is known. */
export class DeclarationError extends RangeError {
  constructor(
    message: string,
    readonly site: Site | undefined,
  ) {
    super(message);
  }
}

let declarations = 0;
let declared: GraphNode[] | undefined;

/** Runs `load`, and also gives every node that was declared meanwhile, including those that nothing uses. */
export async function withDeclarations<T>(load: () => Promise<T>): Promise<[T, GraphNode[]]> {
  const nodes = (declared = []);
  try {
    return [await load(), nodes];
  } finally {
    declared = undefined;
  }
}

/** The lines of an error's stack trace, innermost first. */
export function sitesIn(error: Error): Site[] {
  return (error.stack ?? "").split("\n").flatMap((frame) => {
    const [, file, line] = /(?:^\s*at (?:.*? \(|async )?|^[^@\s]*@)(.+):(\d+):\d+\)?$/.exec(frame) ?? [];
    return file === undefined ? [] : [{ file, line: Number(line) }];
  });
}

/** Numbers a declaration, and finds the first caller outside this folder. */
export function declaration(): Declared {
  const sites = sitesIn(new Error());
  const folder = sites[0]?.file.replace(/[^/\\]*$/, "") ?? "";
  return { order: declarations++, site: sites.find(({ file }) => !file.startsWith(folder)) };
}

export function makeNode(rule: NodeRule, inputs: readonly GraphNode[], label: string = rule.kind): GraphNode {
  const origin = "sensor" in rule ? rule.sensor : (rule as Timer);
  const pace = paceOf(
    rule,
    origin,
    inputs.map((input) => input.pace),
  );
  const node = { ...rule, ...declaration(), inputs, pace, label };
  declared?.push(node);
  return node;
}
