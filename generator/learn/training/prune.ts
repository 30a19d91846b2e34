import type { GrownNode } from "./grow.js";
import { Heap } from "./heap.js";

interface Branch {
  readonly node: GrownNode;
  readonly index: number;
  /** The node's share of the tree's impurity if it were a leaf, and the share of its leaves. */
  readonly ownCost: number;
  leafCost: number;
  leaves: number;
}

const worth = ({ ownCost, leafCost, leaves }: Branch): number => (ownCost - leafCost) / (leaves - 1);

/** Minimal cost-complexity pruning: cuts the weakest branch while each of its leaves gains at most `alpha`. */
export function prune(nodes: readonly GrownNode[], alpha: number): void {
  const branches = new Map(
    nodes.map((node, index): [GrownNode, Branch] => {
      const ownCost = (node.weight * node.impurity) / nodes[0]!.weight;
      return [node, { node, index, ownCost, leafCost: 0, leaves: 0 }];
    }),
  );
  const ancestors = (node: GrownNode): Branch[] => {
    const found: Branch[] = [];
    for (let above = node.parent; above; above = above.parent) found.push(branches.get(above)!);
    return found;
  };
  for (const { node, ownCost } of branches.values()) {
    for (const ancestor of node.low ? [] : ancestors(node)) {
      ancestor.leafCost += ownCost;
      ancestor.leaves++;
    }
  }

  const weakest = new Heap<{ branch: Branch; worth: number }>(
    (a, b) => a.worth > b.worth || (a.worth === b.worth && a.branch.index > b.branch.index),
  );
  const offer = (branch: Branch): void => {
    if (worth(branch) <= alpha) weakest.push({ branch, worth: worth(branch) });
  };
  for (const branch of branches.values()) if (branch.node.low) offer(branch);
  for (let next; (next = weakest.pop());) {
    const { branch } = next;
    const above = ancestors(branch.node);
    const outdated = next.worth !== worth(branch) || [branch, ...above].some(({ node }) => !node.low);
    if (outdated) continue;
    branch.node.low = branch.node.high = undefined;
    for (const ancestor of above) {
      ancestor.leafCost += branch.ownCost - branch.leafCost;
      ancestor.leaves -= branch.leaves - 1;
      offer(ancestor);
    }
  }
}
