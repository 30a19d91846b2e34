import type { Formula, PartDescription, Source } from "../../../runtime/typescript/sensor/description.js";
import type { Diagnostics } from "../../input/diagnostics.js";
import type { ChannelInstance } from "../../precompiled/sensor.js";
import type { Sensor, SensorChannel } from "../catalog.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import type { Located } from "../spec-files.js";
import {
  boundsOf,
  fieldOf,
  inPlace,
  Layout,
  measureReply,
  type Places,
  type Span,
  spanOf,
  spansOf,
} from "./bits.js";
import { find } from "./find.js";
import { anyOf, isExactTest, lineOf, namedIn, nonZero } from "./formula-analysis.js";
import { parseFormula, type Vocabulary } from "./formula-parser.js";
import { Names } from "./names.js";
import { checkNoValue } from "./no-value.js";
import { checkCountsAligned, checkSettingsOutsideCounts } from "./overlaps.js";
import type { DeclaredSetting } from "./settings.js";
import type { Vocabularies } from "./vocabularies.js";

export interface DeclaredSource extends Located<ChannelInstance> {
  readonly id: string;
  readonly channel: SensorChannel["channel"];
  readonly instance: SensorChannel["instances"][number];
}

/** The channel instances that have an id. */
export function declaredSources({ spec, diagnostics }: SensorContext, sensor: Sensor): DeclaredSource[] {
  const names = new Names(diagnostics, ["timestamp", "then", "constructor", "Sample"]);
  return sensor.channels.flatMap(({ channel, instances }) =>
    itemsOf(spec.channels.get(channel.id)!).flatMap(({ value, origin }, index) => {
      if (value.id === undefined) return [];
      names.claim(origin.at("id"), value.id, `${value.id}_si`);
      return [{ id: value.id, value, origin, channel, instance: instances[index]! }];
    }),
  );
}

/** The bits of each entry of `calibration` or `counts`. */
function namedSpans(
  { spec }: SensorContext,
  key: "calibration" | "counts",
  places: Places,
): [string, Span[]][] {
  const { value: entries = {}, origin } = spec.device(key);
  return Object.entries(entries).map(([name, value]) => [
    name,
    spansOf({ value, origin: origin.at(name) }, places),
  ]);
}

function readTypical(
  { spec, diagnostics }: SensorContext,
  known: readonly [string, Span[]][],
): Record<string, number> {
  const { value: typical = {}, origin } = spec.device("typical");
  const candidates = known.map(([id, spans]) => ({ id, spans }));
  for (const [name, number] of Object.entries(typical)) {
    const spans = find("calibration or count", candidates, name, origin.at(name).key(), diagnostics)?.spans;
    const { lowest, highest } = boundsOf(spans ?? []);
    if (spans && (number < lowest || number > highest))
      diagnostics.error(origin.at(name), `${name} holds ${lowest} to ${highest}, and not ${number}`);
  }
  return { ...typical };
}

type Measuring = Pick<
  PartDescription,
  | "sources"
  | "reads"
  | "sampleReplies"
  | "counts"
  | "calibration"
  | "calibrationReads"
  | "calibrationReplies"
  | "formulas"
  | "typical"
>;

/** Works out how a sample is read and turned into values. */
export function describeSources(
  context: SensorContext,
  declared: readonly DeclaredSource[],
  settings: readonly DeclaredSetting[],
  places: Places,
  vocabularies: Vocabularies,
  isOneShot: Formula,
): Measuring {
  const { spec, diagnostics } = context;
  const addressing = spec.device("addressing").value ?? "bytes";
  const located = declared.map((source) => {
    const { value, origin } = source;
    return {
      ...source,
      spans: value.read ? spansOf({ value: value.read, origin: origin.at("read") }, places) : [],
    };
  });
  checkCountsAligned(located, addressing, diagnostics);
  checkSettingsOutsideCounts(settings, located, addressing, diagnostics);
  const [calibration, counts] = [
    namedSpans(context, "calibration", places),
    namedSpans(context, "counts", places),
  ];
  for (const { reply, origin } of calibration.flatMap(([, spans]) => spans)) {
    if (reply === measureReply)
      diagnostics.error(
        origin,
        'calibration is read before any measurement, so name the "reply" that holds it',
      );
  }
  const calibrationLayout = new Layout(
    calibration.flatMap(([, spans]) => spans),
    addressing,
    places,
  );
  const frame = new Layout(
    [...located.flatMap(({ spans }) => spans), ...counts.flatMap(([, spans]) => spans)],
    addressing,
    places,
    spec.device("reads").value?.map(({ at, length = 1 }) => ({ at, length })),
  );
  const sampled = new Map([...located.map(({ id, spans }) => [id, spans] as const), ...counts]);
  const described = located.map((source) =>
    describeSource(context, source, { frame, sampled }, places, vocabularies),
  );
  // A source that states no rate, such as a die temperature, is measured along with the others.
  const stated = described.flatMap(({ rate }) => (rate === undefined ? [] : [nonZero(rate)]));
  const isAnyRunning = stated.length > 0 ? anyOf(stated) : 1;
  const sources = described.map((source) => ({
    ...source,
    isOn: anyOf([isOneShot, source.rate === undefined ? isAnyRunning : nonZero(source.rate)]),
  }));
  const used = namedIn(
    sources.map(({ value }) => value ?? 0),
    vocabularies.named,
  );
  return {
    sources,
    reads: frame.transfers,
    sampleReplies: frame.replies,
    counts: Object.fromEntries(counts.map(([name, spans]) => [name, frame.reading(spans)])),
    calibration: Object.fromEntries(
      calibration.map(([name, spans]) => [name, calibrationLayout.reading(spans)]),
    ),
    calibrationReads: calibrationLayout.transfers,
    calibrationReplies: calibrationLayout.replies,
    formulas: Object.fromEntries(Object.entries(vocabularies.named).filter(([name]) => used.has(name))),
    typical: readTypical(context, [
      ...calibration,
      ...counts,
      ...located
        .filter(({ spans }) => spans.length > 0)
        .map(({ id, spans }): [string, Span[]] => [id, spans]),
    ]),
  };
}

/** A source's value, and the test for no value. `test ? nan : value` says the same as the key `no_value`. */
function readValue(
  { id, value: written, origin }: DeclaredSource,
  shared: Vocabulary,
  sampled: ReadonlyMap<string, readonly Span[]>,
  diagnostics: Diagnostics,
): Pick<Source, "value" | "noValue" | "line"> {
  const vocabulary = { ...shared, values: new Map(shared.values).set("raw", ["raw", id]) };
  const parse = (key: "value" | "no_value", otherwise: string): Formula =>
    parseFormula({ value: written[key] ?? otherwise, origin: origin.at(key) }, vocabulary, diagnostics);
  let [value, noValue] = [parse("value", "raw"), parse("no_value", "0")];
  if (!isExactTest(noValue)) {
    diagnostics.error(
      origin.at("no_value"),
      'no_value can only test settings and compare counts with whole numbers, as in raw == 0x8000; for anything else, write "test ? nan : …" in value',
    );
  }
  checkNoValue({ value: noValue, origin: origin.at("no_value") }, sampled, diagnostics);
  if (typeof value === "object" && value[0] === "?" && Number.isNaN(value[2]) && isExactTest(value[1]!))
    [value, noValue] = [value[3]!, anyOf([noValue, value[1]!])];
  return { value, ...(noValue !== 0 && { noValue }), line: lineOf(value, id) };
}

function readReady({ value: { ready }, origin }: DeclaredSource, places: Places): Source["ready"] {
  if (!ready) return undefined;
  const span = spanOf({ value: ready, origin: origin.at("ready") }, places);
  if (ready.equals === undefined) return fieldOf(span);
  const equals = inPlace(
    { value: ready.equals, origin: origin.at("ready", "equals") },
    span,
    places.diagnostics,
  );
  return { ...fieldOf(span), equals };
}

function describeSource(
  context: SensorContext,
  declared: DeclaredSource & { readonly spans: readonly Span[] },
  { frame, sampled }: { readonly frame: Layout; readonly sampled: ReadonlyMap<string, readonly Span[]> },
  places: Places,
  vocabularies: Vocabularies,
): Omit<Source, "isOn"> {
  const { id, value: written, origin, channel, instance, spans } = declared;
  const { diagnostics } = context;
  const units = context.units();
  const { settings } = vocabularies;

  /** The source's own formula; or else its channel's setting, or the whole part's, converted to `target`. */
  const limit = (key: "rate" | "range", attribute: string, target: string): Formula | undefined => {
    if (written[key] !== undefined)
      return parseFormula(
        { value: written[key], origin: origin.at(key) },
        vocabularies.ofSettings,
        diagnostics,
      );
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

  const source = {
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
  return {
    ...source,
    reading: frame.reading(spans),
    ...readValue(declared, vocabularies.ofSample, sampled, diagnostics),
    ready: readReady(declared, places),
  };
}
