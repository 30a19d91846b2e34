// The section that shows how much each feature matters, and its values by class.
import type { TreeDefinition } from "../../../runtime/typescript/tree/tree.js";
import { type Dataset, rowsBy } from "../../learn/dataset.js";
import { depths, importances, percent } from "../../learn/training/evaluate.js";
import { colour } from "../colours.js";
import { clipped, count, counted, html, type Markup } from "../html.js";
import { section } from "../page.js";
import { axisFor } from "./axis.js";
import { limits, shownName } from "./limits.js";
import { thresholdMarks } from "./threshold-marks.js";
import { unitOf } from "./units.js";

const bins = 80;
const [width, left, right, laneHeight] = [530, 104, 510, 30];

/** The rows of one class, or of all the classes that have no lane of their own. */
interface Lane {
  readonly name: string;
  readonly colour: string;
  readonly rows: readonly number[];
}

interface Use {
  readonly name: string;
  readonly values: Float32Array;
  readonly unit?: string;
  readonly importance: number;
  /** Those nearest the root come first. */
  readonly thresholds: number[];
}

function lanesOf({ classes, labels }: Dataset): Lane[] {
  const labelOf = ([row]: readonly number[]): number => labels[row!]!;
  const bySize = rowsBy(labels).sort((a, b) => b.length - a.length);
  const rest = bySize.length > limits.lanes ? bySize.splice(limits.lanes - 1) : [];
  const own = bySize
    .sort((a, b) => labelOf(a) - labelOf(b))
    .map((rows) => ({ name: shownName(classes[labelOf(rows)]!), colour: colour(labelOf(rows)), rows }));
  if (rest.length === 0) return own;
  return [...own, { name: `${count(rest.length)} others`, colour: "var(--link)", rows: rest.flat() }];
}

function drawLane({ name, colour, rows }: Lane, base: number, binOf: (row: number) => number): Markup {
  const histogram = new Array<number>(bins).fill(0);
  for (const row of rows) histogram[binOf(row)]!++;
  const scale = (laneHeight - 7) / Math.max(...histogram);
  const step = (right - left) / bins;
  // A single row still gets a visible bar, since outliers are what one looks for here.
  const bars = histogram.map(
    (rows, bin) => rows > 0 && html`M${left + (bin + 0.5) * step} ${base}v${-2 - rows * scale}`,
  );
  return html`<path class="rule" d="M${left} ${base}H${right}" />
    <path d="${bars}" stroke="${colour}" stroke-width="${step - 0.6}" />
    <text x="${left - 8}" y="${base - 6}" text-anchor="end"
      ><title>${name}</title>${clipped(name, 14)}</text
    >`;
}

function distribution({ name, values, unit, thresholds }: Use, lanes: readonly Lane[]): Markup {
  const { position, ticks, logarithmic } = axisFor(values);
  const x = (value: number): number => left + (right - left) * Math.min(Math.max(position(value), 0), 1);
  const binOf = (row: number): number => Math.min(Math.floor(position(values[row]!) * bins), bins - 1);
  const bottom = lanes.length * laneHeight;
  const distinct = [...new Set(thresholds)];
  const { marks, height } = thresholdMarks(distinct.slice(0, limits.thresholds), { x, left, right, bottom });
  const axisTitle = [unit, logarithmic && "logarithmic axis"].filter(Boolean).join(", ");
  const use = thresholds.length > 0 ? counted(thresholds.length, "decision") : "not used";
  const cut = distinct.length > limits.thresholds && `; the ${limits.thresholds} nearest the root are marked`;
  return html`<figure class="card distribution">
    <figcaption>${name} <small>${use}${cut}</small></figcaption>
    <svg
      role="img"
      aria-label="${name} by class"
      viewBox="0 ${-height} ${width} ${height + bottom + (axisTitle ? 38 : 22)}"
    >
      ${lanes.map((lane, index) => drawLane(lane, (index + 1) * laneHeight, binOf))}${marks}
      ${ticks.map(
        (tick) =>
          html`<path class="rule" d="M${x(tick)} ${bottom}v5" />
            <text class="detail" x="${x(tick)}" y="${bottom + 17}" text-anchor="middle"
              >${String(tick)}</text
            >`,
      )}
      <text class="detail unit" x="${(left + right) / 2}" y="${bottom + 33}" text-anchor="middle">
        ${axisTitle}
      </text>
    </svg>
  </figure>`;
}

function importanceCard(uses: readonly Use[]): Markup | false {
  const used = uses.filter(({ importance }) => importance > 0);
  return (
    used.length > 0 &&
    html`<figure class="card">
      <figcaption>Importance</figcaption>
      <p class="note">
        Each bar shows a feature's share of the Gini impurity that the tree's decisions remove.
      </p>
      <table class="meters importance">
        ${used.map(
          ({ name, importance }) =>
            html`<tr>
              <th scope="row">${name}</th>
              <td><div class="meter" style="--share: ${importance}"></div></td>
              <td>${percent(importance, 1)}</td>
            </tr>`,
        )}
      </table>
    </figure>`
  );
}

export function featureSection(tree: TreeDefinition, dataset: Dataset): Markup {
  const { features, trees, training } = tree;
  const uses = importances(tree, dataset).map((importance, at): Use => ({
    name: shownName(features[at]!),
    values: dataset.columns[at]!,
    unit: training && unitOf(training, at),
    importance,
    thresholds: [],
  }));
  const depth = trees.flatMap(depths);
  const nodes = trees.flat().map((node, at) => ({ node, depth: depth[at]! }));
  for (const { node } of nodes.sort((a, b) => a.depth - b.depth))
    if (typeof node !== "number") uses[node.feature]!.thresholds.push(node.threshold);
  const shown = uses
    .sort((a, b) => b.importance - a.importance || b.thresholds.length - a.thresholds.length)
    .slice(0, limits.features);
  const omitted =
    uses.length > shown.length
      ? ` Only ${shown.length} of the ${count(uses.length)} features are shown.`
      : "";
  const lanes = lanesOf(dataset);
  return section(
    "Features",
    `Each plot shows the values of each class, scaled to the class's own peak. Dashed lines are the tree's thresholds. The most important features come first.${omitted}`,
    html`<div class="grid">${importanceCard(shown)}${shown.map((use) => distribution(use, lanes))}</div>`,
  );
}
