import { expect } from "chai";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { installTarball } from "../support/tarball.js";
import { refuses, root, succeeds, Workspace } from "../support/workspace.js";
import { preferring } from "./tools.js";

function contentsOf(folder: string) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]));
}

// The Nodes share one tarball and one cache, so each meets the bytecode of those before it.
describe("one tarball", () => {
  const workspace = new Workspace();
  const { scripts } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const mainJob = scripts.start
    .replace("node dist/bin/sensorloom.cjs", "sensorloom")
    .replace(" definitions/", " node_modules/sensorloom/definitions/");

  const shell = (script: string, env = {}) =>
    workspace.run("bash", ["-e", "-c", `PATH=$PWD/node_modules/.bin:$PATH\n${script}`], { env });

  function generated(env = {}) {
    succeeds(shell(`rm -rf out; ${mainJob}`, env));
    return contentsOf(workspace.path("out"));
  }

  let expected: Record<string, string>;
  let simulated: string;
  before(() => {
    installTarball(workspace);
    expected = generated();
    expect(expected).to.include.keys("constants.h", "ts/index.ts", "docs/index.md");
    simulated = succeeds(shell("sensorloom init demo; sensorloom simulate demo/app.ts"));
  });

  for (const node of ["node-20", "node-22", "node-newest"]) {
    const env = preferring(node);

    it(`generates what npm start does on ${node}, with and without bytecode`, () => {
      expect(generated(env)).to.deep.equal(expected);
      expect(generated(env)).to.deep.equal(expected);
      rmSync(join(root, "out"), { recursive: true, force: true });
      succeeds(workspace.run("npm", ["--prefix", root, "start"], { env }));
      expect(contentsOf(join(root, "out"))).to.deep.equal(expected);
    });

    it(`simulates, and protects inputs and standard output, on ${node}`, () => {
      expect(succeeds(shell("sensorloom simulate demo/app.ts", env))).to.equal(simulated);
      refuses(shell("sensorloom simulate demo/app.ts --report demo/synthetic.csv", env), "it is an input");
      refuses(
        shell("ulimit -f 1; sensorloom resolve demo/my-sensor.yaml > cut.yaml", env),
        "standard output",
      );
    });
  }

  it("gives TypeScript that the newest Node runs by itself", () => {
    workspace.write("use.ts", 'import { MySensor } from "./gen/index.ts";\nconsole.log(MySensor.name);\n');
    const script = "sensorloom generate demo/my-sensor.yaml --ts gen --import-extension ts; node use.ts";
    expect(succeeds(shell(script, preferring("node-newest")))).to.equal("MySensor\n");
  });
});
