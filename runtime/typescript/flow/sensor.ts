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

/** Maps each setting that may change to the stream that chooses its value. */
export type Configurator<T extends PartTypes> = {
  readonly [Key in keyof T["config"]]?: Stream<T["config"][Key]>;
};

type Features<T extends PartTypes> = { readonly [Name in FeatureName<T["signal"]>]: Stream<number> };

interface SensorBase<T extends PartTypes> {
  /** Emits the time of each sample, in whole milliseconds. */
  readonly timestamp: Stream<Timestamp>;
  /** Lets streams change settings while the application runs. Changes apply together, at the end of a tick. */
  reconfigure(configurator: Configurator<T>): this;
  /**
   * Sets the rows that a simulation replays. Give one array for each source, or the path of a log relative to the
   * application's folder. A live run ignores this data.
   */
  simulationData(data: Columns<T["source"]> | string): this;
  /** Returns the features of filtered signals, as in `imu.filtered({ type: "high_pass" }).p2p_accV`. */
  filtered(filter: FilterOptions): Features<T>;
  /**
   * Emits the class that a tree gives each window. The tree must have been trained from a model, so that it knows its
   * features. A part with a core takes the window from its `ws` setting, and any other part takes it from the tree.
   */
  classify<Class extends string>(tree: Tree<readonly string[], Class>): Stream<Class>;
}

/** A sensor in an application. It has a stream for each source, and for each feature of its Machine Learning Core. */
export type Sensor<T extends PartTypes> = SensorBase<T> & {
  readonly [Name in T["source"]]: Stream<number>;
} & Features<T>;

type InitialConfig<T extends PartTypes> = Partial<T["config"]> | { build(): T["config"] };

/**
 * Declares a sensor. You use its `label` to give it a log or a driver. Settings that `config` leaves out keep
 * their defaults.
 */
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
      throw new TypeError(
        `an application cannot use a source named "${id}", because a sensor already has a member of that name; rename the source in the spec`,
      );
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
