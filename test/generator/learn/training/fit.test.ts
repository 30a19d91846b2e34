import { expect } from "chai";
import { fileURLToPath } from "node:url";
import type { Dataset } from "../../../../generator/learn/dataset.js";
import { crossValidate } from "../../../../generator/learn/training/cross-validate.js";
import { fit } from "../../../../generator/learn/training/fit.js";
import type { TrainingOptions } from "../../../../generator/learn/training/options.js";
import { pythonWith } from "../../../support/toolchains.js";
import { randomTable } from "../../../support/tables.js";
import { succeeds, Workspace } from "../../../support/workspace.js";

const tablesPerCase = Number(process.env.SENSORLOOM_TABLES ?? 16);
const weights = (a: number, b: number) => new Map(Object.entries({ c0: a, c1: b }));

/** Each set of options as Python's keyword arguments, and as ours. */
const cases: Record<string, TrainingOptions> = {
  "criterion='gini'": {},
  "criterion='entropy'": { criterion: "entropy" },
  "max_depth=3": { maxDepth: 3 },
  "min_samples_split=9": { minSamplesSplit: 9 },
  "min_samples_split=0.07": { minSamplesSplit: { share: 0.07 } },
  "min_samples_leaf=4": { minSamplesLeaf: 4 },
  "min_samples_leaf=0.03": { minSamplesLeaf: { share: 0.03 } },
  "max_features=1": { maxFeatures: 1 },
  "max_features=0.5": { maxFeatures: { share: 0.5 } },
  "max_features='sqrt'": { maxFeatures: "sqrt" },
  "max_features='log2'": { maxFeatures: "log2" },
  "max_leaf_nodes=6": { maxLeafNodes: 6 },
  "max_leaf_nodes=40": { maxLeafNodes: 40 },
  "min_impurity_decrease=0.005": { minImpurityDecrease: 0.005 },
  "class_weight='balanced'": { classWeight: "balanced" },
  "class_weight={0: 3, 1: 0}": { classWeight: weights(3, 0) },
  "class_weight={0: 0.3, 1: 2.7}": { classWeight: weights(0.3, 2.7) },
  "ccp_alpha=0.005": { ccpAlpha: 0.005 },
  "ccp_alpha=0.02": { ccpAlpha: 0.02 },
  "criterion='entropy', class_weight='balanced', ccp_alpha=0.01": {
    criterion: "entropy",
    classWeight: "balanced",
    ccpAlpha: 0.01,
  },
  "criterion='entropy', max_leaf_nodes=30, max_depth=7, max_features=2, ccp_alpha=0.004": {
    criterion: "entropy",
    maxLeafNodes: 30,
    maxDepth: 7,
    maxFeatures: 2,
    ccpAlpha: 0.004,
  },
  "n_estimators=3": { trees: 3 },
  "n_estimators=3, class_weight='balanced', min_samples_leaf=0.02": {
    trees: 3,
    classWeight: "balanced",
    minSamplesLeaf: { share: 0.02 },
  },
};

const job = ({ columns, labels }: Dataset, options: string, folds?: number) => ({
  rows: Array.from(labels, (_, row) => columns.map((values) => values[row])),
  labels: [...labels],
  options,
  folds,
});

describe("training, against scikit-learn", () => {
  const runs = Object.entries(cases).flatMap(([keywords, options], index) =>
    Array.from({ length: tablesPerCase }, (_, round) => {
      const seed = index * tablesPerCase + round;
      const randomState = round === 1 ? 2 ** 32 - 1 - seed : round;
      return { keywords, seed, table: randomTable(seed), options: { ...options, randomState } };
    }),
  );
  const folded = [1, 2, 3, 4].map(randomTable);
  let expected: unknown[];

  before(function () {
    const python = pythonWith(this, "sklearn");
    const jobs = [
      ...runs.map(({ table, keywords, options }) =>
        job(table, `${keywords}, random_state=${options.randomState}`),
      ),
      ...folded.map((table) => job(table, "random_state=0", 4)),
    ];
    const script = fileURLToPath(new URL("scikit-learn.py", import.meta.url));
    expected = JSON.parse(succeeds(new Workspace().run(python, [script], { input: JSON.stringify(jobs) })));
  });

  for (const name of Object.keys(cases)) {
    it(`grows the same trees with ${name}`, () => {
      for (const [index, { keywords, seed, table, options }] of runs.entries()) {
        if (keywords === name)
          expect(fit(table, options).trees, `table ${seed}`).to.deep.equal(expected[index]);
      }
    });
  }

  it("cross-validates with the same folds", () => {
    for (const [index, table] of folded.entries()) {
      const predicted = Int32Array.from(expected[runs.length + index] as number[]);
      expect(crossValidate(table, {}, 4).predicted).to.deep.equal(predicted);
    }
  });
});
