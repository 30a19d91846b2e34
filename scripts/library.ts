// Builds what `import "sensorloom"` loads: one ES module for each source file, and their declarations.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

export async function compileLibrary(...folders: string[]): Promise<void> {
  const entryPoints = folders
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
    )
    .filter((path) => /(?<!\.d)\.ts$/.test(path) && !/^generator.(cli|report)/.test(path));
  await build({ entryPoints, outbase: ".", outdir: "dist", format: "esm", target: "es2022" });
}

export function declareLibrary(): void {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
}
