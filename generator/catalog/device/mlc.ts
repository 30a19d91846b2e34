// The `mlc` section of a part's spec.
import type { Mlc } from "../../../runtime/typescript/mlc/description.js";
import type { Origin } from "../../input/origin.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import { coreLayouts } from "./core-layouts.js";
import { find } from "./find.js";
import type { DeclaredSetting } from "./settings.js";
import type { DeclaredSource } from "./sources.js";

export function readMlc(
  context: SensorContext,
  sources: readonly DeclaredSource[],
  settings: readonly DeclaredSetting[],
): Mlc | undefined {
  const { spec, scope, diagnostics } = context;
  const { value: mlc, origin } = spec.device("mlc");
  if (!mlc) return undefined;
  const keyOf = (id: string, where: Origin): string =>
    find("setting", settings, id, where, diagnostics)?.key ?? "";
  const window = find("setting", settings, mlc.window, origin.at("window"), diagnostics);
  if (window && !(window.range && window.range.min >= 1 && window.range.max <= 255)) {
    diagnostics.error(origin.at("window"), "the window must be a setting with min and max between 1 and 255");
  }
  const inputs = itemsOf({ value: mlc.inputs, origin: origin.at("inputs") }).map(({ value, origin: at }) => {
    const [first] = value.sources.map((id, index) =>
      find("source", sources, id, at.at("sources", index), diagnostics),
    );
    const known = scope.has("units", value.units, at.at("units"));
    const factor = first && known ? context.units().factor(first.instance.units.id, value.units) : 1;
    if (factor === undefined)
      diagnostics.error(at.at("units"), `"${value.units}" is the wrong quantity for these sources`);
    const [rate, range] = [keyOf(value.rate, at.at("rate")), keyOf(value.range, at.at("range"))];
    return {
      name: value.name,
      sources: value.sources,
      rate,
      range,
      factor: (factor ?? 1) / (value.unit_size ?? 1),
      ...(value.reversed && { reversed: true as const }),
    };
  });
  const { family = "dso" } = mlc;
  return {
    family,
    layout: coreLayouts[family],
    nodeFormat: mlc.node_format,
    maxTrees: mlc.max_trees,
    maxNodes: mlc.max_nodes,
    maxResult: mlc.max_result,
    endCounters: mlc.end_counters,
    rates: mlc.rates,
    window: window?.key ?? "",
    inputs,
    bank: { at: mlc.bank.at, select: mlc.bank.select },
    results: mlc.results,
  };
}
