// Builds dist/. With --quick it leaves out the type declarations.
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { bundleCommands } from "./bundle.js";
import { compileLibrary, declareLibrary } from "./library.js";
import { precompileSchemas, precompileTemplates } from "./precompile.js";
import { bundleReports } from "./report.js";

rmSync("dist", { recursive: true, force: true });
await precompileSchemas();
precompileTemplates();
await bundleCommands();
await bundleReports();
await compileLibrary("generator", "runtime/typescript");
cpSync("runtime/cpp", "dist/include", { recursive: true });
if (!process.argv.includes("--quick")) {
  declareLibrary();
  writeFileSync("dist/.built", "");
}
