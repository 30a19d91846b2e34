import type { PartSensor } from "../../spec/catalog.js";
import { banner } from "../banner.js";
import type { OutputFile } from "../output-file.js";
import { cppComment } from "./literals.js";
import { cppPath, partHeaderPath } from "./part.js";

/** The headers by which a Huxon application includes parts. Paths are relative to the include folder. */
export function huxonHeaders(parts: readonly PartSensor[]): OutputFile[] {
  return parts.map((part) => ({
    path: `huxon/sensors/${cppPath(part).join("/")}.hpp`,
    text: `// ${cppComment(banner([part]))}\n#pragma once\n\n#include "${partHeaderPath(part)}"\n`,
  }));
}
