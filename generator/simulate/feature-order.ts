import { featuresOf } from "../../runtime/typescript/flow/placement.js";
import type { ApplicationDescription, LoadOptions, NodeDescription } from "./application.js";

/** Types count a tree's features but cannot name them, so one in another's position is caught here. */
export function checkFeatureOrder({ nodes }: ApplicationDescription, warn: LoadOptions["warn"]): void {
  for (const node of nodes) {
    if (node.kind !== "tree") continue;
    const wanted = node.tree.features;
    const given = featuresOf<NodeDescription>(node, ({ inputs }) => inputs.map((input) => nodes[input]!));
    const at = given.findIndex(
      (input, index) =>
        "id" in input &&
        !("filter" in input && input.filter) &&
        input.id !== wanted[index] &&
        wanted.includes(input.id),
    );
    if (at >= 0) {
      warn(
        node.place,
        `input ${at + 1} of "${node.label}" is out of order; the tree takes ${wanted.join(", ")}`,
      );
    }
  }
}
