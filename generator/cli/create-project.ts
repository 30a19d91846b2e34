// What `sensorloom init` and `huxc create` share.
import { InvalidArgumentError } from "commander";
import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { OutputFile } from "../emit/output-file.js";
import type { Library } from "../emit/starter/starter.js";
import { inputError } from "../input/diagnostics.js";
import { packageRoot } from "../installation.js";
import { libraryReference } from "./library-reference.js";
import { writeFiles } from "./write-files.js";

/** The last part of a path, which names files and a package. */
export function projectName(path: string): string {
  const name = basename(resolve(path));
  if (!/^[\p{L}\d][\p{L}\d._-]*$/u.test(name))
    throw new InvalidArgumentError(`"${name}" cannot name a project: use letters, digits, "_", "-" and ".".`);
  return name;
}

/** For commander, which makes the failure a usage error. */
export function projectPath(path: string): string {
  projectName(path);
  return path;
}

/** Writes a starter project, and returns the path of its first file. It never replaces a file. */
export function createProject(folder: string, filesFor: (library: Library) => OutputFile[]): string {
  const files = filesFor(libraryReference(folder, packageRoot));
  const taken = files.find(({ path }) => existsSync(path));
  if (taken)
    throw inputError({ file: taken.path }, "this file exists already; choose another name for the project");
  writeFiles(files);
  return files[0]!.path;
}

/** A path as a shell reads it back. */
export function shellWord(path: string): string {
  if (process.platform === "win32") return /^[\p{L}\d./\\:_-]+$/u.test(path) ? path : `"${path}"`;
  return /^[\p{L}\d./_-]+$/u.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
