// Explains why an output never emitted.
import type { Remark } from "../input/diagnostics.js";
import type { ApplicationDescription, NodeDescription } from "./application.js";
import { withExcerpt } from "./places.js";
import { outputMakers } from "./topology.js";

const values = (count: number): string => (count === 1 ? "1 value" : `${count} values`);

/** `given` is how many values its first input emitted. */
function reason({ sensors }: ApplicationDescription, node: NodeDescription, given: number): string {
  const name = `"${node.label}"`;
  switch (node.kind) {
    case "source":
    case "timestamp":
      return `the sensor "${sensors[node.sensor]!.label}" gave no rows`;
    case "timer":
      return `the timer ${name} first ticks after ${node.periodUs / 1000} ms, and a replay lasts only from its first row to its last`;
    case "feature": {
      const { part, config } = sensors[node.sensor]!;
      return `${name} needs a whole window of ${config[part.mlc?.window ?? "ws"]!} samples, and got ${given}`;
    }
    case "buffer":
      return `the buffer ${name} needs ${values(node.size)}, and got ${given}`;
    case "with_latest":
      return `the first input of ${name} did not emit after each of its other inputs had a value`;
    default:
      return node.block?.name === "debounce"
        ? `no value held long enough for ${name}, which looks at the time only when a value arrives`
        : `${name} got ${values(given)}, and passed none on`;
  }
}

/** A remark for each output that never emitted, except where the cause is one of the sensors `withoutData`. */
export function silentOutputs(
  description: ApplicationDescription,
  counts: readonly number[],
  withoutData: ReadonlySet<number>,
): Remark[] {
  const { nodes, sensors } = description;
  const silentInput = ({ inputs }: NodeDescription): NodeDescription | undefined =>
    nodes[inputs.find((input) => counts[input] === 0) ?? -1];
  return outputMakers(description).flatMap((at) => {
    const output = nodes[at]!;
    if (counts[at] !== 0) return [];
    let cause = output;
    for (let earlier; (earlier = silentInput(cause));) cause = earlier;
    const isTold =
      "sensor" in cause
        ? withoutData.has(cause.sensor)
        : withoutData.size > 0 && withoutData.size === sensors.length;
    if (isTold) return [];
    const message = `the output "${output.label}" never emitted: ${reason(description, cause, counts[cause.inputs[0] ?? at]!)}`;
    return [{ ...withExcerpt(cause.place), message }];
  });
}
