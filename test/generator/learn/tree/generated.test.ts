import { expect } from "chai";
import { fit } from "../../../../generator/learn/training/fit.js";
import { MersenneTwister } from "../../../../generator/learn/training/random.js";
import { treeHeader } from "../../../../generator/learn/tree/write-header.js";
import { treeModule } from "../../../../generator/learn/tree/write-module.js";
import { Tree, type TreeDefinition } from "../../../../runtime/typescript/tree/tree.js";
import { randomTable } from "../../../support/tables.js";
import {
  compilers,
  needs,
  rejectsCpp,
  runCpp,
  runTypeScript,
  sanitizers,
  typeCheck,
} from "../../../support/toolchains.js";
import { succeeds, Workspace } from "../../../support/workspace.js";

function floatsAround(value: number) {
  const floats = Float32Array.of(value, value, value);
  const bits = new Int32Array(floats.buffer);
  bits[0]--;
  bits[2]++;
  return [...floats, -floats[2], value].filter(Number.isFinite);
}

/** For each decision, rows that reach it and lie at and beside its threshold. */
function probes({ features, trees }: TreeDefinition) {
  const random = new MersenneTwister(1);
  return trees.flatMap((nodes) => {
    const reaching = new Map([[0, features.map(() => random.below(5))]]);
    return nodes.flatMap((node, at) => {
      if (typeof node === "number") return [];
      const rows = floatsAround(node.threshold).map((value) => reaching.get(at)!.with(node.feature, value));
      const value = (row: number[]) => Math.fround(row[node.feature]);
      const sorted = rows.toSorted((a, b) => value(a) - value(b));
      reaching.set(node.low, sorted.findLast((row) => value(row) <= node.threshold) ?? sorted[0]);
      reaching.set(node.high, sorted.find((row) => value(row) > node.threshold) ?? sorted[0]);
      return rows;
    });
  });
}

const stump = (threshold: number) => [{ feature: 0, threshold, low: 1, high: 2 }, 0, 1];
const awkward: TreeDefinition = {
  name: "2nd try\\",
  features: ["up", "mean z", "mean-z", "mean_z", "bdt", "__FILE__", "", "x\\"],
  classes: ["1g", "Class", "EOF", "if", "up", "état", "上", "下", '"*/\n??/'],
  trees: [[{ feature: 7, threshold: 0.5, low: 1, high: 2 }, 3, 8]],
};

describe("generated trees", () => {
  const edges = [0, -0, 1e-50, -1e-50, 0.671000002, -0.1, 1e30, 1e39];
  const trees: TreeDefinition[] = [
    ...[1, 2, 3, 4, 5, 6].map((seed) =>
      fit(randomTable(seed), { trees: seed > 4 ? seed - 1 : 1, maxLeafNodes: 25 }),
    ),
    ...edges.map((threshold) => ({
      name: "",
      features: ["x"],
      classes: ["a", "b"],
      trees: [stump(threshold)],
    })),
  ].map((tree, index) => ({ ...tree, name: `t${index}` }));
  const rows = trees.map(probes);
  const expected = trees.map((tree, index) => rows[index].map((row) => new Tree(tree).predictIndex(row)));
  const workspace = new Workspace().linkPackage();
  for (const [name, tree] of [
    ...trees.map((tree) => [tree.name, tree] as const),
    ["awkward", awkward] as const,
  ]) {
    workspace.write(`${name}.hpp`, treeHeader(tree, "a\\"));
    workspace.write(`${name}.ts`, treeModule(tree, "a\nb"));
  }

  it("predict in TypeScript as they were trained", () => {
    const imports = trees.map(({ name }) => `import ${name} from "./${name}.js";`).join("\n");
    const calls = trees.map(
      ({ name }, index) => `${JSON.stringify(rows[index])}.map((row) => ${name}.predictIndex(row))`,
    );
    workspace.write("main.ts", `${imports}\nconsole.log(JSON.stringify([${calls.join()}]));`);
    expect(JSON.parse(runTypeScript(workspace, "main.ts"))).to.deep.equal(expected);
  });

  it("have their names as types", () => {
    workspace.write(
      "types.ts",
      `import awkward from "./awkward.js";
      import stump from "./t6.js";
      export const found: "a" | "b" = stump.predict([1]);
      export const feature: "mean z" = awkward.features[1];
      // @ts-expect-error: one value too many
      stump.predict([1, 2]);
      // @ts-expect-error: there is no such class
      export const never = stump.predict([1]) === "c";`,
    );
    typeCheck(workspace, "types.ts");
  });

  for (const compiler of compilers) {
    it(`predict the same under ${compiler}, at and beside every threshold`, function () {
      needs(this, compiler);
      const loops = trees.map(({ name, features }, index) => {
        const table = rows[index].map((row) => `{${row.map((value) => value.toExponential()).join()}}`);
        return `{ static const double rows[][${features.length}] = {${table.join()}};
          for (auto& row : rows) std::printf("%d", ${name}_description::bdt.predict(${features.map((_, at) => `row[${at}]`).join()}));
          std::puts(""); }`;
      });
      const source = `#include <cstdio>
        ${trees.map(({ name }) => `#include "${name}.hpp"`).join("\n")}
        #include "awkward.hpp"
        namespace odd = _2nd_try_description;
        static_assert(odd::Class::_1g == 0 && odd::Class_2 == 1 && odd::EOF_ == 2 && odd::Class::up == 4 && odd::etat == 5);
        static_assert(odd::Feature::up_2 == 0 && odd::mean_z_2 == 1 && odd::mean_z_3 == 2 && odd::mean_z == 3);
        static_assert(odd::bdt.predict(0, 0, 0, 0, 0, 0, 0, 0.5) == odd::if_ && odd::class_labels[6] == "上");
        int main() { ${loops.join("\n")} }`;
      const printed = runCpp(workspace, compiler, source, [
        "-std=c++17",
        ...(compiler === "g++" ? sanitizers : []),
      ]);
      expect(printed.trim().split("\n")).to.deep.equal(expected.map((classes) => classes.join("")));
    });
  }

  it("compile with classes that are named like each macro of the C library", function () {
    needs(this, "g++");
    const headers =
      "errno.h fenv.h float.h inttypes.h limits.h locale.h math.h signal.h stdio.h stdlib.h time.h wchar.h";
    const includes = headers.replace(/\S+ ?/g, (name) => `#include <${name.trim()}>\n`);
    const defined = succeeds(workspace.run("g++", ["-dM", "-E", "-xc++", "-"], { input: includes }));
    const classes = Array.from(defined.matchAll(/^#define ([a-z]\w*) /gim), ([, name]) => name);
    expect(classes).to.include.members(["EBUSY", "SIGINT", "si_pid"]);
    const tree = { name: "m", features: ["EAST"], classes, trees: [stump(0)] };
    workspace.write("m.hpp", treeHeader(tree, "m"));
    const source = `${includes}#include "m.hpp"
      static_assert(m_description::class_labels[m_description::EBUSY_] == "EBUSY" && m_description::EAST == 0);
      static_assert(EBUSY == ${/ EBUSY (\d+)/.exec(defined)![1]});
      int main() {}`;
    runCpp(workspace, "g++", source);
  });

  it("do not compile with the wrong number of features", function () {
    needs(this, "g++");
    rejectsCpp(
      workspace,
      "g++",
      '#include "t6.hpp"\nint x = t6_description::bdt.predict(1, 2);',
      "exactly one value",
    );
  });

  it("may come with doubles and without constexpr, as Huxon wrote them", function () {
    needs(this, "g++");
    const source = `#include <sensorloom/tree.hpp>
      static constexpr const std::string_view label = "old";
      static const entree::DTEnsemble<label, 5, 3, 2, double[1], int, double, true> bdt = {
          1, {0, 0}, {{1}, {3}, {1}}, {-2, 0, -2, -2, -2}, {-2.0, 0.671000002, -2.0, -2.0, -2.0}, {0, 0, 0, 1, 1},
          {-1, 1, -1, -1, -1}, {-1, 2, -1, -1, -1}, {-1, -1, 0, 0, -1}};
      int main() { return bdt.predict(0.67f) == 0 && bdt.predict(0.671) == 1 ? 0 : 1; }`;
    runCpp(workspace, "g++", source);
  });
});
