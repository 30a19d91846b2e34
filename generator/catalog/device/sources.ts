import type { Formula, PartDescription, Source } from "../../../runtime/typescript/sensor/description.js";
import type { ChannelInstance } from "../../precompiled/sensor.js";
import type { Sensor, SensorChannel } from "../catalog.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import type { Located } from "../spec-files.js";
import { fieldOf, Layout, type Span, spanOf, spansOf } from "./bits.js";
import { lineOf } from "./formula-analysis.js";
import { parseFormula, type Vocabulary } from "./formula-parser.js";
import { Names } from "./names.js";
import type { DeclaredSetting } from "./settings.js";

export interface DeclaredSource extends Located<ChannelInstance> {
  readonly id: string;
  readonly channel: SensorChannel["channel"];
  readonly instance: SensorChannel["instances"][number];
  readonly spans: readonly Span[];
}

/** The channel instances that have an id. */
export function declaredSources({ spec, diagnostics }: SensorContext, sensor: Sensor): DeclaredSource[] {
  const names = new Names(diagnostics, ["timestamp", "then", "constructor", "Sample"]);
  return sensor.channels.flatMap(({ channel, instances }) =>
    itemsOf(spec.channels.get(channel.id)!).flatMap(({ value, origin }, index) => {
      if (value.id === undefined) return [];
      names.claim(origin.at("id"), value.id, `${value.id}_si`);
      const spans = value.read ? spansOf({ value: value.read, origin: origin.at("read") }, diagnostics) : [];
      return [{ id: value.id, value, origin, channel, instance: instances[index]!, spans }];
    }),
  );
}

type Measuring = Pick<PartDescription, "sources" | "reads" | "calibration" | "calibrationReads" | "formulas">;

/** Works out how a sample is read and turned into values. */
export function describeSources(
  context: SensorContext,
  declared: readonly DeclaredSource[],
  settings: readonly DeclaredSetting[],
  formulaNames: Names,
): Measuring {
  const { spec, diagnostics } = context;
  const addressing = spec.device("addressing").value ?? "bytes";
  const values = new Map<string, Formula>();
  const counts = declared.filter(({ spans }) => spans.length > 0).map(({ id }) => id);
  const vocabulary = { settings, values, counts };

  const calibration = spec.device("calibration");
  const calibrationSpans = Object.entries(calibration.value ?? {}).map(([name, value]) => {
    const origin = calibration.origin.at(name);
    formulaNames.claim(origin.key(), name);
    values.set(name, ["calibration", name]);
    return [name, spansOf({ value, origin }, diagnostics)] as const;
  });
  const calibrationLayout = new Layout(
    calibrationSpans.flatMap(([, spans]) => spans),
    addressing,
    diagnostics,
  );

  const named = spec.device("formulas");
  const formulas = Object.entries(named.value ?? {}).map(([name, value]) => {
    const origin = named.origin.at(name);
    formulaNames.claim(origin.key(), name);
    const formula = parseFormula({ value, origin }, vocabulary, diagnostics);
    values.set(name, ["formula", name]);
    return [name, formula] as const;
  });

  const reads = spec.device("reads").value?.map(({ at, length = 1 }) => ({ at, length }));
  const frame = new Layout(
    declared.flatMap(({ spans }) => spans),
    addressing,
    diagnostics,
    reads,
  );
  return {
    sources: declared.map((source) => describeSource(context, source, frame, vocabulary)),
    reads: frame.transfers,
    calibration: Object.fromEntries(
      calibrationSpans.map(([name, spans]) => [name, calibrationLayout.reading(spans)]),
    ),
    calibrationReads: calibrationLayout.transfers,
    formulas: Object.fromEntries(formulas),
  };
}

function describeSource(
  context: SensorContext,
  { id, value: written, origin, channel, instance, spans }: DeclaredSource,
  frame: Layout,
  vocabulary: Omit<Vocabulary, "settings"> & { readonly settings: readonly DeclaredSetting[] },
): Source {
  const { diagnostics } = context;
  const units = context.units();
  const { settings } = vocabulary;

  /** The source's own formula; or else its channel's setting, or the whole part's, converted to `target`. */
  const limit = (key: "rate" | "range", attribute: string, target: string): Formula | undefined => {
    if (written[key] !== undefined)
      return parseFormula({ value: written[key], origin: origin.at(key) }, { settings }, diagnostics);
    const candidates = settings.filter(
      ({ instance: { value } }) => value.attribute === attribute && !value.trigger,
    );
    const setting = [channel.id, undefined].flatMap((owner) =>
      candidates.filter(({ instance: { value } }) => value.channel === owner),
    )[0];
    const factor = setting && units.factor(setting.instance.value.units, target);
    if (!setting || factor === undefined) return undefined;
    return factor === 1 ? ["setting", setting.key] : ["*", ["setting", setting.key], factor];
  };

  const source: Source = {
    id,
    channel: channel.id,
    name: instance.name,
    description: instance.description,
    unit: units.get(instance.units.id),
    si: units.toSi(instance.units.id),
    column: written.column ?? true,
    rate: limit("rate", "sample_rate", "frequency"),
    range: limit("range", "range", instance.units.id),
  };
  if (spans.length === 0) return source;
  const values = new Map(vocabulary.values).set("raw", ["raw", id]);
  const value = parseFormula(
    { value: written.value ?? "raw", origin: origin.at("value") },
    { ...vocabulary, values },
    diagnostics,
  );
  const ready =
    written.ready && fieldOf(spanOf({ value: written.ready, origin: origin.at("ready") }, diagnostics));
  return { ...source, reading: frame.reading(spans), value, line: lineOf(value, id), ready };
}
