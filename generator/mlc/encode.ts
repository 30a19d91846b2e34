// A program becomes register writes, in the order that ST's current tools use.
import { isCount } from "../../runtime/typescript/mlc/accumulator.js";
import type { Mlc } from "../../runtime/typescript/mlc/description.js";
import { toBits } from "../../runtime/typescript/mlc/half.js";
import { filterInputs, signalCount } from "../../runtime/typescript/mlc/pipeline.js";
import {
  bits,
  type CoreProgram,
  type CoreTree,
  endOfFeatures,
  endOfFilters,
  featureCodes,
  filterSources,
  headerOffsets,
  type ProgramStep,
  registers,
  type Write,
} from "../../runtime/typescript/mlc/program.js";
import { signalOrder } from "../../runtime/typescript/mlc/signal-order.js";
import { filterTypes, signalSuffixes } from "../../runtime/typescript/mlc/signals.js";
import type { Settings } from "../../runtime/typescript/sensor/description.js";
import type { MlcPart } from "../learn/model.js";
import { families } from "./families/index.js";
import { settingWrites } from "./settings.js";

/** All that a list of register writes says. */
export interface Program extends CoreProgram {
  readonly part: MlcPart;
  readonly settings: Settings;
  readonly extraWrites: readonly Write[];
}

const zeros = (count: number): number[] => new Array<number>(count).fill(0);
const words = (...values: number[]): number[] => values.flatMap((word) => [word & 0xff, word >> 8]);

function processingList({ part, sensors, filters, features }: Program): number[] {
  const order = signalOrder(part.mlc, { sensors, filters });
  const filterWords = filters.flatMap(({ type, signal, coefficients }) => [
    Math.floor(signal / signalSuffixes.length) * 16 +
      Object.keys(filterTypes).indexOf(type) * 4 +
      filterSources.indexOf(signal % signalSuffixes.length),
    ...zeros(filterTypes[type].order * filterInputs({ signal }).length),
    ...filterTypes[type].free.map((name) => toBits(coefficients[name]!)),
  ]);
  const featureWords = features.flatMap(({ kind, abs, signal, threshold }) => [
    (abs ? 0x8000 : 0) | ((order[signal]! + 1) << 10) | featureCodes[kind].code,
    ...(isCount(kind) ? [toBits(threshold)] : []),
    ...featureCodes[kind].state,
  ]);
  return words(...filterWords, endOfFilters, ...featureWords, endOfFeatures);
}

/** The index of each tree's root, and one past the last node. Only decisions are stored, and a wide root is even. */
export function layOutNodes(
  trees: readonly CoreTree[],
  { nodeFormat }: Mlc,
): { roots: number[]; end: number } {
  let end = 0;
  const roots = trees.map(({ nodes }) => {
    const root = nodeFormat === "wide" ? end + (end % 2) : end;
    end = root + (nodes.length - 1) / 2;
    return root;
  });
  return { roots, end };
}

function nodeBytes({ nodes }: CoreTree, root: number, isWide: boolean): number[] {
  // Wide links count from the first root, and narrow ones from the root of their own tree.
  let next = isWide ? root : 0;
  const links = nodes.map((node) => (typeof node === "number" ? node : next++));
  return nodes.flatMap((node) => {
    if (typeof node === "number") return [];
    const [low, high] = [links[node.low]!, links[node.high]!];
    const lowEnds = typeof nodes[node.low] === "number";
    const highEnds = typeof nodes[node.high] === "number";
    const ends = Number(lowEnds) * 2 + Number(highEnds);
    const threshold = toBits(node.threshold);
    if (isWide) {
      const field = high | (low << 9) | (node.feature << 18) | (ends << 24) | (1 << 27);
      return words(threshold, field & 0xffff, field >> 16, 0);
    }
    // The first branch that is a node needs no link: it is the next one.
    const link = ends === 0 ? high : (high % 16) * 16 + (lowEnds ? low : 0);
    return [...words(threshold), link, 0x80 | (ends << 5) | node.feature];
  });
}

function treeTable(trees: readonly CoreTree[], roots: readonly number[], isWide: boolean): number[] {
  const stored = roots.map((root, tree) => (isWide ? root / 2 : root - (roots[tree - 1] ?? 0)));
  const counters = ({ endCounters }: CoreTree): number[] =>
    [0, 2, 4, 6].map((group) => (endCounters[group] ?? 0) + 16 * (endCounters[group + 1] ?? 0));
  return [0, ...stored, ...zeros(trees.length), ...trees.flatMap((tree) => [...zeros(4), ...counters(tree)])];
}

function block(start: number, bytes: readonly number[], memory = 0): Write[] {
  return bytes.flatMap((byte, index): Write[] => {
    const at = start + index;
    const data: Write = [registers.data, byte];
    if (index > 0 && at % 256 !== 0) return [data];
    return [[registers.page, (at >> 8) * 16 + memory + 1], [registers.address, at % 256], data];
  });
}

/** The writes that fill the core's memory, with the processing list at the address `listAt`. */
function memoryWrites(program: Program, listAt: number): { description: Write[]; nodes: Write[] } {
  const { part, trees, sensors, window } = program;
  const { layout, family, nodeFormat } = part.mlc;
  const { headerFlag } = families[family];
  const isWide = nodeFormat === "wide";
  const list = processingList(program);
  const signalsAt = listAt + list.length;
  const valuesAt = signalsAt + 2 * signalCount(program);
  const tableAt = valuesAt + 2 * program.features.length;
  const nodesAt = tableAt + 10 * trees.length + 2;
  const { roots } = layOutNodes(trees, part.mlc);
  const nodes: number[] = [];
  for (const [index, tree] of trees.entries()) {
    const root = roots[index]!;
    nodes.push(...zeros(root * (isWide ? 8 : 4) - nodes.length), ...nodeBytes(tree, root, isWide));
  }
  const header = [...words(signalsAt, valuesAt), sensors - 1, trees.length - 1, 10 * sensors];
  return {
    description: [
      ...(headerFlag === undefined
        ? [...block(layout.header, header), ...block(layout.header + headerOffsets.window, [window])]
        : block(layout.header, [...header, headerFlag, window])),
      ...block(layout.pointers, words(listAt, tableAt, nodesAt)),
      ...block(listAt, list),
      ...block(tableAt, treeTable(trees, roots, isWide)),
    ],
    nodes: isWide ? block(0, nodes, bits.nodeMemory) : block(nodesAt, nodes),
  };
}

/** The program must have passed `checkProgram`. `listAt` moves its memory, as some of ST's tools do. */
export function encodeProgram(program: Program, listAt?: number): ProgramStep[] {
  const { part, trees } = program;
  const { mlc } = part;
  const family = families[mlc.family];
  const memory = memoryWrites(program, listAt ?? family.list);
  const coreBank: Write = [mlc.bank.at, mlc.bank.select];
  const mainBank: Write = [mlc.bank.at, 0];
  const routed = (pin: "int1" | "int2"): number =>
    trees.reduce((mask, tree, index) => mask | (Number(tree[pin]) << index), 0);
  const when = (condition: boolean, write: Write): Write[] => (condition ? [write] : []);
  const { others, ranges, rates } = settingWrites(part, program.settings);
  return [
    ...family.opening,
    ...rates.map(([at]): Write => [at, 0]),
    coreBank,
    [registers.otherFunctions, 0],
    [registers.enable, 0],
    [registers.access, bits.pageWrite],
    ...memory.description,
    mainBank,
    coreBank,
    [registers.access, bits.pageWrite],
    ...memory.nodes,
    coreBank,
    [registers.access, 0],
    [registers.otherFunctions, 0],
    [registers.enable, bits.enable],
    ...when(mlc.nodeFormat === "wide", [registers.wideNodes, 2]),
    [registers.page, 1],
    mainBank,
    family.pins.int1,
    ...when(routed("int2") !== 0, family.pins.int2),
    coreBank,
    [registers.int1, routed("int1")],
    ...when(routed("int2") !== 0, [registers.int2, routed("int2")]),
    [mlc.layout.rateRegister, mlc.rates.indexOf(program.rate) * 16 + family.rateBits],
    ...family.afterRate,
    mainBank,
    ...others,
    ...ranges,
    ...rates,
    ...program.extraWrites,
  ];
}
