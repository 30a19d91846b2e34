// Reads a program back from the core's memory.
import { hex } from "../hex.js";
import type { TreeNode } from "../tree/tree.js";
import { featureKinds, isCount } from "./accumulator.js";
import type { CoreMemory } from "./core-memory.js";
import type { Mlc } from "./description.js";
import { fromBits } from "./half.js";
import { type FeatureStep, filterInputs, type FilterStep } from "./pipeline.js";
import {
  type CoreProgram,
  endOfFeatures,
  endOfFilters,
  featureCodes,
  filterSources,
  headerOffsets,
  maxFeatures,
  pointerOffsets,
  registers,
} from "./program.js";
import { signalOrder } from "./signal-order.js";
import { type FilterType, filterTypes, signalSuffixes } from "./signals.js";

/** Thrown for a program that the core could not run. */
export class ProgramError extends Error {
  override readonly name = "ProgramError";
}

function fail(message: string): never {
  throw new ProgramError(message);
}

class Cursor {
  constructor(
    private readonly memory: ReadonlyMap<number, number>,
    private at: number,
    private readonly what: string,
  ) {}

  byte(): number {
    return (
      this.memory.get(this.at++) ??
      fail(
        `the program never writes its ${this.what} at ${hex(this.at - 1, 3)}; the file is cut short, or is for another part`,
      )
    );
  }

  word(): number {
    return this.byte() + this.byte() * 256;
  }

  half(): number {
    const value = fromBits(this.word());
    return Number.isNaN(value)
      ? fail(`the ${this.what} at ${hex(this.at - 2, 3)} is not a finite number`)
      : value;
  }

  skip(words: number): void {
    this.at += 2 * words;
  }
}

function readFilters(list: Cursor, sensors: number): FilterStep[] {
  const filters: FilterStep[] = [];
  for (let word; (word = list.word()) !== endOfFilters;) {
    const source = filterSources[word & 3];
    if (source === undefined || word >> 4 >= sensors)
      fail(`${hex(word, 4)} is not the code of a known filter; the program may be for another part`);
    const type = Object.keys(filterTypes)[(word >> 2) & 3] as FilterType;
    const signal = (word >> 4) * signalSuffixes.length + source;
    list.skip(filterTypes[type].order * filterInputs({ signal }).length);
    const coefficients = Object.fromEntries(filterTypes[type].free.map((name) => [name, list.half()]));
    filters.push({ type, signal, coefficients });
  }
  return filters;
}

function readFeatures(list: Cursor, order: readonly number[]): FeatureStep[] {
  const features: FeatureStep[] = [];
  for (let word: number; (word = list.word()) !== endOfFeatures;) {
    const kind = featureKinds.find((known) => featureCodes[known].code === (word & 0x3ff));
    const signal = order[((word >> 10) & 31) - 1];
    if (!kind || signal === undefined)
      fail(
        `${hex(word, 4)} is not the code of a known feature; the program may hold a recursive feature, send one to the FIFO, or be for another part`,
      );
    if (features.length === maxFeatures) fail(`the program has more than ${maxFeatures} features`);
    features.push({ kind, abs: word >= 0x8000, signal, threshold: isCount(kind) ? list.half() : 0 });
    list.skip(featureCodes[kind].state.length);
  }
  return features;
}

/** A result, or the index of a node. */
type Branch = { readonly result: number } | { readonly node: number };

interface StoredNode {
  readonly threshold: number;
  readonly feature: number;
  readonly low: Branch;
  readonly high: Branch;
}

function readWideNode(memory: CoreMemory, index: number): StoredNode {
  const cursor = new Cursor(memory.nodes, index * 8, "node");
  const threshold = cursor.half();
  const field = cursor.word() | (cursor.word() << 16);
  const branch = (link: number, isResult: number): Branch => (isResult ? { result: link } : { node: link });
  return {
    threshold,
    feature: (field >> 18) & 31,
    low: branch((field >> 9) & 511, field & (1 << 25)),
    high: branch(field & 511, field & (1 << 24)),
  };
}

/** The links of a narrow node count from the root of its own tree. */
function readNarrowNode(memory: CoreMemory, start: number, root: number, index: number): StoredNode {
  const cursor = new Cursor(memory.pages, start + index * 4, "node");
  const [threshold, link, flags] = [cursor.half(), cursor.byte(), cursor.byte()];
  const low = flags & 0x40 ? { result: link & 15 } : { node: index + 1 };
  const high = flags & 0x20 ? { result: link >> 4 } : { node: flags & 0x40 ? index + 1 : root + link };
  return { threshold, feature: flags & 31, low, high };
}

/** Throws a `ProgramError` for a program that is incomplete, loops, or is in another format. */
export function decodeProgram(memory: CoreMemory, mlc: Mlc): CoreProgram {
  const { layout } = mlc;
  const header = (offset: number): number =>
    new Cursor(memory.pages, layout.header + offset, "header").byte();
  const pointer = (offset: number): number =>
    new Cursor(memory.pages, layout.pointers + offset, "header").word();
  const sensorBits = header(headerOffsets.sensors);
  if (sensorBits >= mlc.inputs.length)
    fail("the program takes input from an external sensor or a high-g accelerometer, which is not supported");
  const sensors = sensorBits + 1;
  const treeCount = header(headerOffsets.lastTree) + 1;
  if (treeCount > mlc.maxTrees)
    fail(`the program has ${treeCount} trees, but this part runs at most ${mlc.maxTrees}`);
  const window = header(headerOffsets.window) || fail("the program's window length is 0");
  const list = new Cursor(memory.pages, pointer(pointerOffsets.list), "list of filters and features");
  const filters = readFilters(list, sensors);
  const features = readFeatures(list, signalOrder(mlc, { sensors, filters }));

  const isWide = mlc.nodeFormat === "wide";
  const narrowStart = pointer(pointerOffsets.nodes);
  const seen = new Set<number>();
  let root = 0;
  const walk = (branch: Branch, nodes: TreeNode[]): number => {
    const at = nodes.push("result" in branch ? branch.result : 0) - 1;
    if ("result" in branch) return at;
    const index = branch.node;
    if (seen.has(index)) fail(`node ${index} is reached twice, so the program's trees loop`);
    if (index >= mlc.maxNodes)
      fail(`the program has more nodes than the ${mlc.maxNodes} that this part holds`);
    seen.add(index);
    const { feature, threshold, low, high } = isWide
      ? readWideNode(memory, index)
      : readNarrowNode(memory, narrowStart, root, index);
    if (feature >= features.length)
      fail(`node ${index} tests feature ${feature + 1}, but the program has only ${features.length}`);
    nodes[at] = { feature, threshold, low: walk(low, nodes), high: walk(high, nodes) };
    return at;
  };

  const table = pointer(pointerOffsets.table);
  const inTable = (offset: number): number =>
    new Cursor(memory.pages, table + offset, "table of trees").byte();
  const trees = Array.from({ length: treeCount }, (_, tree) => {
    const nodes: TreeNode[] = [];
    // A wide root is stored as half its index, and a narrow one as its distance from the previous root.
    root = isWide ? 2 * inTable(1 + tree) : root + inTable(1 + tree);
    walk({ node: root }, nodes);
    // ST's earliest tool leaves out the table's last byte.
    const counters = table + 5 + 2 * treeCount + 8 * tree;
    const endCounters = Array.from(
      { length: mlc.endCounters },
      (_, group) => ((memory.pages.get(counters + (group >> 1)) ?? 0) >> (4 * (group & 1))) & 15,
    );
    const routed = (at: number): boolean => ((memory.register(at) >> tree) & 1) === 1;
    return { nodes, endCounters, int1: routed(registers.int1), int2: routed(registers.int2) };
  });
  const rate =
    mlc.rates[(memory.register(layout.rateRegister) >> 4) & 7] ??
    fail("the program sets a rate that this part's core does not have");
  return { sensors, filters, features, window, trees, rate };
}
