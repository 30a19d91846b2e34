// `sensorloom/generator`: the spec commands as functions. They read files, and write none.
import { emitOutputs, type Outputs } from "./emit/outputs.js";
import type { OutputFile } from "./emit/output-file.js";
import { type Diagnostic, Diagnostics, InputError } from "./input/diagnostics.js";
import type { Resolved } from "./precompiled/resolved.js";
import { loadCatalog } from "./catalog/load-catalog.js";
import { toResolved } from "./catalog/resolved.js";

export { formatDiagnostic, InputError } from "./input/diagnostics.js";
export { includeDir } from "./installation.js";
export type { Diagnostic, OutputFile, Outputs, Resolved };

export interface SpecOptions {
  /** Folders to search for dependencies, like `-I`. */
  readonly includePaths?: readonly string[];
}

interface GenerateOptions extends SpecOptions, Outputs {
  /** Gives exactly Pigweed's names and tokens, like `--like-pigweed`. */
  readonly likePigweed?: boolean;
}

/** Returns every error and warning in the given spec files. */
export function check(specs: readonly string[], { includePaths }: SpecOptions = {}): readonly Diagnostic[] {
  const diagnostics = new Diagnostics();
  try {
    loadCatalog(specs, diagnostics, { includePaths });
    return diagnostics.all;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

/** Returns the data that external generators read. Throws an `InputError` for bad specs. */
export function resolve(
  specs: readonly string[],
  { includePaths }: SpecOptions = {},
): { resolved: Resolved; warnings: readonly Diagnostic[] } {
  const diagnostics = new Diagnostics();
  const resolved = toResolved(loadCatalog(specs, diagnostics, { includePaths }));
  return { resolved, warnings: diagnostics.all };
}

/** Returns the files that `options` asks for, and the files that they were made from. Rejects with an `InputError` for bad specs. */
export async function generate(
  specs: readonly string[],
  options: GenerateOptions,
): Promise<{ files: readonly OutputFile[]; inputs: readonly string[]; warnings: readonly Diagnostic[] }> {
  const diagnostics = new Diagnostics();
  const inputs = new Set<string>();
  const { includePaths, likePigweed } = options;
  const catalog = loadCatalog(specs, diagnostics, { includePaths, inputs, likePigweed });
  return { files: await emitOutputs(catalog, options), inputs: [...inputs], warnings: diagnostics.all };
}
