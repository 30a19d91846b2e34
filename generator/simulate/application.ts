// An application as the commands see it, whichever language it is written in.
import type { FeatureFilter } from "../../runtime/typescript/flow/filter.js";
import type { Block, Table } from "../../runtime/typescript/flow/node.js";
import type { Field } from "../../runtime/typescript/flow/output.js";
import type { Reconfiguration } from "../../runtime/typescript/flow/sensor-state.js";
import type { Ticks } from "../../runtime/typescript/flow/ticks.js";
import type { LogChoices } from "../../runtime/typescript/log/choices.js";
import type { PartDescription, Settings } from "../../runtime/typescript/sensor/description.js";
import type { TreeDefinition } from "../../runtime/typescript/tree/tree.js";
import type { Place } from "../input/diagnostics.js";

export interface SensorDescription {
  readonly label: string;
  readonly place: Place;
  readonly part: PartDescription;
  /** Its first configuration. */
  readonly config: Settings;
  /** The ids of the sources in use, in the part's order. */
  readonly sources: readonly string[];
}

/** `sensor` and `inputs` are positions in the description's lists. */
export type NodeDescription = {
  readonly label: string;
  readonly place: Place;
  readonly inputs: readonly number[];
  /** Which signal block it is. `naming` is the node in which HUX_REPORT makes output values. */
  readonly block?: Block | { readonly name: "naming" };
} & (
  | { readonly kind: "source"; readonly sensor: number; readonly id: string }
  | {
      readonly kind: "feature";
      readonly sensor: number;
      readonly id: string;
      readonly filter?: FeatureFilter;
    }
  | { readonly kind: "timestamp"; readonly sensor: number }
  | { readonly kind: "merge" | "zip_latest" | "combine_latest" | "with_latest" | "on_change" | "timed" }
  | { readonly kind: "map" | "filter" | "stateful" | "output" }
  | { readonly kind: "timer"; readonly periodUs: number }
  | { readonly kind: "buffer"; readonly size: number; readonly hop: number }
  | { readonly kind: "tree"; readonly tree: TreeDefinition; readonly fingerprint: number }
  | { readonly kind: "configure"; readonly sensor: number; readonly key: string }
);

export interface ApplicationDescription {
  readonly file: string;
  readonly language: "ts" | "cpp";
  readonly sensors: readonly SensorDescription[];
  /** The nodes that run, each after its inputs. */
  readonly nodes: readonly NodeDescription[];
}

/** The rows that an application names for one of its sensors. */
export type DeclaredData = { readonly place: Place } & (
  | { readonly kind: "table"; readonly table: Table }
  | { readonly kind: "log"; readonly file: string }
  | { readonly kind: "load_csv"; readonly file: string; readonly separator: string }
);

/** What happens during ticks. */
export interface Events {
  /** `node` is the position of the node that made the value, and `tick` is the place of its tick in the batch. */
  output(field: Field, timeUs: number, node: number, tick: number): void;
  /** `node` is the tree's position in the description. */
  classified(node: number, label: string, timeUs: number): void;
  reconfigured(change: Reconfiguration): void;
  /** A configurator asked for what the part does not allow. */
  refused(sensor: string, reason: string): void;
}

/** A node threw or crashed. `ticker` is the position of the sensor or timer whose tick it was. */
export class NodeFailure extends Error {
  constructor(
    readonly label: string,
    readonly place: Place,
    readonly ticker: number,
    readonly row: number,
    reason: string,
  ) {
    super(reason);
  }
}

export interface Replay {
  run(ticks: Ticks): Promise<void> | void;
  /** Ends the replay, and gives each node's count of values. */
  finish(): Promise<number[]> | number[];
}

export interface LoadedApplication {
  readonly description: ApplicationDescription;
  /** For each sensor. */
  readonly data: readonly (DeclaredData | undefined)[];
  /** Can be called once. */
  start(events: Events, emulate: boolean): Replay;
  close(): void;
}

/** In the order in which ticks number them, which starts after the sensors. */
export function timersOf({ nodes }: ApplicationDescription): (NodeDescription & { kind: "timer" })[] {
  return nodes.filter((node) => node.kind === "timer");
}

/** `acc_fs = 16 g, acc_odr = 104 Hz` */
export function describeChanges({ settings }: PartDescription, changes: Settings): string {
  return settings
    .filter(({ key }) => key in changes)
    .map(
      ({ id, key, unit }) =>
        `${id} = ${changes[key]!}${typeof changes[key] === "number" && unit ? ` ${unit}` : ""}`,
    )
    .join(", ");
}

export interface LoadOptions {
  /** Folders for a C++ compiler to search. */
  readonly includePaths: readonly string[];
  /** Whether to warn of a TypeScript application's type errors. */
  readonly checksTypes?: boolean;
  readonly warn: (place: Place, message: string) => void;
  /** How to read logs. Columns and units are by source id, which may have a sensor's label in front. */
  readonly logChoices?: LogChoices;
}
