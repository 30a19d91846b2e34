// Compiles an application into a program that replays it, or finds the one that was compiled before.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { inputError, InputError } from "../../input/diagnostics.js";
import { includeDir } from "../../installation.js";
import { cacheFolder } from "../cache.js";
import type { LoadOptions } from "../application.js";
import { compilerDiagnostics } from "./compiler-errors.js";

const programsKept = 64;

const words = (text = ""): string[] => text.split(/\s+/).filter(Boolean);

async function runCompiler(file: string, args: readonly string[]): Promise<Buffer> {
  const [compiler = "c++", ...own] = words(process.env["CXX"]);
  try {
    const env = { ...process.env, LC_ALL: "C" };
    return (
      await promisify(execFile)(compiler, [...own, ...args], { env, encoding: "buffer", maxBuffer: 2 ** 29 })
    ).stdout;
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: Buffer };
    if (code === "ENOENT" || code === "EACCES")
      throw inputError(
        { file },
        `cannot run the compiler "${compiler}"; install g++ or clang++, or set CXX to one`,
      );
    throw new InputError(compilerDiagnostics(String(stderr ?? error), file));
  }
}

/** A function that can end without a return crashes once it is optimised, but has always worked without. */
async function compile(file: string, args: readonly string[], warn: LoadOptions["warn"]): Promise<void> {
  try {
    await runCompiler(file, [...args, "-Werror=return-type"]);
  } catch (error) {
    const problems = error instanceof InputError ? error.diagnostics : [];
    const lacking = problems.filter(({ message }) => message.includes("return-type]"));
    if (lacking.length === 0) throw error;
    const isClang = (await runCompiler(file, ["--version"])).includes("clang");
    await runCompiler(file, [...args, "-w", "-O0", ...(isClang ? ["-fno-strict-return"] : [])]);
    for (const { file, line, column, excerpt } of lacking)
      warn(
        { file, line, column, excerpt },
        "this function can end without a return, and its result is then undefined",
      );
  }
}

function prune(folder: string): void {
  const programs = readdirSync(folder)
    .map((name) => join(folder, name))
    .map((path) => ({ path, used: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  for (const { path } of programs.sort((a, b) => b.used - a.used).slice(programsKept))
    rmSync(path, { force: true });
}

export async function buildSimulation(file: string, { includePaths, warn }: LoadOptions): Promise<string> {
  if (/["\n]/.test(resolve(file)))
    throw inputError({ file }, "C++ cannot include a path with a quote or a line break in it");
  const args = [
    // Without contraction, arithmetic gives the same bits on every processor.
    ...["-std=c++20", "-O1", "-Wno-narrowing", "-ffp-contract=off", "-fdiagnostics-color=never"],
    ...words(process.env["CXXFLAGS"]),
    ...[...includePaths, includeDir].map((path) => `-I${resolve(path)}`),
    `-DSENSORLOOM_APPLICATION_FILE="${resolve(file)}"`,
    ...["huxon/simulation/main.cc", "sensorloom/flow/simulation/host.cc"].map((name) =>
      join(includeDir, name),
    ),
  ];
  // The preprocessed text covers every header, and also one that newly hides another.
  const fingerprint = async (): Promise<string> => {
    const [version, text] = await Promise.all([
      runCompiler(file, ["--version"]),
      runCompiler(file, [...args, "-w", "-E"]),
    ]);
    return createHash("sha256")
      .update(JSON.stringify([process.env["CXX"], args]))
      .update(version)
      .update(text)
      .digest("hex");
  };
  const folder = cacheFolder("cpp");
  const key = await fingerprint();
  const program = join(folder, key);
  if (existsSync(program)) {
    utimesSync(program, new Date(), new Date());
    return program;
  }
  const draft = `${program}.${process.pid}.tmp`;
  await compile(file, [...args, "-o", draft], warn);
  prune(folder);
  // If a file was saved meanwhile, this program must not be found under the old text.
  if ((await fingerprint()) !== key) return draft;
  renameSync(draft, program);
  return program;
}
