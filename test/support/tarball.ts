import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { root, succeeds, type Workspace } from "./workspace.js";

/** Packs the built package and installs it with npm, by default without its optional packages. Returns what npm said. */
export function installTarball(workspace: Workspace, options = ["--omit=optional"]) {
  // Without its scripts, packing cannot rebuild dist/ under the other tests.
  const tarball = succeeds(workspace.run("npm", ["pack", "--silent", "--ignore-scripts", root])).trim();
  workspace.write("package.json", '{ "type": "module" }');
  // With the clone's versions, everything that the package declares is in npm's cache already.
  copyFileSync(join(root, "package-lock.json"), workspace.path("package-lock.json"));
  const flags = ["--prefer-offline", "--no-audit", "--no-fund", ...options];
  const result = workspace.run("npm", ["install", ...flags, `./${tarball}`]);
  return succeeds(result) + result.stderr;
}
