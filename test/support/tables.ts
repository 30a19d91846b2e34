import fc from "fast-check";
import type { Dataset } from "../../generator/learn/dataset.js";
import { MersenneTwister } from "../../generator/learn/training/random.js";

/** A small synthetic table, rich in what makes training hard: ties, near ties, constants and twin columns. */
export function randomTable(seed: number): Dataset {
  const random = new MersenneTwister(seed);
  const unit = () => random.below(2 ** 30) / 2 ** 30;
  const classCount = 2 + random.below(5);
  const labels = new Int32Array(20 * (1 + random.below(12))).map((_, row) =>
    row < classCount ? row : Math.floor(unit() ** 1.5 * classCount),
  );
  const kinds: ((label: number, row: number) => number)[] = [
    (label) => label * 0.3 + unit() - 1,
    (label) => Math.round(label * 0.5 + unit() * 3),
    () => random.below(2),
    () => 7,
    (label) => (label + random.below(6)) * 6e-8,
    (label) => 1 + (label + random.below(9)) * 2 ** -23,
    (label) => (label - unit() * 4) * 1e20,
    (_, row) => row,
    // A fall and a rise defeat the choice of pivots, which brings in the heapsort.
    (_, row) => -Math.min(row, labels.length - row),
  ];
  const columns = Array.from({ length: 2 + random.below(8) }, () =>
    Float32Array.from(labels, kinds[random.below(kinds.length)]),
  );
  return {
    name: "synthetic",
    features: columns.map((_, at) => `f${at}`),
    classes: Array.from({ length: classCount }, (_, at) => `c${at}`),
    columns,
    labels,
  };
}

/** Names made of whatever means something in ARFF, tree text, C++ or TypeScript. */
export const awkwardName = fc.string({
  unit: fc.constantFrom(..."aZ1_ ,'\"\\%?{}|:<>=()[]/.-\n\t\x01é\u00a0\u2028😀", "class", " (1)", "Tree 1"),
  maxLength: 6,
});
