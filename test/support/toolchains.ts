import { expect } from "chai";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { root, succeeds, type Workspace } from "./workspace.js";

export const compilers = ["g++", "clang++"];
export const includeDir = join(root, "dist/include");
export const tsxLoader = join(root, "node_modules/tsx/dist/loader.mjs");
export const strictFlags = ["-Wall", "-Wextra", "-Werror", `-I${includeDir}`, "-I."];
export const sanitizers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

export function findTool(name: string) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** Skips a test, saying what is missing. In CI nothing may be missing. */
export function skipWithout(context: Mocha.Context, missing: string): never {
  if (process.env.CI) throw new Error(`${missing} is not installed`);
  console.warn(`\nskipped, as ${missing} is not installed: ${context.test?.fullTitle()}`);
  context.skip();
}

export function needs(context: Mocha.Context, ...tools: string[]) {
  const missing = tools.find((tool) => !findTool(tool));
  if (missing) skipWithout(context, missing);
}

/** A Python that has `module`. Debian's own comes first, as it is the one that sees Debian's packages. */
export function pythonWith(context: Mocha.Context, module: string) {
  const hasIt = (python: string) => spawnSync(python, ["-c", `import ${module}`]).status === 0;
  return ["/usr/bin/python3", "python3"].find(hasIt) ?? skipWithout(context, `python3-${module}`);
}

/** Compiles one C++ source with warnings as errors, and returns the program's path. */
export function compileCpp(workspace: Workspace, compiler: string, source: string, flags = ["-std=c++17"]) {
  workspace.write("main.cc", source);
  succeeds(workspace.run(compiler, [...strictFlags, ...flags, "main.cc", "-o", "main"]));
  return workspace.path("main");
}

export function runCpp(workspace: Workspace, compiler: string, source: string, flags?: string[]) {
  return succeeds(workspace.run(compileCpp(workspace, compiler, source, flags)));
}

/** Checks that a source does not compile, and that the compiler gives `reason`. */
export function rejectsCpp(
  workspace: Workspace,
  compiler: string,
  source: string,
  reason: string | RegExp,
  flags = ["-std=c++17"],
) {
  workspace.write("misuse.cc", source);
  const { status, stderr } = workspace.run(compiler, [
    ...strictFlags,
    ...flags,
    "-fsyntax-only",
    "misuse.cc",
  ]);
  expect(status, "it compiled").to.equal(1);
  if (typeof reason === "string") expect(stderr).to.include(reason);
  else expect(stderr).to.match(reason);
}

/** Runs `tsc --strict`. Mark misuse in the files with a ts-expect-error comment. */
export function typeCheck(workspace: Workspace, ...files: string[]) {
  const options = "--strict --noEmit --skipLibCheck --target es2022 --module nodenext --noUnusedLocals".split(
    " ",
  );
  succeeds(
    workspace.run(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), ...options, ...files]),
  );
}

export function runTypeScript(workspace: Workspace, file: string) {
  return succeeds(workspace.run(process.execPath, ["--import", tsxLoader, file]));
}
