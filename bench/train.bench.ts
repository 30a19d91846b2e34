// Training on a synthetic table, side by side with scikit-learn's DecisionTreeClassifier.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { arffText } from "../generator/learn/arff/write.js";
import type { Dataset } from "../generator/learn/dataset.js";
import { fit } from "../generator/learn/training/fit.js";
import { MersenneTwister } from "../generator/learn/training/random.js";
import { type Benchmark, median, run, sensorloom } from "./measure.js";

const [rowCount, featureCount, rounds] = [100_000, 20, 3];

/** Four overlapping clouds, so that the tree grows to thousands of nodes. */
function table(): Dataset {
  const random = new MersenneTwister(1);
  const unit = (): number => (random.seed() + 1) / 2 ** 31;
  const normal = (): number => Math.sqrt(-2 * Math.log(unit())) * Math.cos(2 * Math.PI * unit());
  const classes = ["a", "b", "c", "d"];
  const labels = new Int32Array(rowCount).map(() => random.below(classes.length));
  const columns = Array.from({ length: featureCount }, () => {
    const centres = classes.map(() => normal() / 2);
    return Float32Array.from(labels, (label) => centres[label]! + normal());
  });
  return { name: "synthetic", features: columns.map((_, at) => `f${at}`), classes, columns, labels };
}

const scikitLearn = `
import sys, time, numpy
from sklearn.tree import DecisionTreeClassifier
labels = numpy.fromfile("labels.bin", numpy.int32)
rows = numpy.fromfile("columns.bin", numpy.float32).reshape(-1, len(labels)).T
start = time.perf_counter()
tree = DecisionTreeClassifier(random_state=0, criterion=sys.argv[1]).fit(rows, labels).tree_
print((time.perf_counter() - start) * 1000, tree.node_count)`;

function timed<T>(job: () => T): [milliseconds: number, result: T] {
  const start = performance.now();
  const result = job();
  return [performance.now() - start, result];
}

export const benchmark: Benchmark = (scratch) => {
  const dataset = table();
  writeFileSync(join(scratch, "table.arff"), arffText(dataset));
  writeFileSync(join(scratch, "labels.bin"), dataset.labels);
  writeFileSync(
    join(scratch, "columns.bin"),
    Buffer.concat(dataset.columns.map(({ buffer }) => Buffer.from(buffer))),
  );

  return (["gini", "entropy"] as const).flatMap((criterion) => {
    // scikit-learn times its own fit, so that Python's start-up does not count against it.
    const times = Array.from({ length: rounds }, () => {
      const [theirs, nodes] = run(["/usr/bin/python3", "-c", scikitLearn, criterion], scratch).stdout.split(
        " ",
      );
      const [ours, tree] = timed(() => fit(dataset, { criterion }));
      if (tree.trees[0]!.length !== Number(nodes)) throw new Error("the two trees differ in size");
      const train = [...sensorloom, "train", "table.arff", "-o", "tree.hpp", "--criterion", criterion];
      return { theirs: Number(theirs), ours, command: timed(() => run(train, scratch))[0] };
    });
    const [theirs, ours, command] = (["theirs", "ours", "command"] as const).map((job) =>
      Math.round(median(times.map((round) => round[job]))),
    ) as [number, number, number];
    return [
      {
        name: `${criterion}: whole command / scikit-learn's fit`,
        value: command / theirs,
        unit: "×",
        atMost: 1,
        detail: `${command} ms and ${theirs} ms, ${rowCount} rows × ${featureCount} features`,
      },
      {
        name: `${criterion}: scikit-learn's fit / ours`,
        value: theirs / ours,
        unit: "×",
        atLeast: 2,
        detail: `${theirs} ms and ${ours} ms`,
      },
    ];
  });
};
