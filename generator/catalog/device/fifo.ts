// The `fifo` section of a part's spec.
import type { Fifo, Source } from "../../../runtime/typescript/sensor/description.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import { checkFits, Layout, type Places, type Span, spanOf, spansOf, widthOf } from "./bits.js";
import { find } from "./find.js";
import { usesOwnCountOnly } from "./formula-analysis.js";
import { parseFormula } from "./formula-parser.js";
import { checkAllowed, type DeclaredSetting } from "./settings.js";

const usualDepth = 512;

function readStream(
  { spec, diagnostics }: SensorContext,
  settings: readonly DeclaredSetting[],
): Fifo["stream"] {
  const { value: fifo, origin } = spec.device("fifo");
  if (!fifo?.stream) return undefined;
  if (!Object.hasOwn(fifo.stream, fifo.mode) || fifo.words.every(({ rate }) => rate === undefined))
    diagnostics.error(
      origin.at("stream").key(),
      `stream must give ${fifo.mode} a value, and some of the words need a rate`,
    );
  const rules = Object.entries(fifo.stream).map(([id, value]) => {
    const where = origin.at("stream", id);
    const setting = find("setting", settings, id, where.key(), diagnostics);
    const followed = settings.find((other) => other.id === value);
    if (setting && !followed) checkAllowed(setting, { value, origin: where }, diagnostics);
    if (setting && followed && (setting.range ?? followed.range))
      diagnostics.error(where, "one setting can follow another only if both have a list of values");
    return [setting?.key ?? id, followed ? { like: followed.key } : { value }] as const;
  });
  return Object.fromEntries(rules);
}

export function readFifo(
  context: SensorContext,
  places: Places,
  sources: readonly Source[],
  settings: readonly DeclaredSetting[],
): Fifo | undefined {
  const { spec, diagnostics } = context;
  const { value: fifo, origin } = spec.device("fifo");
  if (!fifo) return undefined;
  const mode = find("setting", settings, fifo.mode, origin.at("mode"), diagnostics);
  if (mode) checkAllowed(mode, { value: fifo.off, origin: origin.at("off") }, diagnostics);
  if (mode && (mode.spans.length !== 1 || mode.range)) {
    diagnostics.error(origin.at("mode"), "the FIFO's mode must be a setting with values and one field");
  }

  const level = spansOf({ value: fifo.level, origin: origin.at("level") }, places);
  const optional = (key: "overrun" | "tag"): Span[] =>
    fifo[key] ? [spanOf({ value: fifo[key], origin: origin.at(key) }, places)] : [];
  const overrun = optional("overrun");
  const status = new Layout([...level, ...overrun], "bytes", places);
  if (status.transfers.length > 1)
    diagnostics.error(origin.at("overrun"), "level and overrun must be in adjacent registers");

  const word = { at: fifo.word.at, length: fifo.word.length ?? 1 };
  const layout = new Layout([], "bytes", places, [word]);
  const tag = optional("tag");
  const tags = itemsOf({ value: fifo.words, origin: origin.at("words") }).map(
    ({ value, origin: at }, index) => {
      const own = value.tag ?? 0;
      checkFits({ value: own, origin: at.at("tag") }, widthOf(tag), "tag", diagnostics);
      if (fifo.words.findIndex((other) => (other.tag ?? 0) === own) < index)
        diagnostics.error(at.at("tag"), `the tag ${own} is repeated`);
      const readings = Object.entries(value.sources).map(([id, bits]) => {
        const where = at.at("sources", id);
        const source = find("source", sources, id, where, diagnostics);
        if (
          source &&
          (source.value === undefined ||
            ![source.value, source.noValue ?? 0].every((formula) => usesOwnCountOnly(formula, id)))
        ) {
          diagnostics.error(
            where,
            `a source in the FIFO needs a value that uses no count but its own, and "${id}" has none`,
          );
        }
        return [id, layout.reading(spansOf({ value: bits, origin: where }, places))] as const;
      });
      const rate = parseFormula({ value: value.rate ?? 0, origin: at.at("rate") }, { settings }, diagnostics);
      return { tag: own, readings: Object.fromEntries(readings), rate };
    },
  );
  return {
    mode: mode?.key ?? "",
    off: fifo.off,
    depth: Math.min(fifo.depth ?? usualDepth, 2 ** widthOf(level) - 1),
    stream: readStream(context, settings),
    status: status.transfers[0]!,
    level: status.reading(level),
    overrun: status.reading(overrun),
    word,
    tag: layout.reading(tag),
    tags,
  };
}
