// npm runs this in a clone, and also in an installed copy that a project links to, which has nothing to build.
import { existsSync } from "node:fs";

if (existsSync("scripts/build.ts")) {
  const { tsImport } = await import("tsx/esm/api");
  await tsImport("./build.ts", import.meta.url);
}
