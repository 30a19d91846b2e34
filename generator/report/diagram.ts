import { colour } from "./colours.js";
import { clipped, html, type Markup } from "./html.js";

/** A box on a grid. Rows may be fractional. */
export interface Box {
  readonly column: number;
  readonly row: number;
  readonly title: string;
  /** The second line: its start, if that matters as much as the title, and its dimmer rest. */
  readonly lead?: string;
  readonly detail: string;
  /** Shown when the pointer rests on the box. */
  readonly tooltip?: string;
  /** The number of the colour to tint the box with. */
  readonly tint?: number;
  /** Draws a strip with one part of each colour, in these proportions. */
  readonly shares?: readonly number[];
}

export interface Link {
  readonly from: Box;
  readonly to: Box;
  readonly label?: string;
  /** The row at which it passes each column between its ends, where it might otherwise cross a box. */
  readonly through?: readonly number[];
}

const boxHeight = 46;
const rowHeight = 56;
const gap = 44;
const padding = 10;
const longest = 40;
// Boxes are set in a fixed-width face, so their size is known without a browser.
const textWidth = ({ title, lead = "", detail }: Box): number =>
  Math.max(
    Math.min(title.length, longest) * 7.9,
    (lead.length + 1) * 7.9 + Math.min(detail.length, longest) * 6.7,
  );

function strip(shares: readonly number[], width: number): Markup[] {
  const scale = (width - 2 * padding) / shares.reduce((a, b) => a + b);
  let right = padding;
  return shares.flatMap((share, index) => {
    if (share === 0) return [];
    const left = right;
    right += share * scale;
    return [html`<path d="M${left} 41H${right}" stroke="${colour(index)}" stroke-width="3" />`];
  });
}

/** Boxes and links that run from left to right, with buttons to zoom. */
export function diagram(label: string, boxes: readonly Box[], links: readonly Link[]): Markup {
  const widths: number[] = [];
  for (const box of boxes)
    widths[box.column] = Math.max(widths[box.column] ?? 0, textWidth(box) + 2 * padding);
  const lefts = [1];
  for (const width of Array.from(widths.keys(), (column) => (widths[column] ??= 0)))
    lefts.push(lefts.at(-1)! + width + gap);
  const middle = (row: number): number => 1 + row * rowHeight + boxHeight / 2;

  const drawLink = ({ from, to, label, through = [] }: Link): Markup => {
    const rows = [from.row, ...through, to.row];
    const curves = rows.slice(1).map((row, step) => {
      const x = lefts[step === through.length ? to.column : from.column + step + 1]!;
      return html`H${x - gap}C${x - gap / 2} ${middle(rows[step]!)} ${x - gap / 2} ${middle(row)} ${x}
      ${middle(row)}`;
    });
    const labelY = middle(to.row) + (to.row > from.row ? 14 : -6);
    return html`<path
        class="link"
        d="M${lefts[from.column]! + widths[from.column]!} ${middle(from.row)}${curves}"
      />
      ${label && html`<text class="detail" x="${lefts[to.column]! - 4}" y="${labelY}" text-anchor="end">${label}</text>`}`;
  };
  const drawBox = ({ column, row, title, lead, detail, tooltip, tint, shares }: Box): Markup =>
    html`<g
      class="box ${tint !== undefined && "tinted"}"
      style="--tint: ${colour(tint ?? 0)}"
      transform="translate(${lefts[column]} ${1 + row * rowHeight})"
    >
      <title>${tooltip ?? `${title}\n${detail}`}</title>
      <rect width="${widths[column]}" height="${boxHeight}" rx="6" />
      <text x="${padding}" y="${shares ? 17 : 20}">${clipped(title, longest)}</text>
      <text x="${padding}" y="${shares ? 33 : 36}"
        >${lead}<tspan class="detail" dx="${lead ? 8 : 0}">${clipped(detail, longest)}</tspan></text
      >
      ${shares && strip(shares, widths[column]!)}
    </g>`;

  const width = lefts.at(-1)! - gap + 1;
  const lastRow = [...boxes.map(({ row }) => row), ...links.flatMap(({ through = [] }) => through)].reduce(
    (a, b) => Math.max(a, b),
    0,
  );
  const height = middle(lastRow) + boxHeight / 2 + 1;
  return html`<figure class="diagram card">
    <div class="tools">
      <button data-zoom="0.8" aria-label="Zoom out">−</button>
      <button data-zoom="1.25" aria-label="Zoom in">+</button>
      <button data-zoom="fit">Fit</button>
    </div>
    <div class="viewport">
      <svg role="img" aria-label="${label}" viewBox="0 0 ${width} ${height}" style="width: ${width}px">
        ${links.map(drawLink)}${boxes.map(drawBox)}
      </svg>
    </div>
  </figure>`;
}
