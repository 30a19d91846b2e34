// Bundles the command into one CommonJS file: Node 20 starts that faster than ES modules, and can cache its bytecode.
import { build, type BuildOptions } from "esbuild";
import { chmodSync } from "node:fs";

const common: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  format: "cjs",
  logLevel: "warning",
  outdir: "dist/bin",
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": "__moduleUrl" },
};
const moduleUrl = `"use strict"; const __moduleUrl = require("node:url").pathToFileURL(__filename).href;`;

export async function bundleCommands(): Promise<void> {
  await build({
    ...common,
    entryPoints: ["generator/cli/main.ts"],
    external: ["ts-morph", "jiti", "i2c-bus", "spi-device"],
    // yaml's Node build reads process.env for every token, which doubles the time it takes.
    alias: { yaml: "./node_modules/yaml/browser/index.js" },
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    minifySyntax: true,
    banner: { js: moduleUrl },
  });
  for (const name of ["sensorloom", "huxc"]) {
    await build({
      ...common,
      entryPoints: { [name]: "generator/cli/launcher.ts" },
      define: { PROGRAM: JSON.stringify(name) },
      banner: { js: "#!/usr/bin/env node" },
    });
    chmodSync(`dist/bin/${name}.cjs`, 0o755);
  }
}
