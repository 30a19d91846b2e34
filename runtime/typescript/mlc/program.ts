// A program of the Machine Learning Core as data, and the constants of its format.
// They were inferred from ST's public programs; docs/guides/mlc.md gives the evidence.
import type { TreeNode } from "../tree/tree.js";
import type { FeatureKind } from "./accumulator.js";
import type { Processing } from "./pipeline.js";

export type Write = readonly [register: number, value: number];

/** One step of a Machine Learning Core program: a write, or a pause. */
export type ProgramStep = Write | { readonly waitMs: number };

export const isWrite = (step: ProgramStep): step is Write => !("waitMs" in step);

export interface CoreTree {
  /** In pre-order, low side first, with a decision at the root. A leaf is a result, and thresholds are halves. */
  readonly nodes: readonly TreeNode[];
  /** One for each group of four results; 0, or absent, for no smoothing. */
  readonly endCounters: readonly number[];
  readonly int1: boolean;
  readonly int2: boolean;
}

export interface CoreProgram extends Processing {
  readonly trees: readonly CoreTree[];
  /** In hertz. */
  readonly rate: number;
}

/** Registers of the core's own bank. */
export const registers = {
  page: 0x02,
  wideNodes: 0x03,
  otherFunctions: 0x04,
  enable: 0x05,
  address: 0x08,
  data: 0x09,
  int1: 0x0d,
  int2: 0x11,
  events: 0x15,
  access: 0x17,
} as const;

export const bits = { stateMachine: 0x01, enable: 0x10, pageWrite: 0x40, nodeMemory: 0x08 } as const;

/** Offsets from the start of the header. */
export const headerOffsets = { sensors: 4, lastTree: 5, window: 8 } as const;

/** Offsets from the first of the three pointers. */
export const pointerOffsets = { list: 0, table: 2, nodes: 4 } as const;

export const endOfFilters = 0x3f;
export const endOfFeatures = 0x1f;

/** By the code of a filter's source: the signal of its sensor that it takes. */
export const filterSources: readonly (number | undefined)[] = [0, 3, undefined, 4];

const extremes = [0xfc00, 0x7c00];
const count = [0, 0, 0, 0];

/** Each kind's code, and the first values of its state. A count's threshold stands between the two. */
export const featureCodes: Readonly<Record<FeatureKind, { code: number; state: readonly number[] }>> = {
  mean: { code: 0x00, state: [0] },
  var: { code: 0x01, state: [0, 0] },
  energy: { code: 0x02, state: [0] },
  p2p: { code: 0x03, state: extremes },
  crossings: { code: 0x04, state: count },
  pos_crossings: { code: 0x06, state: count },
  neg_crossings: { code: 0x08, state: count },
  peaks: { code: 0x0a, state: count },
  pos_peaks: { code: 0x0c, state: count },
  neg_peaks: { code: 0x0e, state: count },
  min: { code: 0x10, state: extremes },
  max: { code: 0x11, state: extremes },
};

/** What the widths of the format's fields allow. */
export const maxFeatures = 32;
export const maxSignals = 31;

/** The core takes one sample in this many. The sensors' rates are the core's, doubled again and again. */
export function decimation(sensorRate: number, coreRate: number): number {
  return 2 ** Math.max(0, Math.round(Math.log2(sensorRate / coreRate)));
}
