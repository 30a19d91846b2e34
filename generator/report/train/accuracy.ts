// The section that says which classes a tree tells apart.
import type { Dataset } from "../../learn/dataset.js";
import { accuracy, type Confusion, confusion, percent, sum } from "../../learn/training/evaluate.js";
import { colour } from "../colours.js";
import { count, html, type Markup } from "../html.js";
import { section } from "../page.js";
import { limits, shownName } from "./limits.js";
import type { TrainingRun } from "./run.js";

/** The worst mistake gets the darkest shade, unless it takes less than this share of its class. */
const leastDarkestShare = 0.05;

export const className = (classes: readonly string[], label: number): Markup =>
  html`<i class="swatch" style="background: ${colour(label)}"></i>${shownName(classes[label]!)}`;

const share = (part: number, all: number): string => (all > 0 ? percent(part, all) : "–");

interface Totals {
  readonly label: number;
  readonly right: number;
  /** The rows that belong to the class, and those that were given it. */
  readonly actual: number;
  readonly predicted: number;
}

const totalsOf = (counts: Confusion): Totals[] =>
  counts.map((cells, label) => ({
    label,
    right: cells[label]!,
    actual: sum(cells),
    predicted: sum(counts.map((row) => row[label]!)),
  }));

function matrix(classes: readonly string[], counts: Confusion): Markup {
  const totals = totalsOf(counts);
  const shares = counts.map((cells, actual) => cells.map((cell) => cell / (totals[actual]!.actual || 1)));
  const worst = Math.max(leastDarkestShare, ...shares.flatMap((row, actual) => row.toSpliced(actual, 1)));
  const cell = (actual: number, predicted: number): Markup => {
    const [rows, part] = [counts[actual]![predicted]!, shares[actual]![predicted]!];
    if (rows === 0) return html`<td class="none">0</td>`;
    const [kind, shade] = actual === predicted ? ["right", part] : ["wrong", part / worst];
    const title = `${percent(rows, totals[actual]!.actual)} of this class`;
    return html`<td class="${kind}" style="--share: ${shade}" title="${title}">${count(rows)}</td>`;
  };
  return html`<table class="matrix">
    <tr>
      <th class="none">actual ↓ predicted →</th>
      ${classes.map((name) => html`<th scope="col">${shownName(name)}</th>`)}
      <th class="none">recall</th>
    </tr>
    ${totals.map(
      ({ label, right, actual }) =>
        html`<tr>
          <th scope="row">${className(classes, label)}</th>
          ${classes.map((_, predicted) => html`${cell(label, predicted)} `)}
          <td>${share(right, actual)}</td>
        </tr>`,
    )}
    <tr>
      <th class="none">precision</th>
      ${totals.map(({ right, predicted }) => html`<td>${share(right, predicted)}</td> `)}
    </tr>
  </table>`;
}

function worstClasses(classes: readonly string[], counts: Confusion): Markup {
  const recall = ({ right, actual }: Totals): number => (actual > 0 ? right / actual : 1);
  const shown = totalsOf(counts)
    .sort((a, b) => recall(a) - recall(b))
    .slice(0, limits.tableRows);
  const rows = shown.map(({ label, right, actual, predicted }) => {
    const others = counts[label]!.with(label, 0);
    const usual = others.indexOf(Math.max(...others));
    return html`<tr>
      <th scope="row">${className(classes, label)}</th>
      <td class="number">${count(actual)}</td>
      <td class="number">${share(right, actual)}</td>
      <td class="number">${share(right, predicted)}</td>
      <td>${right < actual && html`${className(classes, usual)} (${count(others[usual]!)})`}</td>
    </tr>`;
  });
  return html`<p class="note">
      ${count(classes.length)} classes are too many for a matrix. These ${shown.length} have the lowest
      recall.
    </p>
    <table class="list">
      <tr>
        <th>class</th>
        <th class="number">rows</th>
        <th class="number">recall</th>
        <th class="number">precision</th>
        <th>most often taken for</th>
      </tr>
      ${rows}
    </table>`;
}

function card(title: string, method: string, dataset: Dataset, predicted: Int32Array): Markup {
  const { classes } = dataset;
  const counts = confusion(dataset, predicted);
  return html`<figure class="card">
    <figcaption>${title}: ${accuracy(counts)}</figcaption>
    <p class="note">${method}</p>
    <div class="viewport">
      ${(classes.length > limits.classesInMatrix ? worstClasses : matrix)(classes, counts)}
    </div>
  </figure>`;
}

export function accuracySection({ dataset, predicted, validation }: TrainingRun): Markup {
  const terms =
    "Recall is the share of a class's rows that the tree finds. Precision is the share of the tree's predictions of a class that are right. The darker a red cell is, the larger the share of its class that was mistaken in that way.";
  const advice =
    " Accuracy on the training rows is optimistic. Train with --folds 5 to measure it on other rows.";
  return section(
    "Accuracy",
    terms + (validation ? "" : advice),
    html`<div class="grid">
      ${card("On all rows", "by the tree above", dataset, predicted)}
      ${validation && card("Cross-validated", `in ${validation.method}`, dataset, validation.predicted)}
    </div>`,
  );
}
