import type { TreeTraining } from "../../../runtime/typescript/tree/training.js";
import type { Capacity } from "../../learn/training/capacity.js";
import { treeSize } from "../../learn/training/evaluate.js";
import { count, counted, html, type Markup } from "../html.js";
import { page, section } from "../page.js";
import { accuracySection } from "./accuracy.js";
import { featureSection } from "./distributions.js";
import { mistakeSection } from "./mistakes.js";
import type { TrainingRun } from "./run.js";
import { searchSection } from "./search.js";
import { treeSection } from "./tree-drawing.js";

function capacityCard({ parts, uses, misfit }: Capacity): Markup {
  return html`<figure class="card">
    <figcaption>
      ${parts.join(", ")} <small>${misfit ? `does not fit: ${misfit}` : "within the limits"}</small>
    </figcaption>
    <table class="meters capacity">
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

const measuredOn = ({ part, rate, window }: TreeTraining): string =>
  `${part}${rate > 0 ? ` at ${rate} Hz` : ""}, windows of ${counted(window, "sample")}`;

/** The page that `train --report` writes. `capacities` is empty for a part without a core. */
export function trainingReport(run: TrainingRun, capacities: readonly Capacity[]): string {
  const { origin, dataset, tree, search } = run;
  return page({
    kind: "train",
    title: tree.name,
    facts: [
      origin,
      ...(tree.training ? [measuredOn(tree.training)] : []),
      counted(dataset.labels.length, "row"),
      counted(dataset.features.length, "feature"),
      treeSize(tree),
    ],
    body: [
      treeSection(tree, dataset),
      accuracySection(run),
      mistakeSection(run),
      featureSection(tree, dataset),
      search && searchSection(search),
      capacities.length > 0 &&
        section("Machine Learning Core", "", html`<div class="grid">${capacities.map(capacityCard)}</div>`),
    ],
  });
}
