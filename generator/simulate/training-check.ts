// Warns where a tree meets other settings than those that it was trained with.
import type { Reconfiguration } from "../../runtime/typescript/flow/sensor-state.js";
import type { Settings } from "../../runtime/typescript/sensor/description.js";
import { featureInputs, measuring, scaleOf } from "../../runtime/typescript/tree/inputs.js";
import type { TreeTraining } from "../../runtime/typescript/tree/training.js";
import type {
  ApplicationDescription,
  LoadOptions,
  NodeDescription,
  SensorDescription,
} from "./application.js";

/** A tree that remembers its training, and one of the sensors that feed it. */
interface Feed {
  readonly tree: NodeDescription;
  readonly training: TreeTraining;
  readonly sensor: SensorDescription;
  /** The ids of the sensor's sources that reach the tree. */
  readonly sources: readonly string[];
  /** Whether the tree takes features that follow the part's window setting, and count in the part's units. */
  readonly takesFeatures: boolean;
  /** The sizes of the buffers on the way. */
  readonly buffers: readonly number[];
}

interface Mismatch {
  /** The key of the setting, if there is one. */
  readonly key?: string;
  readonly subject: string;
  readonly actual: string;
  readonly trained: string;
}

function feedsOf({ nodes, sensors }: ApplicationDescription): Feed[] {
  return nodes.flatMap((tree) => {
    const training = tree.kind === "tree" && tree.tree.training;
    if (!training) return [];
    const found = new Set<NodeDescription>([tree]);
    for (const node of found)
      if (node === tree || node.kind !== "tree") for (const input of node.inputs) found.add(nodes[input]!);
    const upstream = [...found];
    const buffers = upstream.flatMap((node) => (node.kind === "buffer" ? [node.size] : []));
    return sensors.flatMap((sensor, index) => {
      const sources = upstream.flatMap((node) =>
        node.kind === "source" && node.sensor === index ? [node.id] : [],
      );
      const takesFeatures = upstream.some((node) => node.kind === "feature" && node.sensor === index);
      return sources.length > 0 ? [{ tree, training, sensor, sources, takesFeatures, buffers }] : [];
    });
  });
}

function* mismatches(
  { training, sensor, sources, takesFeatures, buffers }: Feed,
  config: Settings,
): Generator<Mismatch> {
  const { part } = sensor;
  const setting = (key: string, fallback: string): Pick<Mismatch, "key" | "subject"> => ({
    key,
    subject: part.settings.find((known) => known.key === key)?.id ?? fallback,
  });
  const samples = (count: number): string => `${count} samples`;
  const window = takesFeatures ? Number(config[part.mlc!.window]) : training.window;
  if (window !== training.window)
    yield { ...setting(part.mlc!.window, ""), actual: samples(window), trained: samples(training.window) };
  if (!takesFeatures && buffers.length > 0 && !buffers.includes(training.window))
    yield { subject: "the buffered window", actual: samples(buffers[0]!), trained: samples(training.window) };

  for (const input of featureInputs(part)) {
    const { rate, range, symbol } = measuring(part, input, config);
    const feedsTree = input.sources.some((id) => sources.includes(id));
    // The fastest source in use sets the pace of the ticks, and windows count ticks.
    const setsPace = rate > training.rate && input.sources.some((id) => sensor.sources.includes(id));
    const isStated = training.rate > 0 && (rate > 0 || input.rate !== "");
    if ((feedsTree || setsPace) && isStated && rate !== training.rate)
      yield {
        ...setting(input.rate, "the rate"),
        actual: rate > 0 ? `${rate} Hz` : "off",
        trained: `${training.rate} Hz`,
      };
    const trained = training.inputs.find(({ name }) => name === input.name);
    if (!feedsTree || !trained) continue;
    if (range > 0 && trained.range > 0 && symbol === trained.unit && range !== trained.range)
      yield {
        ...setting(input.range, "the range"),
        actual: `${range} ${symbol}`,
        trained: `${trained.range} ${symbol}`,
      };
    const scale = scaleOf(part, input);
    if (takesFeatures && scale !== trained.scale) {
      const unit = input.name === "gyr" ? "rad/s" : "g";
      yield {
        subject: "the unit of the features",
        actual: `${scale} ${unit}`,
        trained: `${trained.scale} ${unit}`,
      };
    }
  }
}

function sentence({ tree, sensor }: Feed, { subject, actual, trained }: Mismatch, verb: string): string {
  return `${subject} of "${sensor.label}" ${verb} ${actual}, but the tree "${tree.label}" was trained with ${trained}, so its classes may be wrong`;
}

/** Checks each sensor's first configuration. */
export function checkTraining(description: ApplicationDescription, warn: LoadOptions["warn"]): void {
  for (const feed of feedsOf(description))
    for (const mismatch of mismatches(feed, feed.sensor.config))
      warn(feed.tree.place, sentence(feed, mismatch, "is"));
}

/** Checks each reconfiguration during a run. A tree gets one warning for each setting. */
export function trainingWatcher(
  description: ApplicationDescription,
  warn: LoadOptions["warn"],
): (change: Reconfiguration) => void {
  const watched = feedsOf(description).map((feed) => ({
    feed,
    config: feed.sensor.config,
    warned: new Set<string>(),
  }));
  return ({ sensor, changes, timeUs }) => {
    for (const each of watched.filter(({ feed }) => feed.sensor.label === sensor)) {
      each.config = { ...each.config, ...changes };
      for (const mismatch of mismatches(each.feed, each.config)) {
        const { key } = mismatch;
        if (key === undefined || !(key in changes) || each.warned.has(key)) continue;
        each.warned.add(key);
        warn(each.feed.tree.place, `at ${timeUs / 1000} ms, ${sentence(each.feed, mismatch, "becomes")}`);
      }
    }
  };
}
