// Facts that follow from the shape of an application's graph.
import { type Pace, paceOf } from "../../runtime/typescript/flow/pace.js";
import type { ApplicationDescription, NodeDescription } from "./application.js";

/** Whether the node passes on values of its inputs, and makes none. */
export const passesOn = ({ kind }: NodeDescription): boolean =>
  kind === "merge" || kind === "on_change" || kind === "filter";

/** Each node's pace. Its origin is a sensor's position, or a timer. */
export function paces({
  nodes,
}: ApplicationDescription): (Pace<number | (NodeDescription & { kind: "timer" })> | undefined)[] {
  const found: ReturnType<typeof paces> = [];
  for (const node of nodes) {
    const origin = node.kind === "timer" ? node : "sensor" in node ? node.sensor : -1;
    found.push(
      paceOf(
        node,
        origin,
        node.inputs.map((input) => found[input]),
      ),
    );
  }
  return found;
}

/** The positions of the nodes that make the application's output values. */
export function outputMakers({ nodes, language }: ApplicationDescription): number[] {
  const outputs = nodes.flatMap(({ kind }, at) => (kind === "output" ? [at] : []));
  if (language === "ts") return outputs;
  // In C++ an output node only hands on what a processing node has made.
  const reached = new Set(outputs.flatMap((at) => nodes[at]!.inputs));
  for (const at of reached)
    if (passesOn(nodes[at]!)) for (const input of nodes[at]!.inputs) reached.add(input);
  return [...reached].filter((at) => !passesOn(nodes[at]!)).sort((a, b) => a - b);
}
