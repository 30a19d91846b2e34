// Finds an application's trees and what feeds them, so that each can be placed.
import { featuresOf } from "../../runtime/typescript/flow/placement.js";
import { type Placement, placeTrees, type TreeUse } from "../mlc/placement.js";
import type { ApplicationDescription, NodeDescription, SensorDescription } from "./application.js";

type TreeNode = NodeDescription & { readonly kind: "tree" };

export interface SensorPlacement extends Placement {
  readonly sensor: SensorDescription;
  /** The position of each of `trees` among the application's nodes. */
  readonly nodes: readonly number[];
  /** Of the trees in the sensor, in the order of their results. */
  readonly fingerprints: readonly number[];
}

/** Everything that `from` depends on, not looking behind the nodes in `stops`. */
function upstream(
  nodes: readonly NodeDescription[],
  from: readonly NodeDescription[],
  stops: readonly NodeDescription[] = [],
): NodeDescription[] {
  const found = new Set(from);
  for (const node of found)
    if (!stops.includes(node)) for (const input of node.inputs) found.add(nodes[input]!);
  return [...found];
}

function useOf(node: TreeNode, { nodes, sensors }: ApplicationDescription): { sensor: number; use: TreeUse } {
  const owners = new Set(
    upstream(nodes, [node]).flatMap((input) => ("sensor" in input ? [input.sensor] : [])),
  );
  const sensor = Math.min(...owners);
  const given = featuresOf<NodeDescription>(node, ({ inputs }) => inputs.map((input) => nodes[input]!));
  const features = given.filter((input) => input.kind === "feature");
  const stranger = given.find(({ kind }) => kind !== "feature");
  const use = { name: node.label, tree: node.tree };
  if (owners.size > 1) {
    const reason = `its inputs come from several sensors: ${[...owners].map((owner) => sensors[owner]!.label).join(", ")}`;
    return { sensor, use: { ...use, inputs: { reason } } };
  }
  if (stranger)
    return {
      sensor,
      use: {
        ...use,
        inputs: { reason: `its input "${stranger.label}" is not a feature that a sensor computes` },
      },
    };
  return { sensor, use: { ...use, inputs: features } };
}

/** For each sensor that feeds a tree, where its trees run. */
export function placeApplication(description: ApplicationDescription): SensorPlacement[] {
  const { nodes, sensors } = description;
  const trees = nodes
    .filter((node) => node.kind === "tree")
    .map((node) => ({ node, ...useOf(node, description) }));
  const read = new Set(nodes.flatMap(({ inputs }) => inputs));
  const ends = nodes.filter((_, position) => !read.has(position));
  const direct = trees.filter(({ use }) => !("reason" in use.inputs)).map(({ node }) => node);
  const neededAnyway = upstream(nodes, ends, direct);

  return sensors.flatMap((sensor, index) => {
    const own = trees.filter((tree) => tree.sensor === index);
    if (own.length === 0) return [];
    const { part, config } = sensor;
    const reconfigured = nodes.flatMap((node) =>
      node.kind === "configure" && node.sensor === index ? [node.key] : [],
    );
    const placement = placeTrees({
      part,
      settings: config,
      trees: own.map(({ use }) => use),
      reconfigured,
      otherInputs: neededAnyway.flatMap((node) => ("id" in node && node.sensor === index ? [node.id] : [])),
      usesTime: nodes.some((node) => node.kind === "timestamp" && node.sensor === index),
    });
    const fingerprints = own
      .filter((_, at) => placement.trees[at]!.runsOn === "sensor")
      .map(({ node }) => node.fingerprint);
    return [{ ...placement, sensor, fingerprints, nodes: own.map(({ node }) => nodes.indexOf(node)) }];
  });
}
