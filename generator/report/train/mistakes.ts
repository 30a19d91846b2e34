// The section that says where in the logs a tree was wrong.
import { dirname, relative } from "node:path";
import { type Dataset, rowsBy } from "../../learn/dataset.js";
import { colour } from "../colours.js";
import { count, counted, html, type Markup } from "../html.js";
import { section } from "../page.js";
import { className } from "./accuracy.js";
import { limits, shownName } from "./limits.js";
import type { TrainingRun } from "./run.js";

/** Neighbouring rows that were given the same wrong class. `to` is the position after the last. */
interface Stretch {
  readonly from: number;
  to: number;
  readonly label: number;
}

/** Positions count the windows of a log, or the rows of a table that has no logs. */
function stretchesIn(rows: readonly number[], { labels, logs }: Dataset, predicted: Int32Array): Stretch[] {
  const found: Stretch[] = [];
  rows.forEach((row, index) => {
    const [label, at, last] = [predicted[row]!, logs ? index : row, found.at(-1)];
    if (label === labels[row]) return;
    if (last?.to === at && last.label === label) last.to++;
    else found.push({ from: at, to: at + 1, label });
  });
  return found;
}

function when({ from, to }: Stretch, { logs }: Dataset): string {
  const skipped = logs?.skipped ?? 0;
  if (logs && Number.isFinite(logs.windowSeconds)) {
    const decimals = logs.windowSeconds < 0.5 ? 2 : 1;
    return `${[from, to].map((at) => ((at + skipped) * logs.windowSeconds).toFixed(decimals)).join("–")} s`;
  }
  const noun = logs ? "window" : "row";
  return to - from > 1 ? `${noun}s ${from + skipped + 1}–${to + skipped}` : `${noun} ${to + skipped}`;
}

const longest = (stretches: readonly Stretch[], most: number): Stretch[] =>
  stretches
    .toSorted((a, b) => b.to - b.from - (a.to - a.from))
    .slice(0, most)
    .sort((a, b) => a.from - b.from);

function strip(stretches: readonly Stretch[], length: number): Markup {
  return html`<svg class="strip" aria-hidden="true" viewBox="0 0 ${length} 1" preserveAspectRatio="none">
    ${longest(stretches, limits.stretchesDrawn).map(
      ({ from, to, label }) =>
        html`<path d="M${from} 0H${Math.max(to, from + length / 160)}v1H${from}z" fill="${colour(label)}" />`,
    )}
  </svg>`;
}

/** The files' names from the folder that holds them all. */
function shortNames(files: readonly string[]): string[] {
  let folder = dirname(files[0]!);
  while (folder !== dirname(folder) && files.some((file) => relative(folder, file).startsWith("..")))
    folder = dirname(folder);
  return files.map((file) => relative(folder, file));
}

export function mistakeSection({ dataset, validation, predicted: own }: TrainingRun): Markup | undefined {
  const { classes, labels, groups, logs } = dataset;
  const predicted = validation?.predicted ?? own;
  const faulty = rowsBy(logs ? groups! : labels)
    .map((rows) => ({ rows, wrong: rows.filter((row) => predicted[row] !== labels[row]).length }))
    .filter(({ wrong }) => wrong > 0)
    .sort((a, b) => b.wrong - a.wrong);
  if (faulty.length === 0) return undefined;

  const names = logs && shortNames(logs.files);
  const lines = faulty.slice(0, limits.tableRows).map(({ rows, wrong }) => {
    const stretches = stretchesIn(rows, dataset, predicted);
    const listed = longest(stretches, limits.stretchesListed);
    const rest = stretches.length - listed.length;
    return html`<tr>
      ${names && html`<th scope="row">${shownName(names[groups![rows[0]!]!]!)}</th>`}
      <td>${className(classes, labels[rows[0]!]!)}</td>
      <td class="number">${count(wrong)} of ${count(rows.length)}</td>
      ${logs && html`<td>${strip(stretches, rows.length)}</td>`}
      <td class="wraps">
        ${listed.map((stretch) => html`<span>${className(classes, stretch.label)} ${when(stretch, dataset)}</span> `)}
        ${rest > 0 && html`<span class="none">and ${count(rest)} more</span>`}
      </td>
    </tr>`;
  });
  const source = validation ? "in cross-validation" : "by the tree above";
  const cut = faulty.length > lines.length ? ` Only the worst ${lines.length} are listed.` : "";
  return section(
    "Mistakes",
    logs
      ? `${count(faulty.length)} of ${counted(logs.files.length, "log")} had windows that were misclassified ${source}. Times count from a log's first row. Mistakes at the start or end of a log often mean that it also recorded another activity.${cut}`
      : `These rows were misclassified ${source}. The first row of data is row 1.${cut}`,
    html`<div class="card viewport">
      <table class="list mistakes">
        <tr>
          ${logs && html`<th>log</th>`}
          <th>class</th>
          <th class="number">wrong</th>
          ${logs && html`<th>where in the log</th>`}
          <th>taken for</th>
        </tr>
        ${lines}
      </table>
    </div>`,
  );
}
