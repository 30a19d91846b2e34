import { expect } from "chai";
import { chmodSync, readdirSync, readFileSync, statSync, truncateSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { needs, skipWithout } from "../../support/toolchains.js";
import { refuses, root, succeeds, Workspace } from "../../support/workspace.js";

const command = join(root, "dist/bin/sensorloom.cjs");

describe("the command's bytecode", () => {
  it("is not part of the package", () => {
    expect(readdirSync(join(root, "dist/bin")).filter((name) => !name.endsWith(".cjs"))).to.deep.equal([]);
  });

  it("is named for this Node, is used again, and is made again when damaged", function () {
    // Later Nodes have a cache of their own, which makes the same promises.
    if ("enableCompileCache" in Module) this.skip();
    const workspace = new Workspace();
    const env = { SENSORLOOM_CACHE: workspace.dir };
    const run = () => succeeds(workspace.run(process.execPath, [command, "include-dir"], { env }));
    const printed = run();
    const [name] = readdirSync(workspace.path("bytecode"));
    expect(name).to.include(`${process.version}-${process.platform}-${process.arch}`);
    const file = workspace.path(`bytecode/${name}`);
    const saved = statSync(file).ino;
    run();
    expect(statSync(file).ino).to.equal(saved);
    workspace.write(`bytecode/${name}`, readFileSync(file).fill(0xff, 1000, 90_000));
    expect(run()).to.equal(printed);
    expect(statSync(file).ino).not.to.equal(saved);
  });
});

describe("the cache of compiled applications", () => {
  // It stands in for a compiler. Its programs show that they ran by their exit status.
  const compiler = `#!/bin/sh
while [ $# -gt 0 ]; do
  if [ "$1" = -o ]; then printf '#!/bin/sh\\nexit 7\\n' > "$2"; chmod +x "$2"; echo compiled >> log; fi
  shift
done
`;
  const ran = "exited with status 7";

  function project() {
    const workspace = new Workspace({ "app.hpp": "", "cache/.keep": "" });
    const env = { CXX: workspace.write("my tools/c++", compiler), SENSORLOOM_CACHE: workspace.path("cache") };
    chmodSync(env.CXX, 0o755);
    return { workspace, env, simulate: [command, "simulate", "app.hpp"] };
  }

  it("builds a damaged program again", () => {
    const { workspace, env, simulate } = project();
    const compilations = () => {
      refuses(workspace.run(process.execPath, simulate, { env }), ran);
      return workspace.read("log").match(/compiled/g)!.length;
    };
    expect([compilations(), compilations()]).to.deep.equal([1, 1]);
    const [program] = readdirSync(workspace.path("cache/cpp"));
    truncateSync(workspace.path(`cache/cpp/${program}`), 10);
    expect(compilations()).to.equal(2);
  });

  it("is passed over where it cannot run programs", function () {
    needs(this, "unshare", "mount");
    const { workspace, env, simulate } = project();
    const onNoexecMount = (...words: string[]) =>
      workspace.run(
        "unshare",
        ["-rm", "sh", "-c", 'mount -t tmpfs -o noexec none cache && "$@"', "-", ...words],
        { env },
      );
    if (onNoexecMount("true").status !== 0) skipWithout(this, "support for private mounts");
    refuses(onNoexecMount(process.execPath, ...simulate), ran);
    const nowhere = onNoexecMount("env", `TMPDIR=${env.SENSORLOOM_CACHE}`, process.execPath, ...simulate);
    refuses(nowhere, env.SENSORLOOM_CACHE, "set SENSORLOOM_CACHE");
  });
});
