import { expect } from "chai";
import fc from "fast-check";
import { replay } from "sensorloom";
import { compileCpp, compilers, needs, sanitizers } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";
import {
  cppOf,
  graphs,
  type Logs,
  logs,
  naiveRun,
  type RandomGraph,
  ticksOf,
  typeScriptOf,
} from "./random-graphs.js";

async function typeScriptRun(graph: RandomGraph, all: Logs) {
  const changes: string[] = [];
  const outputs = await replay(typeScriptOf(graph, all), {
    onReconfigure: ({ sensor, timeUs, changes: { accFs } }) =>
      changes.push(`${sensor} ${timeUs / 1000} ${accFs}`),
  }).toArray();
  return { outputs: outputs.map((output) => output.json()), changes };
}

describe("the tick rules, on random graphs", () => {
  it("hold in TypeScript", async () => {
    let lively = 0;
    const property = fc.asyncProperty(graphs, logs, async (graph, all) => {
      const expected = naiveRun(graph, all);
      expect(await typeScriptRun(graph, all)).to.deep.equal(expected);
      if (expected.outputs.length > 0 && expected.changes.length > 0) lively++;
    });
    await fc.assert(property, { seed: 5, numRuns: 600 });
    expect(lively).to.be.above(400);
  });

  compilers.forEach((compiler, seed) => {
    it(`hold in C++ under ${compiler}'s sanitizers, and in TypeScript on the same cases`, async function () {
      needs(this, compiler);
      const sampled = fc.sample(graphs, { seed, numRuns: 12, unbiased: true });
      const kinds = new Set(sampled.flatMap(({ nodes }) => nodes.map(({ kind }) => kind)));
      expect(kinds.size, "the kinds of node in the sample").to.equal(15);
      const cases = sampled.flatMap((graph, index) =>
        fc.sample(logs, { seed: index, numRuns: 12, unbiased: true }).map((all) => ({ graph, index, all })),
      );
      const input = cases.flatMap(({ graph, index, all }) => {
        const ticks = ticksOf(graph, all);
        return [[index, ticks.length], ...ticks];
      });
      const workspace = new Workspace();
      const program = compileCpp(workspace, compiler, cppOf(sampled), ["-std=c++20", ...sanitizers]);
      const runs = succeeds(workspace.run(program, [], { input: input.flat().join(" ") })).split("end\n");

      for (const [at, { graph, all }] of cases.entries()) {
        const lines = runs[at].split("\n");
        const got = {
          outputs: lines.filter((line) => line[0] === "{"),
          changes: lines.filter((line) => line[0] === "s"),
        };
        expect(got, JSON.stringify(graph)).to.deep.equal(naiveRun(graph, all));
        expect(await typeScriptRun(graph, all)).to.deep.equal(got);
      }
    });
  });
});
