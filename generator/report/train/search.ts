// The section that says what a search tried.
import type { Candidate } from "../../learn/search/candidates.js";
import type { Search } from "../../learn/search/search.js";
import type { Round, Trial } from "../../learn/search/select.js";
import { percent } from "../../learn/training/evaluate.js";
import { colour } from "../colours.js";
import { count, counted, html, type Markup } from "../html.js";
import { section } from "../page.js";
import { limits, shownName } from "./limits.js";

const [width, left, right, top, bottom] = [520, 48, 500, 22, 150];

const listed = (features: readonly Candidate[]): string =>
  features.map(({ name }) => shownName(name)).join(", ");

function roundRow({ base, dropped, trials, improved }: Round): Markup {
  const change = ({ features }: Trial): string =>
    listed(features.filter((feature) => !base.includes(feature))) || "(just remove it)";
  const [first, ...others] = trials;
  return html`<tr class="${!improved && "none"}">
    <th scope="row">${dropped ? `replace ${shownName(dropped.name)}` : `add feature ${base.length + 1}`}</th>
    <td>${first && change(first)}</td>
    <td class="number">${first && percent(first.accuracy, 1)}</td>
    <td class="number">${first?.decisions}</td>
    <td>${improved ? "kept" : "not kept"}</td>
    <td class="wraps">
      ${others.map((trial) => html`<span>${change(trial)} ${percent(trial.accuracy, 1)}</span> `)}
    </td>
  </tr>`;
}

function sizeChart({ bySize, decisions }: Trial): Markup {
  const sizes = bySize
    .slice(1, Math.max(decisions + 10, 40) + 1)
    .map(({ accuracy }, at) => ({ size: at + 1, accuracy }));
  const floor = Math.min(0.9, Math.floor(Math.min(...sizes.map(({ accuracy }) => accuracy)) * 10) / 10);
  const x = (size: number): number => left + ((right - left) * (size - 0.5)) / sizes.length;
  const y = (accuracy: number): number => bottom - ((bottom - top) * (accuracy - floor)) / (1 - floor);
  const chosen = sizes[decisions - 1]!;
  return html`<svg
    role="img"
    aria-label="Accuracy by number of decisions"
    viewBox="0 0 ${width} ${bottom + 36}"
  >
    ${[floor, (floor + 1) / 2, 1].map(
      (level) =>
        html`<path class="rule" d="M${left} ${y(level)}H${right}" />
          <text class="detail" x="${left - 6}" y="${y(level) + 4}" text-anchor="end"
            >${Math.round(level * 100)}%</text
          >`,
    )}
    <path
      class="curve"
      stroke="${colour(0)}"
      d="M${sizes.map(({ size, accuracy }) => html`${x(size)} ${y(accuracy)} `)}"
    />
    <circle cx="${x(decisions)}" cy="${y(chosen.accuracy)}" r="5" fill="${colour(0)}" />
    <text x="${x(decisions)}" y="${y(chosen.accuracy) - 10}" text-anchor="middle">
      ${percent(chosen.accuracy, 1)}
    </text>
    ${sizes
      .filter(({ size }) => size % Math.ceil(sizes.length / 12) === 0)
      .map(
        ({ size }) =>
          html`<text class="detail" x="${x(size)}" y="${bottom + 16}" text-anchor="middle">${size}</text>`,
      )}
    <text class="detail" x="${(left + right) / 2}" y="${bottom + 32}" text-anchor="middle">decisions</text>
  </svg>`;
}

export function searchSection({ selection, candidateCount, repeats }: Search): Markup {
  const { best, rounds, tried } = selection;
  return section(
    "Search",
    `The search cross-validated ${count(tried)} combinations of ${count(candidateCount)} candidate features, each with up to ${counted(best.bySize.length - 1, "decision")}. It prefers fewer features, smaller trees, and features that do not depend on how the sensor is mounted, so the most accurate combination does not always win. The figures in this section guided its choice, and so are optimistic.`,
    html`<div class="card viewport rounds">
        <table class="list">
          <tr>
            <th>step</th>
            <th>best candidate</th>
            <th class="number">accuracy</th>
            <th class="number">decisions</th>
            <th></th>
            <th>runners-up</th>
          </tr>
          ${rounds.map(roundRow)}
        </table>
      </div>
      <div class="grid">
        <figure class="card">
          <figcaption>Size of the tree <small>the dot marks the size that was chosen</small></figcaption>
          ${sizeChart(best)}
        </figure>
        <figure class="card">
          <figcaption>The same search without each fold</figcaption>
          <p class="note">
            These searches gave the cross-validated accuracy. If they disagree widely, record more logs.
          </p>
          <ol class="repeats">
            ${repeats.slice(0, limits.tableRows).map((features) => html`<li>${listed(features)}</li>`)}
          </ol>
        </figure>
      </div>`,
  );
}
