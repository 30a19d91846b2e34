import type { Timeline } from "../simulate/timeline.js";
import { enableDiagrams } from "./diagrams.js";
import { plotHeat } from "./heat.js";
import { laneOptions, noLines, plotBands, plotMarks } from "./lanes.js";
import { plotLines } from "./lines.js";
import { TimeAxis } from "./time-axis.js";

const byId = (id: string): HTMLElement => document.getElementById(id)!;

function addFigure(title: string, note: string): HTMLElement {
  const figure = byId("timeline").appendChild(document.createElement("figure"));
  const caption = figure.appendChild(document.createElement("figcaption"));
  caption.append(title, Object.assign(document.createElement("small"), { textContent: note }));
  return figure;
}

function showTimeline({ duration, plots, marks }: Timeline): void {
  const axis = new TimeAxis(duration || 1, marks, {
    view: (text) => (byId("range").textContent = text),
    cursor: (text) => (byId("cursor").textContent = text),
  });
  axis.plot(byId("ruler"), noLines, { ...laneOptions([""]), height: 23 }, true);
  if (marks.length > 0) plotMarks(axis, addFigure("reconfigurations", ""), marks);
  for (const plot of plots) {
    const figure = addFigure(plot.title, plot.note);
    if ("lines" in plot) plotLines(axis, figure, plot);
    else if ("lanes" in plot) plotBands(axis, figure, plot);
    else plotHeat(axis, figure, plot);
  }
  for (const button of byId("ruler").querySelectorAll("button")) {
    const { zoom, pan } = button.dataset;
    button.onclick = () => (zoom ? axis.zoom(Number(zoom)) : axis.pan(Number(pan)));
  }
  axis.zoom(Infinity);
}

const timeline = JSON.parse(byId("data").textContent) as Timeline;
if (timeline.plots.length > 0) showTimeline(timeline);
enableDiagrams();
