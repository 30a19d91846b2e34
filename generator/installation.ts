import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// This module runs from the sources, from dist/generator and from the bundle, each at another depth.
function findRoot(folder: string): string {
  if (existsSync(join(folder, "package.json"))) return folder;
  if (dirname(folder) === folder) throw new Error("Sensorloom's package.json is missing; install it again");
  return findRoot(dirname(folder));
}

export const packageRoot: string = findRoot(dirname(fileURLToPath(import.meta.url)));
export const definitionsDir: string = join(packageRoot, "definitions");

/** The one folder that a C++ compiler needs: the runtime and the built-in parts. */
export const includeDir: string = join(packageRoot, "dist", "include");

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")) as { version: string }).version;
}

/** The built-in specs. Each file has its part's name, in lower case. */
export function builtInSpecs(): string[] {
  const folder = join(definitionsDir, "sensors");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".yaml"))
    .map((path) => join(folder, path));
}

/** The headers of the C runtime and its adapters, by the paths with which they are included. */
export function cRuntimeHeaders(): { readonly path: string; readonly text: string }[] {
  return ["sensorloom", "sensorloom/platform"].flatMap((folder) =>
    readdirSync(join(includeDir, folder))
      .filter((name) => name.endsWith(".h"))
      .map((name) => ({
        path: `${folder}/${name}`,
        text: readFileSync(join(includeDir, folder, name), "utf8"),
      })),
  );
}
