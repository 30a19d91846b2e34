// Builds what `import "sensorloom"` loads: ES modules and their declarations.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

export function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => /(?<!\.d)\.ts$/.test(path));
}

/** Compiles the files under `base` to the same places under dist/. */
export async function compile(entryPoints: string[], base: string): Promise<void> {
  await build({ entryPoints, outbase: base, outdir: "dist", format: "esm", target: "es2022" });
}

/** Bundles the library, because Node takes longer to find and link a module than to run it. */
export async function bundleLibrary(): Promise<void> {
  const runtime = ["index", "node", "flow/node"].map((name) => `runtime/typescript/${name}.ts`);
  await build({
    entryPoints: [...runtime, "generator/index.ts"],
    outbase: ".",
    outdir: "dist",
    bundle: true,
    packages: "external",
    platform: "neutral",
    format: "esm",
    target: "es2022",
    // The entries share one copy of each class. A node takes the first caller outside this folder as its place.
    splitting: true,
    chunkNames: "runtime/typescript/[name]-[hash]",
  });
}

export function tsc(...args: string[]): void {
  const path = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [path, ...args], { stdio: "inherit" });
}
