// Installs and builds when needed, so `npm start`, `npm test` and `npm pack` work in a fresh clone.
// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((name) => modified(join(folder, name))));

function npm(...args) {
  const { status } = spawnSync("npm", args, { stdio: "inherit", shell: process.platform === "win32" });
  if (status !== 0) process.exit(status ?? 1);
}

const sources = ["definitions", "generator", "runtime", "schemas", "scripts"];
if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  npm("ci", "--include=dev"); // Its `postprepare` step builds. Installers warn of a package that has `prepare` itself.
} else if (modified("dist/.built") < Math.max(...sources.map(newestIn))) {
  npm("run", "build");
}
