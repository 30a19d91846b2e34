// Compiles an application into a program that replays it, or finds the one that was compiled before.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { announceRead } from "../../../runtime/typescript/log/file-reads.js";
import { inputError, InputError } from "../../input/diagnostics.js";
import { includeDir } from "../../installation.js";
import type { LoadOptions } from "../application.js";
import { compilerDiagnostics } from "./compiler-errors.js";
import { ProgramCache } from "./program-cache.js";

const words = (text = ""): string[] => text.split(/\s+/).filter(Boolean);

async function runCompiler(file: string, args: readonly string[]): Promise<Buffer> {
  const { CXX = "" } = process.env;
  // CXX is a path, which may have spaces in it, or a command such as "ccache g++".
  const [compiler = "c++", ...own] = existsSync(CXX) ? [CXX] : words(CXX);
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

/** The flags that keep this compiler from trapping where a function ends without a return. */
async function flagsForMissingReturn(file: string): Promise<string[]> {
  if ((await runCompiler(file, ["--version"])).includes("clang")) return ["-fno-strict-return"];
  const gccVersion = parseInt(String(await runCompiler(file, ["-dumpversion"])), 10);
  return gccVersion >= 13 ? ["-fno-unreachable-traps"] : [];
}

/** A function that can end without a return crashes once it is optimised, but has always worked without. */
async function compile(file: string, args: readonly string[], warn: LoadOptions["warn"]): Promise<void> {
  try {
    await runCompiler(file, [...args, "-Werror=return-type"]);
  } catch (error) {
    const problems = error instanceof InputError ? error.diagnostics : [];
    const lacking = problems.filter(({ message }) => message.includes("return-type]"));
    if (lacking.length === 0) throw error;
    await runCompiler(file, [...args, "-w", "-O0", ...(await flagsForMissingReturn(file))]);
    for (const { file, line, column, excerpt } of lacking)
      warn(
        { file, line, column, excerpt },
        "this function can end without a return, and its result is then undefined",
      );
  }
}

/** Announces the headers that the preprocessor's line markers name, but for the system's own. */
function announceHeaders(preprocessed: Buffer): void {
  for (const [, quoted] of preprocessed.toString("latin1").matchAll(/^# 1 "(.*)" 1$/gm)) {
    const bytes = quoted!.replace(/\\([0-7]{3}|.)/g, (_, escape: string) =>
      escape.length === 3 ? String.fromCharCode(parseInt(escape, 8)) : escape,
    );
    if (!bytes.startsWith("<")) announceRead(Buffer.from(bytes, "latin1").toString());
  }
}

export async function buildSimulation(file: string, { includePaths, warn }: LoadOptions): Promise<string> {
  if (process.platform === "win32")
    throw inputError(
      { file },
      "running a C++ application needs a POSIX system, such as Linux; on Windows, use WSL",
    );
  announceRead(file);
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
    announceHeaders(text);
    return createHash("sha256")
      .update(JSON.stringify([process.env["CXX"], args]))
      .update(version)
      .update(text)
      .digest("hex");
  };
  const cache = new ProgramCache();
  const key = await fingerprint();
  const kept = cache.find(key);
  if (kept !== undefined) return kept;
  await compile(file, [...args, "-o", cache.draft], warn);
  // If a file was saved meanwhile, this program must not be found under the old text.
  return cache.keep((await fingerprint()) === key ? key : "unmatched");
}
