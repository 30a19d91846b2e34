import type { TreeDefinition } from "../../../runtime/typescript/tree/tree.js";
import type { Dataset } from "../../learn/dataset.js";
import type { Capacity } from "../../learn/training/capacity.js";
import type { Validation } from "../../learn/training/cross-validate.js";
import { accuracy, type Confusion, percent, sum, treeSize } from "../../learn/training/evaluate.js";
import { colour } from "../colours.js";
import { count, counted, html, type Markup } from "../html.js";
import { page, section } from "../page.js";
import { distributionSection } from "./distributions.js";
import { treeSection } from "./tree-drawing.js";

export interface Training {
  /** The name of the file that the rows came from. */
  readonly origin: string;
  readonly dataset: Dataset;
  readonly tree: TreeDefinition;
  readonly confusion: Confusion;
  readonly validation?: Validation;
}

function matrix(title: string, method: string, classes: readonly string[], confusion: Confusion): Markup {
  const rows = confusion.map((cells, actual) => {
    const all = sum(cells);
    return html`<tr>
      <th scope="row"><i class="swatch" style="background: ${colour(actual)}"></i>${classes[actual]}</th>
      ${cells.map((cell, predicted) =>
        cell === 0
          ? html`<td class="none">0</td>`
          : html`<td class="${predicted === actual ? "right" : "wrong"}" style="--share: ${cell / all}">
              ${count(cell)}
            </td>`,
      )}
      <td>${all > 0 && percent(cells[actual]!, all)}</td>
    </tr>`;
  });
  return html`<figure class="card">
    <figcaption>${title}: ${accuracy(confusion)}</figcaption>
    <p class="note">${method}</p>
    <div class="viewport">
      <table class="matrix">
        <tr>
          <th class="none">actual ↓ predicted →</th>
          ${classes.map((name) => html`<th scope="col">${name}</th>`)}
          <th class="none">recall</th>
        </tr>
        ${rows}
      </table>
    </div>
  </figure>`;
}

function capacityCard({ part, uses, misfit }: Capacity): Markup {
  return html`<figure class="card">
    <figcaption>
      ${part} <small>${misfit ? `does not fit: ${misfit}` : "within its limits"}</small>
    </figcaption>
    <table class="capacity">
      ${uses.map(
        ({ what, used, limit }) =>
          html`<tr class="${used > limit && "over"}">
            <th scope="row">${what}</th>
            <td><div class="meter" style="--share: ${String(Math.min(used / limit, 1))}"></div></td>
            <td>${count(used)} of ${count(limit)}</td>
          </tr>`,
      )}
    </table>
  </figure>`;
}

/** The page that `train --report` writes. */
export function trainingReport(
  { origin, dataset, tree, confusion, validation }: Training,
  capacities: readonly Capacity[],
): string {
  const { classes, features, labels } = dataset;
  return page({
    kind: "train",
    title: tree.name,
    facts: [origin, counted(labels.length, "row"), counted(features.length, "feature"), treeSize(tree)],
    body: [
      treeSection(tree, dataset),
      section(
        "Accuracy",
        !validation &&
          "A tree flatters the rows that it learned from. Train with --folds 5 to see how it does on others.",
        html`<div class="grid">
          ${matrix("On all rows", "by the tree above", classes, confusion)}
          ${validation && matrix("Cross-validated", validation.method, classes, validation.confusion)}
        </div>`,
      ),
      distributionSection(tree, dataset),
      section("Machine Learning Core", "", html`<div class="grid">${capacities.map(capacityCard)}</div>`),
    ],
  });
}
