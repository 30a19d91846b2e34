// Type-checks a TypeScript application. Loading the compiler takes longer than most replays, so results are kept.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, resolve } from "node:path";
import type { ts as Compiler } from "ts-morph";
import type { Remark } from "../input/diagnostics.js";
import { packageVersion } from "../installation.js";
import { cacheFolder, keepNewest } from "./cache.js";
import { libraryModules } from "./library.js";
import { shownPath, withExcerpt } from "./places.js";

interface Result {
  /** Every file that the compiler read, and a digest of them all. */
  readonly files: readonly string[];
  readonly digest: string;
  readonly problems: readonly Remark[];
  /** False if an import or its types were not found. The result can then change without a change to any of `files`. */
  readonly isComplete: boolean;
}

const resultsKept = 256;
const maxShown = 20;

const hash = (...texts: readonly string[]): string =>
  createHash("sha256").update(JSON.stringify(texts)).digest("hex");

const isUnresolved = (message: string): boolean =>
  /^(Cannot find|Could not find a declaration file for) module/.test(message);

/** The check has no declarations for Node, and what follows from that is not a mistake. */
function lacksDeclarations(code: number, message: string): boolean {
  const [, name] = /^Cannot find (?:name|namespace|module) '([^']+)'/.exec(message) ?? [];
  const nodeNames = ["NodeJS", "require", "module", "__dirname", "__filename"];
  if (name !== undefined) return name in globalThis || isBuiltin(name) || nodeNames.includes(name);
  const isImplicitAny = code >= 7000 && code < 7100 && !isUnresolved(message);
  return isImplicitAny || message.endsWith("type 'ImportMeta'.");
}

/** The result is undefined if the syntax is wrong, which loading the application will report. */
async function check(file: string): Promise<Result | undefined> {
  const { Project, ts } = await import("ts-morph");
  const project = new Project({
    compilerOptions: {
      strict: true,
      target: ts.ScriptTarget.ESNext,
      lib: ["lib.esnext.d.ts"],
      types: [],
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      allowImportingTsExtensions: true,
      experimentalDecorators: true,
      paths: Object.fromEntries(
        Object.entries(libraryModules).map(([name, path]) => [name, [path.replace(/js$/, "d.ts")]]),
      ),
    },
  });
  project.addSourceFileAtPath(file);
  const program = project.getProgram().compilerObject;
  const sources = program.getSourceFiles().filter(({ fileName }) => existsSync(fileName));
  const own = sources.filter(
    (source) => !source.isDeclarationFile && !source.fileName.includes("/node_modules/"),
  );
  if (own.some((source) => program.getSyntacticDiagnostics(source).length > 0)) return undefined;

  const problemsIn = (source: Compiler.SourceFile): Remark[] =>
    program.getSemanticDiagnostics(source).flatMap(({ code, messageText, start = 0 }) => {
      const message = ts.flattenDiagnosticMessageText(messageText, "\n").replace(/\s*\n\s*/g, " ");
      const { line, character } = source.getLineAndCharacterOfPosition(start);
      return lacksDeclarations(code, message)
        ? []
        : [{ file: source.fileName, line: line + 1, column: character + 1, message }];
    });
  const problems = own.flatMap(problemsIn);
  // Loading the application reports a module that is really missing.
  const others = problems.filter(({ message }) => !isUnresolved(message));
  return {
    files: sources.map(({ fileName }) => fileName),
    digest: hash(...sources.map(({ text }) => text)),
    problems: others,
    isComplete: others.length === problems.length,
  };
}

function keptResult(path: string): Result | undefined {
  try {
    const result = JSON.parse(readFileSync(path, "utf8")) as Result;
    // The compiler drops a byte-order mark too.
    const texts = result.files.map((file) => readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
    return hash(...texts) === result.digest && Array.isArray(result.problems) ? result : undefined;
  } catch {
    return undefined;
  }
}

/** The type errors in an application and in the files of its own that it imports, as `tsc --strict` finds them. */
export async function typeErrors(file: string): Promise<Remark[]> {
  if (!/\.m?ts$/i.test(file)) return [];
  const folder = cacheFolder("types");
  const path = join(folder, hash(packageVersion(), libraryModules.sensorloom, resolve(file)));
  const kept = keptResult(path);
  const result = kept ?? (await check(resolve(file)));
  if (!kept && result?.isComplete) {
    writeFileSync(path, JSON.stringify(result));
    keepNewest(folder, resultsKept);
  }
  const problems = result?.problems ?? [];
  const shown = problems.slice(0, maxShown).map((problem) => ({
    ...withExcerpt({ ...problem, file: shownPath(problem.file) }),
    message: `type error: ${problem.message}`,
  }));
  const more = problems.length - shown.length;
  return more > 0 ? [...shown, { file, message: `there are ${more} more type errors` }] : shown;
}
