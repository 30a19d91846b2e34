// The `fifo` section of a part's spec.
import type { Fifo, Source } from "../../../runtime/typescript/sensor/description.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import { checkFits, Layout, type Span, spanOf, spansOf, widthOf } from "./bits.js";
import { find } from "./find.js";
import { usesOwnCountOnly } from "./formula-analysis.js";
import { checkAllowed, type DeclaredSetting } from "./settings.js";

export function readFifo(
  { spec, diagnostics }: SensorContext,
  sources: readonly Source[],
  settings: readonly DeclaredSetting[],
): Fifo | undefined {
  const { value: fifo, origin } = spec.device("fifo");
  if (!fifo) return undefined;
  const mode = find("setting", settings, fifo.mode, origin.at("mode"), diagnostics);
  if (mode) checkAllowed(mode, { value: fifo.off, origin: origin.at("off") }, diagnostics);
  if (mode && (mode.spans.length !== 1 || mode.range)) {
    diagnostics.error(origin.at("mode"), "the FIFO's mode must be a setting with values and one field");
  }

  const level = spansOf({ value: fifo.level, origin: origin.at("level") }, diagnostics);
  const optional = (key: "overrun" | "tag"): Span[] =>
    fifo[key] ? [spanOf({ value: fifo[key], origin: origin.at(key) }, diagnostics)] : [];
  const overrun = optional("overrun");
  const status = new Layout([...level, ...overrun], "bytes", diagnostics);
  if (status.transfers.length > 1)
    diagnostics.error(origin.at("overrun"), "level and overrun must be in adjacent registers");

  const word = { at: fifo.word.at, length: fifo.word.length ?? 1 };
  const layout = new Layout([], "bytes", diagnostics, [word]);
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
        if (source && (source.value === undefined || !usesOwnCountOnly(source.value, id))) {
          diagnostics.error(
            where,
            `a source in the FIFO needs a value that uses no count but its own, and "${id}" has none`,
          );
        }
        return [id, layout.reading(spansOf({ value: bits, origin: where }, diagnostics))] as const;
      });
      return { tag: own, readings: Object.fromEntries(readings) };
    },
  );
  return {
    mode: mode?.key ?? "",
    off: fifo.off,
    status: status.transfers[0]!,
    level: status.reading(level),
    overrun: status.reading(overrun),
    word,
    tag: layout.reading(tag),
    tags,
  };
}
