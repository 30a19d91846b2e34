// Compiles an application into an executable that replays it, or finds the one that was compiled before.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { announceRead } from "../../../runtime/typescript/log/file-reads.js";
import { inputError, InputError } from "../../input/diagnostics.js";
import { includeDir } from "../../installation.js";
import type { LoadOptions } from "../application.js";
import { compilerDiagnostics, compilerWarnings } from "./compiler-errors.js";
import { ExecutableCache } from "./executable-cache.js";

// Huxon's applications compare their loop counters with size(), and that does no harm.
const warningFlags = ["-Wall", "-Wno-sign-compare"];
/** These stop an index past a std::array in libstdc++ or libc++, or past a C array. They need no library. */
const indexChecks = [
  "-D_GLIBCXX_ASSERTIONS",
  "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST",
  "-fsanitize=bounds",
  "-fsanitize-undefined-trap-on-error",
];

const words = (text = ""): string[] => text.split(/\s+/).filter(Boolean);

async function runCompiler(
  file: string,
  args: readonly string[],
): Promise<{ stdout: Buffer; stderr: Buffer }> {
  const { CXX = "" } = process.env;
  // CXX is a path, which may have spaces in it, or a command such as "ccache g++".
  const [compiler = "c++", ...own] = existsSync(CXX) ? [CXX] : words(CXX);
  try {
    const env = { ...process.env, LC_ALL: "C" };
    return await promisify(execFile)(compiler, [...own, ...args], {
      env,
      encoding: "buffer",
      maxBuffer: 2 ** 29,
    });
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
  if ((await runCompiler(file, ["--version"])).stdout.includes("clang")) return ["-fno-strict-return"];
  const gccVersion = parseInt(String((await runCompiler(file, ["-dumpversion"])).stdout), 10);
  return gccVersion >= 13 ? ["-fno-unreachable-traps"] : [];
}

/**
 * Returns the compiler's warnings. A function that can end without a return crashes once it is optimised, but has
 * always worked without, so such an application is compiled again.
 */
async function compile(file: string, args: readonly string[]): Promise<string> {
  try {
    return String((await runCompiler(file, [...args, "-Werror=return-type"])).stderr);
  } catch (error) {
    const problems = error instanceof InputError ? error.diagnostics : [];
    if (!problems.some(({ message }) => message.includes("return-type]"))) throw error;
    return String((await runCompiler(file, [...args, "-O0", ...(await flagsForMissingReturn(file))])).stderr);
  }
}

/** The headers that the preprocessor's line markers name, but for the system's own. */
function headersIn(preprocessed: Buffer): string[] {
  return Array.from(preprocessed.toString("latin1").matchAll(/^# 1 "([^<].*)" 1$/gm), ([, quoted]) => {
    const bytes = quoted!.replace(/\\([0-7]{3}|.)/g, (_, escape: string) =>
      escape.length === 3 ? String.fromCharCode(parseInt(escape, 8)) : escape,
    );
    return Buffer.from(bytes, "latin1").toString();
  });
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
    ...warningFlags,
    ...indexChecks,
    ...words(process.env["CXXFLAGS"]),
    ...[...includePaths, includeDir].map((path) => `-I${resolve(path)}`),
    `-DSENSORLOOM_APPLICATION_FILE="${resolve(file)}"`,
    join(includeDir, "huxon/simulation/main.cc"),
  ];
  // This file includes nothing of the application's, so its own text is fingerprint enough.
  const host = join(includeDir, "sensorloom/flow/simulation/host.cc");
  // The preprocessed text covers every header, and also one that newly hides another.
  const fingerprint = async (): Promise<string> => {
    const [version, text] = await Promise.all([
      runCompiler(file, ["--version"]),
      runCompiler(file, [...args, "-w", "-E"]),
    ]);
    const hash = createHash("sha256").update(JSON.stringify([process.env["CXX"], args]));
    for (const header of headersIn(text.stdout)) {
      announceRead(header);
      // A warning's line and column depend on layout that the preprocessor drops.
      if (!header.startsWith(includeDir) && existsSync(header)) hash.update(readFileSync(header));
    }
    return hash.update(readFileSync(host)).update(version.stdout).update(text.stdout).digest("hex");
  };
  const cache = new ExecutableCache();
  const key = await fingerprint();
  let build = cache.find(key);
  if (!build) {
    const warnings = await compile(file, [...args, host, "-o", cache.draft]);
    // If a file was saved meanwhile, this executable must not be found under the old text.
    build = cache.keep((await fingerprint()) === key ? key : "unmatched", warnings);
  }
  for (const warning of compilerWarnings(build.warnings)) warn(warning, warning.message);
  return build.executable;
}
