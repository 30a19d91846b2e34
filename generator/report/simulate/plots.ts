import { count, counted } from "../html.js";
import type { Bands } from "./bands.js";
import type { Envelope } from "./envelope.js";
import type { Recording } from "./recording.js";
import type { BandPlot, LinePlot, Pairs, Timeline } from "./timeline.js";

/** Shared by all the signals. At 21⅓ bytes each, this keeps a report under 5 MB. */
const maxPairs = 180_000;

const pack = ({ buffer }: Float64Array): Pairs => Buffer.from(buffer).toString("base64");
const phrases = (...parts: (string | false)[]): string => parts.filter(Boolean).join(" · ");

/** Ends a recording, and reduces it to what the page plots. */
export function timeline(recording: Recording): Timeline {
  const { description, sensors, outputs, classes, firstTime, lastTime } = recording;
  const limit = maxPairs / (sensors.flatMap(({ signals }) => signals).length + outputs.size + classes.size);
  const seconds = (timeUs: number): number => (timeUs - firstTime) / 1e6;
  const treeClasses = description.nodes.flatMap((node) => (node.kind === "tree" ? [node.tree.classes] : []));

  function linePlot(title: string, kind: string, unit: string, signals: [string, Envelope][]): LinePlot[] {
    const lines = signals.map(([name, signal]) => ({
      name,
      points: pack(signal.finish(limit).map((number, at) => (at % 2 === 0 ? seconds(number) : number))),
    }));
    const skipped = signals.reduce((all, [, signal]) => all + signal.skipped, 0);
    const note = phrases(
      kind,
      signals.some(([, { isReduced }]) => isReduced) && "reduced to its highs and lows",
      skipped > 0 && `${counted(skipped, "value")} not finite`,
    );
    return skipped > 0 || lines.some(({ points }) => points) ? [{ title, note, unit, lines }] : [];
  }

  function bandPlot(title: string, kind: string, bands: Bands, known?: readonly string[]): BandPlot[] {
    const found = bands.finish(lastTime, limit);
    const names = [...found.keys()].sort();
    // A class has the colour here that it has in its tree's band and in the training report.
    const order = [...(known ? [known] : treeClasses), names].find((list) =>
      names.every((name) => list.includes(name)),
    )!;
    const lanes = order.flatMap((name, colour) => {
      const spans = found.get(name);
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
      return alike[0] === source ? linePlot(title, part.name, source.unit.symbol, signals) : [];
    });
  });
  const treePlots = description.nodes.flatMap((node, at) =>
    node.kind === "tree" ? bandPlot(node.label, "tree", classes.get(at)!, node.tree.classes) : [],
  );
  const outputPlots = [...outputs].flatMap(([path, { numbers, labels, isClock }]) =>
    isClock
      ? []
      : [...linePlot(path, "output", "", [["value", numbers]]), ...bandPlot(path, "output", labels)],
  );
  return {
    duration: Math.max(seconds(lastTime), 0),
    plots: [...sourcePlots, ...treePlots, ...outputPlots],
    marks: recording.marks.clusters.map((cluster) => ({
      time: seconds(cluster.time),
      text: cluster.count > 1 ? `${cluster.text}, and ${count(cluster.count - 1)} more` : cluster.text,
    })),
  };
}
