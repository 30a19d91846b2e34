import { featureKinds, type FeatureName } from "../mlc/accumulator.js";
import { Feature } from "../mlc/feature.js";
import { measuredSignals } from "../mlc/signals.js";
import type { Settings } from "../sensor/description.js";
import type { Part, PartTypes } from "../sensor/part.js";
import type { Tree } from "../tree/tree.js";
import { trainedInput } from "./classify.js";
import { type FeatureFilter, featureFilter, featureLabel, type FilterOptions } from "./filter.js";
import { declaration, makeNode, type SensorNode, type Table } from "./node.js";
import { nodeOf, Stream, type Timestamp } from "./stream.js";

/** Rows for a simulation, with one array for each source that the application uses. */
export type Columns<Source extends string> = {
  readonly [Name in Source | "timestamp"]?: ArrayLike<number>;
};

/** For each setting to change, the stream that chooses its value. */
export type Configurator<T extends PartTypes> = {
  readonly [Key in keyof T["config"]]?: Stream<T["config"][Key]>;
};

type Features<T extends PartTypes> = { readonly [Name in FeatureName<T["signal"]>]: Stream<number> };

interface SensorBase<T extends PartTypes> {
  /** The time of each sample. */
  readonly timestamp: Stream<Timestamp>;
  /** Lets streams change settings while the application runs. Changes apply together, at the end of a tick. */
  reconfigure(configurator: Configurator<T>): this;
  /** Gives a simulation its rows, or the path of a log from the application's folder. A live run ignores them. */
  simulationData(data: Columns<T["source"]> | string): this;
  /** The same features, of signals that have passed a filter: `imu.filtered({ type: "high_pass" }).p2p_accV`. */
  filtered(filter: FilterOptions): Features<T>;
  /**
   * Emits the class that a tree gives each window. The tree must have been trained from a model, so that it knows its
   * features. A part with a core takes the window from its `ws` setting, and any other part takes it from the tree.
   */
  classify<Class extends string>(tree: Tree<readonly string[], Class>): Stream<Class>;
}

/** A part in an application, with a stream for each of its sources and for each feature that its MLC computes. */
export type Sensor<T extends PartTypes> = SensorBase<T> & {
  readonly [Name in T["source"]]: Stream<number>;
} & Features<T>;

type InitialConfig<T extends PartTypes> = Partial<T["config"]> | { build(): T["config"] };

/** Declares a sensor. Runners know it by `label`. Settings that `config` leaves out keep their defaults. */
export function sensor<T extends PartTypes>(
  label: string,
  part: Part<T>,
  config: NoInfer<InitialConfig<T>> = {},
): Sensor<T> {
  const { description } = part;
  const values =
    "build" in config && typeof config.build === "function" ? (config.build() as Settings) : config;
  const node: SensorNode = {
    ...declaration(),
    label,
    part,
    config: part.parseConfig(values),
    configurators: [],
  };
  const handle = {
    timestamp: new Stream({ kind: "timestamp", sensor: node }, [], `${label}.timestamp`),
    reconfigure(configurator: Record<string, Stream<unknown> | undefined>) {
      for (const [key, stream] of Object.entries(configurator)) {
        if (!description.settings.some((setting) => setting.key === key))
          throw new TypeError(`${description.name} has no setting "${key}"`);
        if (stream)
          node.configurators.push(
            makeNode({ kind: "configure", sensor: node, key }, [nodeOf(stream)], `${label}.${key}`),
          );
      }
      return this;
    },
    simulationData(data: Table | string) {
      node.data = data;
      return this;
    },
    filtered: (filter: FilterOptions): object =>
      addFeatures({}, node, new Map(sources), featureFilter(filter)),
  };
  const sources = description.sources.map(({ id }) => {
    if (Object.hasOwn(handle, id))
      throw new TypeError(`an application cannot use a source named "${id}"; rename it`);
    return [id, new Stream({ kind: "source", sensor: node, id }, [], `${label}.${id}`)] as const;
  });
  const classify = (tree: Tree): Stream<string> =>
    trainedInput(tree, {
      sensor: node,
      source: (id) => new Map(sources).get(id) as Stream<number>,
      feature: ({ id, filter }) =>
        Reflect.get(filter ? handle.filtered(filter) : handle, id) as Stream<number>,
    }).classify(tree);
  Object.assign(handle, { classify }, Object.fromEntries(sources));
  return addFeatures(handle, node, new Map(sources)) as Sensor<T>;
}

/** An IMU has well over a hundred features, so each is made when it is first asked for. */
function addFeatures(
  handle: object,
  sensor: SensorNode,
  sources: ReadonlyMap<string, Stream<unknown>>,
  filter?: FeatureFilter,
): object {
  const { mlc } = sensor.part.description;
  if (!mlc) return handle;
  for (const signal of measuredSignals(mlc.inputs)) {
    for (const id of featureKinds.flatMap((kind) => [`${kind}_${signal}`, `abs_${kind}_${signal}`])) {
      let stream: Stream<number> | undefined;
      const make = (): Stream<number> => {
        const axes = new Feature(mlc, id).sources.map((axis) => sources.get(axis)!);
        return new Stream(
          { kind: "feature", sensor, id, filter },
          axes,
          `${sensor.label}.${featureLabel(id, filter)}`,
        );
      };
      if (!sources.has(id)) Object.defineProperty(handle, id, { get: () => (stream ??= make()) });
    }
  }
  return handle;
}
