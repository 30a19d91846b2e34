// A graph as plain objects, so that one copy of the library can run what another built.
import type { PartDescription, Settings } from "../sensor/description.js";
import type { Tree } from "../tree/tree.js";
import type { FeatureFilter } from "./filter.js";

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
  readonly part: { readonly description: PartDescription; parseConfig(values: Settings): Settings };
  readonly config: Settings;
  readonly configurators: GraphNode[];
  /** Rows for a simulation, or the path of a log. */
  data?: Table | string;
}

export type Step =
  | { readonly kind: "source"; readonly sensor: SensorNode; readonly id: string }
  | {
      readonly kind: "feature";
      readonly sensor: SensorNode;
      readonly id: string;
      readonly filter?: FeatureFilter;
    }
  | { readonly kind: "timestamp"; readonly sensor: SensorNode }
  | { readonly kind: "merge" | "zip_latest" | "combine_latest" | "on_change" }
  | { readonly kind: "buffer"; readonly size: number }
  | { readonly kind: "map" | "output"; readonly apply: (value: never) => unknown }
  /** `initial` gives each run its state. If it `folds`, each result becomes the state. */
  | {
      readonly kind: "stateful";
      readonly initial: () => unknown;
      readonly apply: (state: never, value: never) => unknown;
      readonly folds: boolean;
    }
  | { readonly kind: "tree"; readonly tree: Tree }
  /** A tree that the sensor runs; `index` is its result register. */
  | { readonly kind: "result"; readonly tree: Tree; readonly sensor: SensorNode; readonly index: number }
  | { readonly kind: "configure"; readonly sensor: SensorNode; readonly key: string };

export type GraphNode = Step & Declared & { readonly inputs: readonly GraphNode[]; label: string };

let declarations = 0;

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

export function makeNode(step: Step, inputs: readonly GraphNode[], label: string = step.kind): GraphNode {
  return { ...step, ...declaration(), inputs, label };
}
