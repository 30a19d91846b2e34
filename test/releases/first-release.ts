import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root, Workspace } from "../support/workspace.js";

export const firstRelease = join(root, "test/releases/0.1.0");

/** The first release's files, laid out as in its clone, around today's package. */
export function upgradedClone() {
  const workspace = new Workspace();
  cpSync(firstRelease, workspace.dir, { recursive: true });
  const copied = ["package.json", "BUILD.bazel", "MODULE.bazel", "WORKSPACE.bazel"];
  // The build rules find the package from their own real path, so these cannot be links.
  for (const name of [...copied, "build-rules", "definitions", "dist", "schemas"])
    cpSync(join(root, name), workspace.path(name), { recursive: true });
  symlinkSync(join(root, "node_modules"), workspace.path("node_modules"));
  return workspace;
}
