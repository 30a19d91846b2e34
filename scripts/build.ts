// Builds dist/. With --quick it leaves out the type declarations.
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { generateBuiltInParts } from "./built-in-parts.js";
import { bundleCommands } from "./bundle.js";
import { publishSchemas } from "./editor-schemas.js";
import { bundleLibrary, compile, sourcesIn, tsc } from "./library.js";
import { precompileSchemas, precompileTemplates } from "./precompile.js";
import { bundleReports } from "./report.js";

rmSync("dist", { recursive: true, force: true });
await precompileSchemas();
publishSchemas();
precompileTemplates();
await bundleCommands();
await bundleReports();
await bundleLibrary();
for (const headers of ["runtime/c", "runtime/cpp"]) cpSync(headers, "dist/include", { recursive: true });
generateBuiltInParts();
const parts = sourcesIn("dist/sensors");
await compile(parts, "dist");

const quick = process.argv.includes("--quick");
if (!quick) {
  tsc("-p", "tsconfig.build.json");
  tsc(
    "--ignoreConfig",
    "--noCheck",
    "--declaration",
    "--emitDeclarationOnly",
    "--module",
    "nodenext",
    ...parts,
  );
}
for (const source of parts) rmSync(source);
if (!quick) writeFileSync("dist/.built", "");
