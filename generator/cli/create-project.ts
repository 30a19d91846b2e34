// What `sensorloom init` and `huxc create` share.
import { InvalidArgumentError } from "commander";
import { existsSync } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { type Language, starterFiles } from "../emit/starter/starter.js";
import { inputError } from "../input/diagnostics.js";
import { packageRoot } from "../installation.js";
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

/** Writes a starter project, and returns the path of its application. It never replaces a file. */
export function createProject(folder: string, name: string, language: Language): string {
  const files = starterFiles(folder, name, language, relative(folder, packageRoot).replaceAll(sep, "/"));
  const taken = files.find(({ path }) => existsSync(path));
  if (taken)
    throw inputError({ file: taken.path }, "this file exists already; choose another name for the project");
  writeFiles(files);
  return files[0]!.path;
}

/** A path as a shell reads it back. */
export function shellWord(path: string): string {
  return /^[\p{L}\d./_-]+$/u.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
