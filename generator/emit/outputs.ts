import { join } from "node:path";
import { type Catalog, isPart } from "../catalog/catalog.js";
import { cHeaders } from "./c/part.js";
import { constantsHeader, namespaceFor } from "./cpp/constants.js";
import { huxonHeaders } from "./cpp/huxon-headers.js";
import { partHeader, partHeaderPath } from "./cpp/part.js";
import { referencePages } from "./markdown.js";
import type { OutputFile } from "./output-file.js";
import { tokenDatabase } from "./tokens.js";

/** Where each output goes. One that has no path is not made. */
export interface Outputs {
  /** A file for the C++ constants. */
  readonly header?: string;
  /** Their namespace. Default: `pw.sensor`. */
  readonly package?: string;
  /** A folder for the parts' C++ headers. */
  readonly cpp?: string;
  /** A folder for the parts' C headers. */
  readonly c?: string;
  /** A folder for the TypeScript constants and parts. */
  readonly ts?: string;
  /** How its `index.ts` names the other modules. Node's own type stripping needs `ts`. Default: `js`. */
  readonly importExtension?: "js" | "ts";
  /** A file for Pigweed's CSV token database. */
  readonly tokens?: string;
  /** A folder for the Markdown reference. */
  readonly docs?: string;
}

const under = (folder: string, files: readonly OutputFile[]): OutputFile[] =>
  files.map(({ path, text }) => ({ path: join(folder, path), text }));

/** Every file that `outputs` asks for. */
export async function emitOutputs(catalog: Catalog, outputs: Outputs): Promise<OutputFile[]> {
  const { header, c, cpp, ts, tokens, docs, package: packageName = "pw.sensor" } = outputs;
  const namespace = namespaceFor(packageName);
  if (namespace === undefined)
    throw new RangeError(`the package "${packageName}" is not a valid name for a C++ namespace`);
  const groups: OutputFile[][] = [];
  if (header !== undefined) groups.push([{ path: header, text: constantsHeader(catalog, namespace) }]);
  if (c !== undefined) groups.push(under(c, cHeaders(catalog.sensors.filter(isPart))));
  if (cpp !== undefined) {
    const parts = catalog.sensors.filter(isPart);
    const headers = parts.map((part) => ({ path: partHeaderPath(part), text: partHeader(part) }));
    groups.push(under(cpp, [...headers, ...huxonHeaders(parts)]));
  }
  if (ts !== undefined) {
    // Loading ts-morph takes longer than everything else together.
    const { typescriptModules } = await import("./typescript/modules.js");
    groups.push(under(ts, typescriptModules(catalog, outputs.importExtension)));
  }
  if (tokens !== undefined) groups.push([{ path: tokens, text: tokenDatabase(catalog) }]);
  if (docs !== undefined) groups.push(under(docs, referencePages(catalog)));
  return groups.flat();
}
