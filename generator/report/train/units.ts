import { isCount, parseFeature } from "../../../runtime/typescript/mlc/accumulator.js";
import type { TreeTraining } from "../../../runtime/typescript/tree/training.js";
import { short } from "../html.js";

const superscripts: Readonly<Record<number, string>> = { 2: "²", 4: "⁴" };

/** What a feature's values are in, such as `g²`. */
export function featureUnit(
  id: string,
  inputs: readonly { readonly name: string; readonly scale: number }[],
): string {
  const { kind, signal } = parseFeature(id)!;
  if (isCount(kind)) return "count in a window";
  const { name, scale } = inputs.find((input) => signal.startsWith(input.name))!;
  const symbol = name === "gyr" ? "rad/s" : "g";
  const unit = scale === 1 ? symbol : `${short(scale)} ${symbol}`;
  const power = superscripts[(kind === "var" || kind === "energy" ? 2 : 1) * (signal.endsWith("V2") ? 2 : 1)];
  const raised = power === undefined ? unit : `${unit === "g" ? unit : `(${unit})`}${power}`;
  return scale === 1 ? raised : `units of ${raised}`;
}

export const unitOf = ({ features, inputs }: TreeTraining, position: number): string =>
  featureUnit(features[position]!.id, inputs);
