// What the graph tells of each node's values. It tells nothing past a function that the application wrote.
import { scaleOf } from "../../../runtime/typescript/tree/inputs.js";
import type { ApplicationDescription, NodeDescription } from "../../simulate/application.js";
import { passesOn } from "../../simulate/topology.js";
import { featureUnit } from "../train/units.js";

export interface Meaning {
  /** The unit of every number in a value. */
  readonly unit?: string;
  /** Whether a value holds until the next, because repeats were dropped. */
  readonly isHeld?: boolean;
  /** For a spectrum: its buffer's size, and the buffer's hop unless some spectra may have been dropped. */
  readonly spectrum?: { readonly size: number; readonly hop?: number };
}

/** Each node's meaning, by its position. */
export function meanings({ nodes, sensors }: ApplicationDescription): Meaning[] {
  const found: Meaning[] = [];
  const meaningOf = (node: NodeDescription): Meaning => {
    const inputs = node.inputs.map((input) => found[input]!);
    const [first = {}] = inputs;
    const source = nodes[node.inputs[0] ?? -1];
    const unit = inputs.every((input) => input.unit === first.unit) ? first.unit : undefined;
    const block = node.block?.name;
    if (node.kind === "source")
      return { unit: sensors[node.sensor]!.part.sources.find(({ id }) => id === node.id)!.unit.symbol };
    if (node.kind === "feature") {
      const { part } = sensors[node.sensor]!;
      const scales = part.mlc!.inputs.map((input) => ({ name: input.name, scale: scaleOf(part, input) }));
      const symbol = featureUnit(node.id, scales);
      // A phrase such as "count in a window" is too long to follow each number.
      return symbol.includes(" ") ? {} : { unit: symbol };
    }
    if (node.kind === "timestamp" || node.kind === "timer") return { unit: "ms" };
    if (node.kind === "output" || block === "naming") return first;
    // In TypeScript, debounce starts by pairing each value with its time.
    if (block === "debounce")
      return { unit: source?.kind === "timed" ? found[source.inputs[0]!]!.unit : unit, isHeld: true };
    if (block === "spectrum") return { unit, spectrum: source?.kind === "buffer" ? source : undefined };
    if (block) return block === "hysteresis" ? {} : { unit };
    if (passesOn(node)) {
      const spectrum = inputs.length === 1 && first.spectrum ? { size: first.spectrum.size } : undefined;
      return { unit, spectrum, isHeld: node.kind === "on_change" };
    }
    return ["buffer", "zip_latest", "combine_latest", "with_latest"].includes(node.kind) ? { unit } : {};
  };
  for (const node of nodes) found.push(meaningOf(node));
  return found;
}
