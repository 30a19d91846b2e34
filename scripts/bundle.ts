// Bundles the command into one CommonJS file: Node 20 starts that faster than ES modules, and can cache its bytecode.
import { build, type BuildOptions, type Plugin } from "esbuild";
import { chmodSync } from "node:fs";
import { basename } from "node:path";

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

/** commander loads child_process, which is slow, for a feature that we do not use. */
const leanCommander: Plugin = {
  name: "lean-commander",
  setup(plugin) {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]lib/.test(importer) ? { path, namespace: "empty" } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

const onlyGenerate: Plugin = {
  name: "only-generate",
  setup(plugin) {
    plugin.onLoad({ filter: /cli[\\/]commands[\\/][\w-]+\.ts$/ }, ({ path }) =>
      basename(path) === "generate.ts" ? undefined : { contents: "" },
    );
  },
};

async function bundle(name: string, ...plugins: Plugin[]): Promise<void> {
  await build({
    ...common,
    entryPoints: { [name]: "generator/cli/main.ts" },
    external: ["ts-morph", "jiti", "koffi"],
    // yaml's Node build reads process.env for every token, which doubles the time it takes.
    alias: { yaml: "./node_modules/yaml/browser/index.js" },
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    minifySyntax: true,
    banner: { js: moduleUrl },
    plugins: [leanCommander, ...plugins],
  });
}

export async function bundleCommands(): Promise<void> {
  await bundle("main");
  // Builds start `generate` thousands of times, so it has a smaller bundle of its own.
  await bundle("generate", onlyGenerate);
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
