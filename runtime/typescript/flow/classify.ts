// `imu.classify(tree)`: wires the features that a tree was trained on.
// runtime/cpp has the same rules, in flow/trained_input.hpp.
import { parseFeature } from "../mlc/accumulator.js";
import type { MlcInput } from "../mlc/description.js";
import { Feature } from "../mlc/feature.js";
import { measuredSignals } from "../mlc/signals.js";
import { featureInputs, scaleOf } from "../tree/inputs.js";
import type { TrainedFeature, TreeTraining } from "../tree/training.js";
import { type Tree, usedFeatures } from "../tree/tree.js";
import { featureFilter } from "./filter.js";
import type { SensorNode } from "./node.js";
import { type Stream, zipLatest } from "./stream.js";

type Numbers = Stream<number>;

/** The streams of one sensor that a tree can be wired to. */
interface Wiring {
  readonly sensor: SensorNode;
  source(id: string): Numbers;
  /** One of the features that a part with a core offers. */
  feature(wanted: TrainedFeature): Numbers;
}

const zipped = (streams: readonly Numbers[]): Stream<readonly number[]> =>
  zipLatest(...(streams as [Numbers, ...Numbers[]]));

/** The sensor's inputs, each with its factor to the unit that the tree knows. */
function inputsFor({ part }: SensorNode, { inputs }: TreeTraining): MlcInput[] {
  return featureInputs(part.description).map((input) => {
    const scale = scaleOf(part.description, input);
    const trained = inputs.find(({ name }) => name === input.name)?.scale ?? scale;
    return { ...input, factor: input.factor * (scale / trained) };
  });
}

/** Computes features over the window of the training. `wanted` may repeat a feature, which is computed once. */
function onProcessor(
  wiring: Wiring,
  training: TreeTraining,
  wanted: readonly TrainedFeature[],
): Stream<readonly number[]> {
  const inputs = inputsFor(wiring.sensor, training);
  const distinct = [...new Set(wanted)];
  const start = (): Feature[] =>
    distinct.map(
      ({ id, filter, threshold }) => new Feature({ inputs }, id, filter && featureFilter(filter), threshold),
    );
  const sources = [...new Set(start().flatMap((feature) => feature.sources))];
  const columns = start().map((feature) => feature.sources.map((id) => sources.indexOf(id)));
  const positions = wanted.map((feature) => distinct.indexOf(feature));
  return zipped(sources.map((id) => wiring.source(id)))
    .buffer(training.window)
    .stateful(start, (features, rows) => {
      const values = features.map((feature, at) => {
        const [x, y = -1, z = -1] = columns[at]!;
        let value: number | undefined;
        for (const row of rows)
          value = feature.push(rows.length, row[x!]!, y < 0 ? 0 : row[y], z < 0 ? 0 : row[z]);
        return value;
      });
      return positions.map((at) => values[at]!);
    })
    .named("features");
}

/** The input for a tree that was trained from a model. Only the features that it looks at are computed. */
export function trainedInput(tree: Tree, wiring: Wiring): Stream<readonly number[]> {
  const { training } = tree;
  if (!training)
    throw new TypeError(
      `the tree "${tree.name}" does not know its features; train it from a model, or wire them with zipLatest(…).classify(tree)`,
    );
  const { description } = wiring.sensor.part;
  // A position that no decision looks at repeats one that some decision does.
  const used = usedFeatures(tree);
  const wanted = training.features.map((own, at) =>
    used.includes(at) ? own : training.features[used[0] ?? 0]!,
  );
  const own = featureInputs(description);
  const lacking = wanted.find(({ id }) => !measuredSignals(own).includes(parseFeature(id)?.signal ?? ""));
  if (lacking)
    throw new TypeError(
      `the tree "${tree.name}" needs ${lacking.id}, and ${description.name} does not measure that signal`,
    );

  const scaled = inputsFor(wiring.sensor, training);
  const isOffered = ({ id, threshold }: TrainedFeature): boolean => {
    const at = own.findIndex((input) => measuredSignals([input]).includes(parseFeature(id)!.signal));
    return !threshold && scaled[at]!.factor === own[at]!.factor;
  };
  if (!description.mlc || !wanted.every(isOffered)) return onProcessor(wiring, training, wanted);
  const streams = new Map([...new Set(wanted)].map((feature) => [feature, wiring.feature(feature)]));
  return zipped(wanted.map((feature) => streams.get(feature)!));
}
