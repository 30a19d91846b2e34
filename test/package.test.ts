import { expect } from "chai";
import { buildSync } from "esbuild";
import { cpSync, readdirSync } from "node:fs";
import { lightWorkspace } from "./support/specs.js";
import { installTarball } from "./support/tarball.js";
import { needs, runTypeScript, typeCheck } from "./support/toolchains.js";
import { refuses, succeeds } from "./support/workspace.js";

describe("the packed tarball, in another folder", () => {
  const workspace = lightWorkspace();
  let installation: string;

  before(function () {
    needs(this, "npm");
    installation = installTarball(workspace);
  });

  const sensorloom = (...args: string[]) => succeeds(workspace.run("node_modules/.bin/sensorloom", args));

  it("installs with no script to approve, and without the packages that only a clone needs", () => {
    expect(installation).not.to.include("script");
    expect(readdirSync(workspace.path("node_modules")))
      .to.include("ts-morph")
      .and.not.include("typescript");
  });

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
    // The declarations must hold by themselves, without Node's types.
    typeCheck(workspace, "--skipLibCheck", "false", "--skipDefaultLibCheck", "use.ts");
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

  it("says what to install when it was only unpacked", () => {
    const unpacked = lightWorkspace();
    cpSync(workspace.path("node_modules/sensorloom"), unpacked.path("tool"), { recursive: true });
    const result = unpacked.run("tool/dist/bin/sensorloom.cjs", ["generate", "light.yaml", "--ts", "ts"]);
    refuses(result, "needs the package ts-morph", "npm install");
  });
});
