import { StructureKind } from "ts-morph";
import { type Catalog, isPart } from "../../catalog/catalog.js";
import { banner } from "../banner.js";
import type { OutputFile } from "../output-file.js";
import { constantsModule } from "./constants.js";
import { printModule } from "./module.js";
import { partModule } from "./part.js";

/** `constants.ts`, a module for each part under `parts/`, and an `index.ts` that exports them all. */
export function typescriptModules(catalog: Catalog, importExtension = "js"): OutputFile[] {
  const modules = [
    { path: "constants.ts", text: constantsModule(catalog) },
    ...catalog.sensors
      .filter(isPart)
      .map((part) => ({ path: `parts/${part.codeName}.ts`, text: partModule(part, part.codeName) })),
  ];
  const exports = modules.map(({ path }) => ({
    kind: StructureKind.ExportDeclaration as const,
    moduleSpecifier: `./${path.replace(/ts$/, importExtension)}`,
  }));
  return [...modules, { path: "index.ts", text: printModule(banner(catalog.sensors), exports) }];
}
