import uPlot from "uplot";
import { signalVariable } from "../colours.js";
import type { LinePlot } from "../simulate/timeline.js";
import { unpack } from "./pairs.js";
import { styled, type TimeAxis } from "./time-axis.js";

/** Puts lines on one list of times. uPlot's own join would drop values that share a time. */
function align(lines: readonly Float64Array[]): uPlot.AlignedData {
  const times: number[] = [];
  const columns = lines.map((points) => ({ points, next: 0, values: [] as (number | undefined)[] }));
  for (;;) {
    const time = Math.min(...columns.map(({ points, next }) => points[next] ?? Infinity));
    if (time === Infinity) return [times, ...columns.map(({ values }) => values)];
    times.push(time);
    for (const column of columns) {
      const isDue = column.points[column.next] === time;
      column.values.push(isDue ? column.points[column.next + 1] : undefined);
      if (isDue) column.next += 2;
    }
  }
}

/** A reduced line has points at times of its own, so the pointer takes the nearest. */
function nearestPoint(plot: uPlot, line: number, index: number): number {
  const values = plot.data[line]!;
  for (let away = 0; away < values.length; away++) {
    if (values[index - away] !== undefined) return index - away;
    if (values[index + away] !== undefined) return index + away;
  }
  return index;
}

export function plotLines(axis: TimeAxis, figure: HTMLElement, { lines, unit, isHeld }: LinePlot): void {
  const withUnit = (value: number): string =>
    `${Number.isSafeInteger(value) ? value : Number(value.toPrecision(6))} ${unit}`.trim();
  const series = lines.map(({ name }, index): uPlot.Series => {
    const stroke = (): string => styled(signalVariable(index));
    return {
      label: name,
      stroke,
      width: 1.25,
      alpha: lines.length > 1 ? 0.8 : 1,
      ...(isHeld && { paths: uPlot.paths.stepped!({ align: 1 }) }),
      points: { size: 4, space: 10, fill: stroke, ...(isHeld && { show: false }) },
      value: (_, value: number | null | undefined) => (typeof value === "number" ? withUnit(value) : ""),
    };
  });
  axis.plot(figure, align(lines.map(({ points }) => unpack(points))), {
    height: lines.length > 1 ? 170 : 110,
    series: [{}, ...series],
    axes: [{ space: 24, values: (_, values) => values.map(withUnit) }],
    cursor: { dataIdx: nearestPoint },
    legend: { mount: (_, legend) => figure.querySelector("figcaption")!.append(legend) },
  });
}
