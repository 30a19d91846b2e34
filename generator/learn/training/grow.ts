import { Heap } from "./heap.js";
import type { Xorshift } from "./random.js";
import { type Sample, type Split, type SplitRules, Splitter } from "./splitter.js";

export interface GrowthRules extends SplitRules {
  readonly maxDepth: number;
  readonly minSamplesSplit: number;
  readonly minImpurityDecrease: number;
  readonly maxLeafNodes?: number;
}

/** A node of a grown tree. Nodes are listed in the order in which they were made. */
export interface GrownNode {
  readonly parent?: GrownNode;
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  readonly impurity: number;
  readonly weight: number;
  /** The class that weighs most here. */
  readonly label: number;
  readonly split?: Split;
  /** By how much the split lowers the whole tree's impurity. */
  readonly gain: number;
  /** Absent for a leaf. */
  low?: GrownNode;
  high?: GrownNode;
}

type Side = "low" | "high";

class Grower {
  readonly nodes: GrownNode[] = [];
  readonly #splitter: Splitter;
  #settledRows = 0;

  constructor(
    private readonly sample: Sample,
    private readonly rules: GrowthRules,
    random: Xorshift,
    private readonly advance: (fraction: number) => void,
  ) {
    this.#splitter = new Splitter(sample, rules, random);
  }

  depthFirst(): void {
    const pending: [GrownNode, Side][] = [];
    for (let node = this.#add(); ; node = this.#add(...pending.pop()!)) {
      if (node.split) pending.push([node, "high"], [node, "low"]);
      if (pending.length === 0) return;
    }
  }

  bestFirst(maxLeaves: number): void {
    const frontier = new Heap<GrownNode>((a, b) => a.gain < b.gain);
    frontier.push(this.#add());
    for (let leaves = 1, node; leaves < maxLeaves && (node = frontier.pop());) {
      if (!node.split) continue;
      frontier.push(this.#add(node, "low"));
      frontier.push(this.#add(node, "high"));
      this.advance(++leaves / maxLeaves);
    }
  }

  /** Makes the root, or a child, and finds how it would best be split. */
  #add(parent?: GrownNode, side: Side = "low"): GrownNode {
    const { rules } = this;
    const { rows } = this.sample.order;
    const { tally } = this.#splitter;
    const above = parent?.split;
    const [start, end] = !above
      ? [0, rows.length]
      : side === "low"
        ? [parent.start, above.cut]
        : [above.cut, parent.end];
    tally.count(rows, start, end);
    const { weight, all } = tally;
    const label = all.indexOf(Math.max(...all));
    const depth = parent ? parent.depth + 1 : 0;
    const impurity = above ? above[`${side}Impurity`] : rules.criterion.exact(all, weight);

    const maySplit =
      depth < rules.maxDepth && end - start >= rules.minSamplesSplit && impurity > Number.EPSILON;
    // Growing best first, scikit-learn looks for constant features afresh at each node.
    const constants = above && rules.maxLeafNodes === undefined ? above.constants : 0;
    let split = maySplit ? this.#splitter.split(start, end, constants) : undefined;
    let gain = 0;
    if (split) {
      const high = ((weight - split.lowWeight) / weight) * split.highImpurity;
      const low = (split.lowWeight / weight) * split.lowImpurity;
      gain = (weight / (this.nodes[0]?.weight ?? weight)) * (impurity - high - low);
      if (gain + Number.EPSILON < rules.minImpurityDecrease) [split, gain] = [undefined, 0];
    }
    if (!split && rules.maxLeafNodes === undefined)
      this.advance((this.#settledRows += end - start) / rows.length);

    const node = {
      parent,
      start,
      end,
      depth,
      impurity,
      weight,
      label,
      split,
      gain,
      low: undefined,
      high: undefined,
    };
    if (parent) parent[side] = node;
    this.nodes.push(node);
    return node;
  }
}

/** Grows one tree by CART. The root is the first node. */
export function grow(
  sample: Sample,
  rules: GrowthRules,
  random: Xorshift,
  advance: (fraction: number) => void,
): GrownNode[] {
  const grower = new Grower(sample, rules, random, advance);
  if (rules.maxLeafNodes === undefined) grower.depthFirst();
  else grower.bestFirst(rules.maxLeafNodes);
  return grower.nodes;
}
