// What a tree keeps of the model that it was trained from.
import type { FilterOptions } from "../../runtime/typescript/flow/filter.js";
import { filterInputs } from "../../runtime/typescript/mlc/pipeline.js";
import { signalNames, signalSuffixes } from "../../runtime/typescript/mlc/signals.js";
import { measuring, scaleOf } from "../../runtime/typescript/tree/inputs.js";
import type { TrainedFeature, TreeTraining } from "../../runtime/typescript/tree/training.js";
import { sampleRate } from "./features.js";
import type { AnyModel } from "./model.js";

export function trainingOf(model: AnyModel): TreeTraining {
  const { part, inputs, settings, processing } = model;
  const names = signalNames(inputs);
  const filtered = processing.filters.flatMap(({ type, coefficients, signal }) =>
    filterInputs({ signal }).map((from) => ({ from, filter: { type, ...coefficients } as FilterOptions })),
  );
  const features = processing.features.map(({ kind, abs, signal, threshold }): TrainedFeature => {
    const { from = signal, filter } = filtered[signal - processing.sensors * signalSuffixes.length] ?? {};
    return {
      id: `${abs ? "abs_" : ""}${kind}_${names[from]!}`,
      ...(filter && { filter }),
      ...(threshold !== 0 && { threshold }),
    };
  });
  return {
    part: part.name,
    rate: sampleRate(model),
    window: processing.window,
    inputs: inputs.slice(0, processing.sensors).map((input) => {
      const { range, symbol } = measuring(part, input, settings);
      return { name: input.name, range, unit: symbol, scale: scaleOf(part, input) };
    }),
    features,
  };
}
