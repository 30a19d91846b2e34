// Builds what `import "sensorloom"` loads: one ES module for each source file, and their declarations.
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

export function tsc(...args: string[]): void {
  const path = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [path, ...args], { stdio: "inherit" });
}
