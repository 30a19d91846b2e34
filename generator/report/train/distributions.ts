import type { TreeDefinition } from "../../../runtime/typescript/tree/tree.js";
import type { Dataset } from "../../learn/dataset.js";
import { depths } from "../../learn/training/evaluate.js";
import { colour } from "../colours.js";
import { clipped, counted, html, type Markup, short } from "../html.js";
import { section } from "../page.js";
import { axisFor } from "./axis.js";

const maxFeatures = 64;
const maxThresholds = 32;
const maxLabelledThresholds = 4;
const bins = 80;
const [width, left, right, top, laneHeight] = [520, 104, 500, 18, 30];

function distribution(
  { features, classes, columns, labels }: Dataset,
  feature: number,
  thresholds: number[],
): Markup {
  const values = columns[feature]!;
  const { position, ticks, logarithmic } = axisFor(values);
  const x = (value: number): number => left + (right - left) * Math.min(Math.max(position(value), 0), 1);
  const histograms = classes.map(() => new Array<number>(bins).fill(0));
  labels.forEach(
    (label, row) => histograms[label]![Math.min(Math.floor(position(values[row]!) * bins), bins - 1)]!++,
  );
  const bottom = top + classes.length * laneHeight;

  const lanes = histograms.map((histogram, label) => {
    const base = top + (label + 1) * laneHeight;
    const scale = (laneHeight - 7) / Math.max(...histogram);
    const step = (right - left) / bins;
    // A single row still gets a visible bar, since outliers are what one looks for here.
    const bars = histogram.map(
      (rows, bin) => rows > 0 && html`M${left + (bin + 0.5) * step} ${base}v${-2 - rows * scale}`,
    );
    return html`<path class="rule" d="M${left} ${base}H${right}" />
      <path d="${bars}" stroke="${colour(label)}" stroke-width="${step - 0.6}" />
      <text x="${left - 8}" y="${base - 6}" text-anchor="end">
        <title>${classes[label]}</title>
        ${clipped(classes[label]!, 14)}
      </text>`;
  });

  // Thresholds come by depth, so those nearest the root are the ones that are marked and labelled.
  const distinct = [...new Set(thresholds)].slice(0, maxThresholds);
  const labelled: number[] = [];
  const marks = distinct.map((threshold) => {
    const at = x(threshold);
    const hasRoom =
      labelled.length < maxLabelledThresholds && labelled.every((other) => Math.abs(other - at) > 70);
    if (hasRoom) labelled.push(at);
    return html`<path class="threshold ${!hasRoom && "faint"}" d="M${at} ${top - 3}V${bottom}">
        <title>${String(threshold)}</title>
      </path>
      ${hasRoom && html`<text x="${Math.min(at, width - 32)}" y="${top - 7}" text-anchor="middle">${short(threshold)}</text>`}`;
  });

  const use = thresholds.length > 0 ? counted(thresholds.length, "decision") : "not used";
  return html`<figure class="card distribution">
    <figcaption>
      ${features[feature]}
      <small
        >${use}${new Set(thresholds).size > maxThresholds && `, the top ${maxThresholds} marked`}${logarithmic && " · logarithmic axis"}</small
      >
    </figcaption>
    <svg role="img" aria-label="${features[feature]} by class" viewBox="0 0 ${width} ${bottom + 22}">
      ${lanes}${marks}
      ${ticks.map(
        (tick) =>
          html`<path class="rule" d="M${x(tick)} ${bottom}v5" />
            <text class="detail" x="${x(tick)}" y="${bottom + 17}" text-anchor="middle"
              >${String(tick)}</text
            >`,
      )}
    </svg>
  </figure>`;
}

export function distributionSection({ features, trees }: TreeDefinition, dataset: Dataset): Markup {
  const uses = features.map((_, feature) => ({ feature, thresholds: [] as number[] }));
  const depth = trees.flatMap(depths);
  const nodes = trees.flat().map((node, at) => ({ node, depth: depth[at]! }));
  for (const { node } of nodes.sort((a, b) => a.depth - b.depth))
    if (typeof node !== "number") uses[node.feature]!.thresholds.push(node.threshold);
  const shown = uses.sort((a, b) => b.thresholds.length - a.thresholds.length).slice(0, maxFeatures);
  const omitted =
    features.length > maxFeatures ? ` Only ${maxFeatures} of the ${features.length} features are shown.` : "";
  return section(
    "Features",
    `The values of each class, scaled to the class's own peak. Dashed lines are the tree's thresholds. The most used come first.${omitted}`,
    html`<div class="grid">
      ${shown.map(({ feature, thresholds }) => distribution(dataset, feature, thresholds))}
    </div>`,
  );
}
