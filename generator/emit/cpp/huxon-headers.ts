import { windowSettings } from "../../../runtime/typescript/flow/sensor-state.js";
import { featureKinds } from "../../../runtime/typescript/mlc/accumulator.js";
import { suffixesOf } from "../../../runtime/typescript/mlc/signals.js";
import type { Mlc, PartDescription } from "../../../runtime/typescript/sensor/description.js";
import { featureInputs, scaleOf } from "../../../runtime/typescript/tree/inputs.js";
import type { PartSensor } from "../../catalog/catalog.js";
import { banner } from "../banner.js";
import type { OutputFile } from "../output-file.js";
import { partPath } from "../c/part.js";
import { render } from "../template.js";
import { partHeaderPath } from "./part.js";

function mlcView(mlc: Mlc, { sources, settings }: PartDescription): object {
  const ids = sources.map(({ id }) => id);
  const idOf = (key: string): string => settings.find((setting) => setting.key === key)!.id;
  const signals = mlc.inputs.flatMap((input, number) =>
    suffixesOf(input).map((suffix) => {
      const name = input.name + suffix;
      const features = featureKinds.flatMap((kind) =>
        [false, true].map((abs) => ({ kind, abs, name: `${abs ? "abs_" : ""}${kind}_${name}` })),
      );
      const axes = [number, ...input.sources.map((id) => ids.indexOf(id))];
      return { name, suffix, axes, features: features.filter((feature) => !ids.includes(feature.name)) };
    }),
  );
  return {
    signals,
    inputs: mlc.inputs,
    window: idOf(mlc.window),
    windowSettings: windowSettings(mlc).map(idOf),
  };
}

function partHeader(sensor: PartSensor): string {
  const part = sensor.device;
  const columns = part.sources.filter(({ column }) => column).map(({ id }) => id);
  return render("huxon-part.hpp.njk", {
    banner: banner([sensor]),
    include: partHeaderPath(sensor),
    namespace: ["hux", "sensors", ...partPath(sensor)].join("::"),
    part,
    description: JSON.stringify(part).match(/.{1,90}/gsu),
    columns: columns.length,
    columnsRule: `simulation data for ${part.name} must have these columns: a std::vector<float> for each of ${columns.join(", ")}, then a std::vector<hux::uint64_t> of timestamps`,
    motionInputs: featureInputs(part).map((input) => ({
      ...input,
      sources: input.sources.map((id) => part.sources.findIndex((source) => source.id === id)),
      scale: scaleOf(part, input),
    })),
    mlc: part.mlc && mlcView(part.mlc, part),
  });
}

/** The headers by which a Huxon application includes parts. Paths are relative to the include folder. */
export function huxonHeaders(parts: readonly PartSensor[]): OutputFile[] {
  const pathOf = (part: PartSensor): string => `sensors/${partPath(part).join("/")}.hpp`;
  const makers = new Map<string, PartSensor[]>();
  for (const part of parts.filter(({ org }) => org)) {
    const path = `sensors/${partPath(part)[0]!}.hpp`;
    makers.set(path, [...(makers.get(path) ?? []), part]);
  }
  const index = (
    path: string,
    covered: readonly PartSensor[],
    includes: readonly string[],
    chains: boolean,
  ): OutputFile => ({
    path,
    text: render("huxon-index.hpp.njk", { banner: banner(covered), path, includes, chains }),
  });
  return [
    ...parts.flatMap((part) => [
      { path: `huxon/${pathOf(part)}`, text: partHeader(part) },
      index(`sensor_language/${pathOf(part)}`, [part], [pathOf(part)], false),
    ]),
    ...[...makers].flatMap(([path, own]) => [
      index(`huxon/${path}`, own, own.map(pathOf), true),
      index(`sensor_language/${path}`, own, [path], false),
    ]),
  ];
}
