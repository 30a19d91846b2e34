import { extname } from "node:path";
import { withoutColours } from "../../../runtime/typescript/log/encoding.js";
import { type Diagnostics, InputError, inputError } from "../../input/diagnostics.js";
import { readTextFile } from "../../input/text-file.js";
import type { MlcPart } from "../../learn/model.js";
import { parseHeader } from "./header.js";
import { parseRegConfig } from "./json.js";
import type { StoredProgram } from "./stored-program.js";
import { parseUcf } from "./ucf.js";

const maxMiB = 8;

/** Reads a `.ucf`, `.json` or `.h` program. If the file has programs for several sensors, it takes the one for `part`. */
export function readProgram(file: string, part: MlcPart, diagnostics: Diagnostics): StoredProgram {
  const saved = readTextFile(file, maxMiB, diagnostics);
  if (saved === undefined) throw new InputError(diagnostics.all);
  const text = withoutColours(saved);
  if (text.trim() === "") throw inputError({ file }, "this file is empty");
  const extension = extname(file).toLowerCase();
  if (/^\s*[{[]/.test(text) || extension === ".json") return parseRegConfig(file, text, part, diagnostics);
  const isUcf = /^\s*(?:--|Ac\s|WAIT\s)/i.test(text) || extension === ".ucf";
  return !isUcf && text.includes("{")
    ? parseHeader(file, text, part, diagnostics)
    : parseUcf(file, text, part);
}
