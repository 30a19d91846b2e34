import { basename } from "node:path";
import { placeApplication } from "../../simulate/place.js";
import { counted, html, type Markup } from "../html.js";
import { page, section } from "../page.js";
import { graphDrawing } from "./graph-drawing.js";
import { timeline } from "./plots.js";
import { maxOutputs, type Recording } from "./recording.js";
import type { Timeline } from "./timeline.js";

function table(rows: readonly (readonly [string, ...string[]])[]): Markup {
  const row = ([first, ...rest]: readonly string[]): Markup =>
    html`<tr>
      <th>${first}</th>
      ${rest.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<div class="card viewport list">
    <table>
      ${rows.map(row)}
    </table>
  </div>`;
}

function signals({ plots }: Timeline, { droppedOutputs }: Recording): Markup {
  if (plots.length === 0) return section("Signals", "There are none, since no sensor had data.", "");
  const dropped = droppedOutputs ? ` Only the first ${maxOutputs} output values are plotted.` : "";
  return section(
    "Signals",
    `Drag across a plot to zoom in, and double-click to see it all. Sources are shown as recorded.${dropped}`,
    html`<div class="card" id="timeline">
      <div id="ruler">
        <div class="tools">
          <output id="range"></output> <output id="cursor"></output>
          <button data-pan="-0.5" aria-label="Earlier">←</button>
          <button data-pan="0.5" aria-label="Later">→</button>
          <button data-zoom="2" aria-label="Zoom out">−</button>
          <button data-zoom="0.5" aria-label="Zoom in">+</button>
          <button data-zoom="Infinity">All</button>
        </div>
      </div>
    </div>`,
  );
}

/** The page that `simulate --report` writes. */
export function simulationReport(recording: Recording): string {
  const { description, sensors, counts, firstTime, marks } = recording;
  const data = timeline(recording);
  const changes = marks.clusters.reduce((all, { count }) => all + count, 0);
  const homes = placeApplication(description).flatMap(({ sensor, trees, nodes }) =>
    trees.map(({ name, runsOn, reason }, at) => ({
      node: nodes[at]!,
      name,
      home: runsOn === "sensor" ? `in ${sensor.label}` : "on the processor",
      reason,
    })),
  );
  const whereabouts = new Map(homes.map(({ node, home }) => [node, home]));
  return page({
    kind: "simulate",
    title: basename(description.file),
    facts: [
      ...description.sensors.map(
        ({ label, part }, at) => `${label}: ${part.name}, ${counted(sensors[at]!.rows, "row")}`,
      ),
      ...(Number.isFinite(firstTime)
        ? [`${Number(data.duration.toFixed(3))} s from timestamp ${firstTime / 1000} ms`]
        : []),
      counted(changes, "reconfiguration"),
    ],
    data,
    body: [
      signals(data, recording),
      section("Dataflow", "", graphDrawing(description.nodes, counts, whereabouts)),
      homes.length > 0 &&
        section("Placement", "", table(homes.map(({ name, home, reason }) => [name, home, reason]))),
      changes > 0 &&
        section(
          "Reconfigurations",
          "",
          table(data.marks.map(({ time, text }) => [`${time.toFixed(3)} s`, text])),
        ),
    ],
  });
}
