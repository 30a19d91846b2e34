import type uPlot from "uplot";
import { clipped } from "../html.js";
import type { BandPlot, Mark } from "../simulate/timeline.js";
import { unpack } from "./pairs.js";
import { styled, type TimeAxis } from "./time-axis.js";

const laneHeight = 20;

/** A plot with no lines, only named lanes in which `draw` paints. */
export function laneOptions(
  names: readonly string[],
  draw?: (plot: uPlot) => void,
): Omit<uPlot.Options, "width"> {
  const paint = (plot: uPlot): void => {
    const { ctx, bbox } = plot;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.font = `${12 * devicePixelRatio}px system-ui, sans-serif`;
    ctx.textAlign = "left";
    ctx.textBaseline = "middle";
    draw?.(plot);
    ctx.restore();
  };
  return {
    height: 12 + names.length * laneHeight,
    series: [{}, { paths: () => null, points: { show: false } }],
    scales: { y: { dir: -1, range: () => [-0.5, names.length - 0.5] } },
    axes: [
      {
        grid: { show: false },
        stroke: () => styled("--text"),
        splits: () => [...names.keys()],
        values: () => names.map((name) => clipped(name, 14)),
      },
    ],
    cursor: { points: { show: false } },
    legend: { show: false },
    hooks: { draw: [paint] },
  };
}

export const noLines: uPlot.AlignedData = [
  [0, 1],
  [0, 0],
];

export function plotBands(axis: TimeAxis, figure: HTMLElement, { lanes }: BandPlot): void {
  const unpacked = lanes.map(({ spans }) => unpack(spans));
  const draw = (plot: uPlot): void => {
    const { ctx, bbox } = plot;
    const [height, inset] = [(laneHeight - 3) * devicePixelRatio, 5 * devicePixelRatio];
    lanes.forEach(({ name, colour }, lane) => {
      const spans = unpacked[lane]!;
      const y = plot.valToPos(lane, "y", true);
      const [fill, ink, needed] = [styled(colour), styled("--card"), ctx.measureText(name).width];
      for (let at = 0; at < spans.length; at += 2) {
        const left = Math.max(plot.valToPos(spans[at]!, "x", true), bbox.left);
        const width = Math.min(plot.valToPos(spans[at + 1]!, "x", true), bbox.left + bbox.width) - left;
        if (width < 0) continue;
        ctx.fillStyle = fill;
        ctx.fillRect(left - devicePixelRatio, y - height / 2, width + devicePixelRatio, height);
        ctx.fillStyle = ink;
        if (width > needed + 2 * inset) ctx.fillText(name, left + inset, y);
      }
    });
  };
  axis.plot(
    figure,
    noLines,
    laneOptions(
      lanes.map(({ name }) => name),
      draw,
    ),
  );
}

/** Gives each mark a flag, with its text on whichever side has room. */
export function plotMarks(axis: TimeAxis, figure: HTMLElement, marks: readonly Mark[]): void {
  const lanes = marks.length > 1 ? ["", ""] : [""];
  const draw = (plot: uPlot): void => {
    const { ctx, bbox } = plot;
    const size = 4 * devicePixelRatio;
    const xs = marks.map(({ time }) => plot.valToPos(time, "x", true));
    const taken = lanes.map(() => bbox.left);
    ctx.fillStyle = styled("--text");
    marks.forEach(({ text }, at) => {
      const [x, y] = [xs[at]!, plot.valToPos(at % lanes.length, "y", true)];
      ctx.fill(new Path2D(`M${x} ${y - size}l${1.5 * size} ${size}L${x} ${y + size}z`));
      const needed = ctx.measureText(text).width + 3 * size;
      const next = Math.min(xs[at + lanes.length] ?? Infinity, bbox.left + bbox.width);
      const fitsAfter = next - x > needed;
      const fitsBefore = x <= next && x - taken[at % lanes.length]! > needed;
      if (fitsAfter || fitsBefore) ctx.fillText(text, fitsAfter ? x + 2.5 * size : x - needed + 2 * size, y);
      taken[at % lanes.length] = Math.max(x + (fitsAfter ? needed : 2 * size), bbox.left);
    });
  };
  axis.plot(figure, noLines, laneOptions(lanes, draw));
}
