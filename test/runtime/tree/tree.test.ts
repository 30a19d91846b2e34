import { expect } from "chai";
import { Tree, type TreeNode } from "../../../runtime/typescript/tree/tree.js";

const stump = (threshold: number, low = 0, high = 1) => [
  { feature: 0, threshold, low: 1, high: 2 },
  low,
  high,
];
const treeOf = (...trees: TreeNode[][]) =>
  new Tree({ name: "t", features: ["x"], classes: ["a", "b", "c"], trees });

describe("Tree", () => {
  it("sends a value equal to the threshold low, and NaN high", () => {
    expect([1, 2, 3, NaN].map((x) => treeOf(stump(2)).predict([x]))).to.deep.equal(["a", "a", "b", "b"]);
  });

  it("rounds values to 32-bit floats before comparing", () => {
    expect(treeOf(stump(0.671000002)).predict([0.671])).to.equal("b");
  });

  it("gives the class with most votes, and the first on a tie", () => {
    const forest = treeOf(stump(1, 2, 1), stump(2, 2, 0), stump(3, 1, 0), [2], [1]);
    expect([0, 2.5, 4].map((x) => forest.predict([x]))).to.deep.equal(["c", "b", "a"]);
  });

  it("refuses the wrong number of values", () => {
    expect(() => treeOf(stump(0)).predict([1, 2] as never)).to.throw("takes 1 values, not 2");
  });

  it("refuses nodes that lead nowhere or in circles", () => {
    const decision = { feature: 0, threshold: 0, low: 1, high: 1 };
    for (const change of [{ feature: 1 }, { low: 0 }, { high: 2 }])
      expect(() => treeOf([{ ...decision, ...change }, 0])).to.throw("node 0");
    expect(() => treeOf([3])).to.throw("node 0");
    expect(() => treeOf()).to.throw("no nodes");
  });
});
