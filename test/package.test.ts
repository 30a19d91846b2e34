import { expect } from "chai";
import { buildSync } from "esbuild";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { lightWorkspace } from "./support/specs.js";
import { needs, runTypeScript, typeCheck } from "./support/toolchains.js";
import { copyPackage, root, succeeds } from "./support/workspace.js";

describe("the packed tarball, in another folder", () => {
  const workspace = lightWorkspace({ "package.json": '{ "type": "module" }' });
  const manifest = JSON.parse(readFileSync(`${root}package.json`, "utf8"));

  before(function () {
    needs(this, "npm", "tar");
    // npm runs `prepare` whatever it is told, and that would rebuild dist/ under the other tests.
    copyPackage(workspace.path("source"));
    workspace.write("source/package.json", JSON.stringify({ ...manifest, scripts: {} }));
    const tarball = succeeds(workspace.run("npm", ["pack", "--silent", "./source"])).trim();
    mkdirSync(workspace.path("node_modules/sensorloom"), { recursive: true });
    succeeds(workspace.run("tar", ["xzf", tarball, "--strip-components=1", "-C", "node_modules/sensorloom"]));
    // Its declared dependencies and no others, with no network; the optional ones stay away.
    for (const name of Object.keys(manifest.dependencies)) {
      mkdirSync(dirname(workspace.path(`node_modules/${name}`)), { recursive: true });
      symlinkSync(`${root}node_modules/${name}`, workspace.path(`node_modules/${name}`));
    }
  });

  const sensorloom = (...args: string[]) =>
    succeeds(workspace.run(`node_modules/sensorloom/${manifest.bin.sensorloom}`, args));

  it("generates a header and a module that compile", function () {
    needs(this, "g++");
    sensorloom("generate", "light.yaml", "--header", "light.h", "--ts", "ts");
    succeeds(
      workspace.run("g++", [
        "-std=c++17",
        "-fsyntax-only",
        `-I${sensorloom("include-dir").trim()}`,
        "-xc++",
        "light.h",
      ]),
    );
    workspace.write(
      "use.ts",
      `import { generate } from "sensorloom/generator";
      import { openI2c } from "sensorloom/node";
      import { BME280 } from "sensorloom/sensors";
      import { units } from "./ts/index.js";
      const { files, inputs } = await generate(["light.yaml"], { header: "light.h", ts: "ts" });
      console.log(JSON.stringify([files, inputs, units.kLux.symbol, BME280.name, await openI2c(1).catch((error) => error.code)]));`,
    );
    typeCheck(workspace, "use.ts");
    const [files, ...rest] = JSON.parse(runTypeScript(workspace, "use.ts"));
    expect(rest).to.deep.equal([["light.yaml", "light-definitions.yaml"], "lx", "BME280", "bus-error"]);
    expect(files).to.have.length(3);
    for (const { path, text } of files) expect(text).to.equal(workspace.read(path));
  });

  it("bundles for a browser, without the parts that are not used", () => {
    const { outputFiles } = buildSync({
      stdin: {
        contents: `export * from "sensorloom"; export { TMP105 } from "sensorloom/sensors";`,
        resolveDir: workspace.dir,
      },
      bundle: true,
      platform: "browser",
      format: "esm",
      minify: true,
      write: false,
    });
    expect(outputFiles[0]!.text).to.include("TMP105").and.not.include("BME280");
  });
});
