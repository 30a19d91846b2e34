import { basename } from "node:path";
import type { NodeDescription } from "../../simulate/application.js";
import { type Box, diagram } from "../diagram.js";
import { counted, html, type Markup } from "../html.js";

const maxDrawn = 400;
const tints: Partial<Record<NodeDescription["kind"], number>> = {
  source: 0,
  timestamp: 0,
  timer: 0,
  feature: 5,
  tree: 4,
  configure: 1,
  output: 2,
};

/** Something that takes up room in a column: a node, or its link passing on to a later column. */
interface Slot {
  readonly node: number;
  readonly height: number;
  readonly wanted: number;
}

/** `rows[column]` has the row of each node that stands in that column or passes through it. */
function layOut(nodes: readonly NodeDescription[]): { columns: number[]; rows: Map<number, number>[] } {
  const columns: number[] = [];
  const lastUse = nodes.map(() => 0);
  for (const { inputs } of nodes) {
    const column = Math.max(-1, ...inputs.map((input) => columns[input]!)) + 1;
    for (const input of inputs) lastUse[input] = Math.max(lastUse[input]!, column);
    columns.push(column);
  }
  const rows: Map<number, number>[] = [];
  for (let column = 0; column <= Math.max(...columns); column++) {
    const level = (inputs: readonly number[]): number =>
      inputs.reduce((sum, input) => sum + rows[column - 1]!.get(input)! / inputs.length, 0);
    const slots = nodes.flatMap(({ inputs }, node): Slot[] => {
      if (columns[node] === column) return [{ node, height: 1, wanted: level(inputs) }];
      return columns[node]! < column && column < lastUse[node]!
        ? [{ node, height: 0.2, wanted: level([node]) }]
        : [];
    });
    let free = -0.5;
    const placed = slots
      .sort((a, b) => a.wanted - b.wanted)
      .map(({ node, height, wanted }): [number, number] => {
        const row = Math.max(wanted, free + height / 2);
        free = row + height / 2;
        return [node, row];
      });
    rows.push(new Map(placed));
  }
  return { columns, rows };
}

/** What a node does, as far as its label does not say so. */
function roleOf(node: NodeDescription): string {
  const kind = node.block?.name === "naming" ? "output" : (node.block?.name ?? node.kind);
  const named = node.label.toLowerCase().replace("_", "") === kind.replace("_", "") ? "" : kind;
  if (node.kind === "timer") return `timer, ${node.periodUs / 1000} ms`;
  if (node.kind !== "buffer") return named;
  const hop = node.hop === node.size ? "" : `, hop ${node.hop}`;
  return `${named ? "buffer of" : "size"} ${node.size}${hop}`;
}

/** `homes` says where each tree would run, by its position among the nodes. */
export function graphDrawing(
  nodes: readonly NodeDescription[],
  counts: readonly number[],
  homes: ReadonlyMap<number, string>,
): Markup {
  const captions = nodes.map((node, at) => {
    const { label, kind, place } = node;
    const role = kind === "tree" ? `tree ${homes.get(at) ?? ""}` : roleOf(node);
    const lead = counted(counts[at]!, "value");
    const where = [basename(place.file), place.line].filter(Boolean).join(":");
    return {
      title: label,
      lead,
      detail: role.trim(),
      tint: tints[kind],
      tooltip: `${label}\n${kind} at ${where}`,
    };
  });
  if (nodes.length > maxDrawn) {
    const rows = captions.map(
      ({ title, detail, lead }) =>
        html`<tr>
          <th>${title}</th>
          <td>${detail}</td>
          <td>${lead}</td>
        </tr>`,
    );
    return html`<div class="card viewport">
      <table>
        ${rows}
      </table>
    </div>`;
  }
  const { columns, rows } = layOut(nodes);
  const boxes = captions.map((caption, at): Box => ({
    ...caption,
    column: columns[at]!,
    row: rows[columns[at]!]!.get(at)!,
  }));
  const links = nodes.flatMap(({ inputs }, at) =>
    [...new Set(inputs)].map((input) => ({
      from: boxes[input]!,
      to: boxes[at]!,
      through: rows.slice(columns[input]! + 1, columns[at]).map((passing) => passing.get(input)!),
    })),
  );
  return diagram("The dataflow graph", boxes, links);
}
