import { colourVariable, signalVariable } from "../colours.js";
import { count, counted } from "../html.js";
import type { Bands } from "./bands.js";
import type { Envelope } from "./envelope.js";
import { heatPlot } from "./heat-plot.js";
import type { Meaning } from "./meanings.js";
import type { Recording } from "./recording.js";
import type { BandPlot, LinePlot, Pairs, Timeline } from "./timeline.js";

/** All plots share these. At 21⅓ bytes a pair and 1⅓ a cell, they keep a report under 5 MB. */
const maxPairs = 180_000;
const maxCells = 400_000;

const pack = ({ buffer }: Float64Array): Pairs => Buffer.from(buffer).toString("base64");
const phrases = (...parts: (string | false)[]): string => parts.filter(Boolean).join(" · ");

/** Ends a recording, and reduces it to what the page plots. */
export function timeline(recording: Recording): Timeline {
  const { description, sensors, outputs, classes, firstTime, lastTime } = recording;
  const tracks = [...outputs.values()];
  const seriesCount = tracks.reduce(
    (sum, { lines }) => sum + Math.max(lines.length, 1),
    sensors.flatMap(({ signals }) => signals).length + classes.size,
  );
  const limit = maxPairs / seriesCount;
  const cellLimit = maxCells / tracks.filter(({ grid }) => grid.length > 0).length;
  const seconds = (timeUs: number): number => (timeUs - firstTime) / 1e6;
  const treeClasses = description.nodes.flatMap((node) => (node.kind === "tree" ? [node.tree.classes] : []));

  function linePlot(
    title: string,
    kind: string,
    { unit = "", isHeld = false }: Meaning,
    signals: [string, Envelope][],
  ): LinePlot[] {
    const lines = signals.map(([name, signal]) => {
      let points = signal.finish(limit);
      if (isHeld && points.length > 0) points = Float64Array.from([...points, lastTime, points.at(-1)!]);
      return { name, points: pack(points.map((number, at) => (at % 2 === 0 ? seconds(number) : number))) };
    });
    const skipped = signals.reduce((all, [, signal]) => all + signal.skipped, 0);
    const note = phrases(
      kind,
      signals.some(([, { isReduced }]) => isReduced) && "reduced to its highs and lows",
      skipped > 0 && `${counted(skipped, "value")} not finite`,
    );
    return skipped > 0 || lines.some(({ points }) => points) ? [{ title, note, unit, isHeld, lines }] : [];
  }

  function bandPlot(title: string, kind: string, bands: Bands, known?: readonly string[]): BandPlot[] {
    const found = bands.finish(lastTime, limit);
    const names = [...found.keys()].sort();
    // A class has the colour here that it has in its tree's band and in the training report.
    const ofTree = (known ? [known] : treeClasses).find((list) => names.every((name) => list.includes(name)));
    const lanes = (ofTree ?? names).flatMap((name, at) => {
      const spans = found.get(name);
      const ofLabel = name === "false" ? "--muted" : signalVariable(at);
      const colour = ofTree ? colourVariable(at) : ofLabel;
      return spans ? [{ name, colour, spans: pack(Float64Array.from(spans.flat(), seconds)) }] : [];
    });
    return lanes.length > 0
      ? [{ title, note: phrases(kind, bands.isReduced && "short gaps closed"), lanes }]
      : [];
  }

  const sourcePlots = description.sensors.flatMap(({ label, part, sources }, sensor) => {
    const used = sources.map((id, at) => ({
      ...part.sources.find((source) => source.id === id)!,
      signal: sensors[sensor]!.signals[at]!,
    }));
    return used.flatMap((source) => {
      const alike = used.filter(
        ({ channel, unit }) => channel === source.channel && unit.symbol === source.unit.symbol,
      );
      const signals = alike.map(({ id, signal }): [string, Envelope] => [id, signal]);
      const title = `${label} ${source.channel.replaceAll("_", " ")}`;
      return alike[0] === source ? linePlot(title, part.name, { unit: source.unit.symbol }, signals) : [];
    });
  });
  // An output that only repeats a tree's classes is named on the tree's band, and gets none of its own.
  const repeats = new Set<string>();
  const treePlots = description.nodes.flatMap((node, at) => {
    if (node.kind !== "tree") return [];
    const { labels, changes } = classes.get(at)!;
    const paths = [...outputs].flatMap(([path, track]) =>
      track.changes.digest === changes.digest ? [path] : [],
    );
    const kind = phrases("tree", paths.length > 0 && `output as ${paths.join(", ")}`);
    const plots = bandPlot(node.label, kind, labels, node.tree.classes);
    if (plots.length > 0) for (const path of paths) repeats.add(path);
    return plots;
  });
  const outputPlots = [...outputs].flatMap(([path, track]) => {
    const { lines, labels, meaning, isClock } = track;
    if (isClock) return [];
    const named = lines.map((line, item): [string, Envelope] => [
      lines.length > 1 ? `[${item}]` : "value",
      line,
    ]);
    return [
      ...linePlot(path, "output", meaning, named),
      ...(repeats.has(path) ? [] : bandPlot(path, "output", labels)),
      ...heatPlot(path, track, cellLimit, seconds),
    ];
  });
  return {
    duration: Math.max(seconds(lastTime), 0),
    plots: [...sourcePlots, ...treePlots, ...outputPlots],
    marks: recording.marks.clusters.map((cluster) => ({
      time: seconds(cluster.time),
      text: cluster.count > 1 ? `${cluster.text}, and ${count(cluster.count - 1)} more` : cluster.text,
    })),
  };
}
