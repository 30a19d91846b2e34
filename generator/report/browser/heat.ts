import type uPlot from "uplot";
import { type HeatPlot, valueAt } from "../simulate/timeline.js";
import { noLines } from "./lanes.js";
import { bytesOf } from "./pairs.js";
import type { TimeAxis } from "./time-axis.js";

/** From the lowest level to the highest. Lightness rises all the way, so it also reads without colour. */
const ramp = ["#10123a", "#4a1f86", "#a42f7c", "#ea6a45", "#fbc34f", "#fffbd8"];

/** Red, green, blue and alpha for each level. Level 0 is clear. */
function palette(): Uint32Array {
  const strip = new OffscreenCanvas(256, 1).getContext("2d")!;
  const gradient = strip.createLinearGradient(1, 0, 256, 0);
  ramp.forEach((colour, at) => gradient.addColorStop(at / (ramp.length - 1), colour));
  strip.fillStyle = gradient;
  strip.fillRect(1, 0, 255, 1);
  return new Uint32Array(strip.getImageData(0, 0, 256, 1).data.buffer);
}

/** The levels as a picture, with the first item at the bottom. */
function pictureOf(levels: Uint8Array, columns: number, rows: number): OffscreenCanvas {
  const colours = palette();
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  levels.forEach((level, at) => {
    pixels[(rows - 1 - (at % rows)) * columns + Math.floor(at / rows)] = colours[level]!;
  });
  const picture = new OffscreenCanvas(columns, rows);
  picture.getContext("2d")!.putImageData(image, 0, 0);
  return picture;
}

/** A column ends at its own time and reaches back to the one before, unless a gap lies between them. */
function startsOf(times: readonly number[]): number[] {
  const steps = times.slice(1).map((time, at) => time - times[at]!);
  const usual = [...steps].sort((a, b) => a - b)[steps.length >> 1] ?? times[0]!;
  const stepBefore = (column: number): number => steps[column - 1] ?? -1;
  const isGap = (column: number): boolean =>
    stepBefore(column) < 0 || stepBefore(column) > 3 * Math.max(usual, stepBefore(column + 1));
  return times.map((time, column) => time - (isGap(column) ? usual : stepBefore(column)));
}

const amount = (value: number, digits: number, unit: string): string =>
  `${Number(value.toPrecision(digits))} ${unit}`.trim();

/** Adds the scale of colours to the caption, and returns the place for the value under the pointer. */
function addLegend(figure: HTMLElement, { scale, unit }: HeatPlot): HTMLElement {
  const legend = figure.querySelector("figcaption")!.appendChild(document.createElement("span"));
  const [reading, bar] = [document.createElement("output"), document.createElement("i")];
  bar.style.background = `linear-gradient(to right, ${ramp.join()})`;
  legend.className = "heat-legend";
  legend.append(reading, amount(scale.low, 3, unit), bar, amount(scale.high, 3, unit));
  if (scale.isLogarithmic) legend.append(", logarithmic");
  return reading;
}

export function plotHeat(axis: TimeAxis, figure: HTMLElement, heat: HeatPlot): void {
  const { times, items, scale, unit } = heat;
  const levels = bytesOf(heat.levels);
  const rows = levels.length / times.length;
  const picture = pictureOf(levels, times.length, rows);
  const starts = startsOf(times);
  const edgeOf = (item: number): number => (item - 0.5) * items.step;
  const nameOf = (position: number): string =>
    items.unit ? amount(position, 3, items.unit) : `[${position}]`;
  const reading = addLegend(figure, heat);

  const draw = (plot: uPlot): void => {
    const { ctx, bbox } = plot;
    const top = plot.valToPos(edgeOf(rows * items.inCell), "y", true);
    ctx.save();
    ctx.clip(new Path2D(`M${bbox.left} ${bbox.top}h${bbox.width}v${bbox.height}H${bbox.left}z`));
    ctx.imageSmoothingEnabled = false;
    times.forEach((time, column) => {
      const left = Math.max(Math.floor(plot.valToPos(starts[column]!, "x", true)), -1);
      const right = Math.min(Math.floor(plot.valToPos(time, "x", true)), ctx.canvas.width);
      if (right >= left)
        ctx.drawImage(
          picture,
          column,
          0,
          1,
          rows,
          left,
          top,
          right - left || 1,
          bbox.top + bbox.height - top,
        );
    });
    ctx.restore();
  };
  const read = (plot: uPlot): void => {
    const time = plot.posToVal(plot.cursor.left!, "x");
    const column = times.findIndex((end, at) => starts[at]! <= time && time <= end);
    const item = Math.round(plot.posToVal(plot.cursor.top!, "y") / items.step);
    const isOver = column >= 0 && item >= 0 && item < items.count && plot.over.matches(":hover");
    const level = isOver ? levels[column * rows + Math.floor(item / items.inCell)]! : 0;
    const bound = level === 1 && scale.isLogarithmic ? "at most" : "about";
    reading.textContent = level
      ? `${nameOf(item * items.step)}: ${bound} ${amount(valueAt(level, scale), 2, unit)}`
      : "";
  };
  axis.plot(figure, noLines, {
    height: 200,
    series: [{}, { paths: () => null, points: { show: false } }],
    scales: { y: { range: () => [edgeOf(0), edgeOf(items.count)] } },
    axes: [
      {
        space: 30,
        grid: { show: false },
        values: (_, positions) =>
          positions.map((at) => (items.unit || Number.isInteger(at) ? nameOf(at) : "")),
      },
    ],
    cursor: { points: { show: false } },
    legend: { show: false },
    hooks: { draw: [draw], setCursor: [read] },
  });
}
