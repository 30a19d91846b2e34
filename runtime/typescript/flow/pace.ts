// How often a node emits, where that is a fixed share of the ticks of one sensor or timer.
// runtime/cpp has the same rules, in flow/pace.hpp.

export interface Pace<Origin> {
  /** The sensor or the timer. */
  readonly origin: Origin;
  /** Whether it counts the sensor's feature windows rather than its ticks. */
  readonly isWindowed: boolean;
  /** The node emits once in this many. */
  readonly stride: number;
  /** How many have passed when it first emits, or NaN if that depends on another input. */
  readonly first: number;
}

/** `origin` matters only for a node without inputs. The result is undefined if the node has no fixed pace. */
export function paceOf<Origin>(
  node: { readonly kind: string; readonly size?: number; readonly hop?: number },
  origin: Origin,
  inputs: readonly (Pace<Origin> | undefined)[],
): Pace<Origin> | undefined {
  if (inputs.length === 0) return { origin, isWindowed: false, stride: 1, first: 1 };
  const [lead] = inputs;
  if (!lead) return undefined;
  const { stride, first } = lead;
  switch (node.kind) {
    case "filter":
    case "on_change":
      return undefined;
    case "merge":
      return inputs.length === 1 ? lead : undefined;
    case "feature":
      return { ...lead, isWindowed: true };
    case "buffer":
      return { ...lead, stride: stride * node.hop!, first: first + stride * (node.size! - 1) };
    case "with_latest":
      return { ...lead, first: NaN };
    case "zip_latest":
    case "combine_latest": {
      // Inputs that take turns would make combine_latest emit for each of them.
      const mustCoincide = node.kind === "combine_latest" && stride > 1 && inputs.length > 1;
      const isAlike = (other: Pace<Origin> | undefined): other is Pace<Origin> =>
        other !== undefined &&
        other.origin === lead.origin &&
        other.isWindowed === lead.isWindowed &&
        other.stride === stride &&
        (!mustCoincide || (other.first - first) % stride === 0);
      return inputs.every(isAlike)
        ? { ...lead, first: Math.max(...inputs.map((input) => input.first)) }
        : undefined;
    }
    default:
      return lead;
  }
}
