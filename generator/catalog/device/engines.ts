// The FIFO and the Machine Learning Core: the two sections that refer to a part's own sources and settings.
import type { Fifo, Mlc, Source } from "../../../runtime/typescript/sensor/description.js";
import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import type { Origin } from "../../input/origin.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import { checkFits, Layout, type Span, spanOf, spansOf, widthOf } from "./bits.js";
import { usesOwnCountOnly } from "./formula-analysis.js";
import { checkAllowed, type DeclaredSetting } from "./settings.js";
import type { DeclaredSource } from "./sources.js";

function find<T extends { readonly id: string }>(
  noun: string,
  all: readonly T[],
  id: string,
  origin: Origin,
  diagnostics: Diagnostics,
): T | undefined {
  const found = all.find((item) => item.id === id);
  if (!found)
    diagnostics.error(
      origin,
      `unknown ${noun} "${id}"${suggestion(
        id,
        all.map((item) => item.id),
      )}`,
    );
  return found;
}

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
    return { name: value.name, sources: value.sources, rate, range, factor: factor ?? 1 };
  });
  return {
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
