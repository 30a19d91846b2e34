// What a live run needs to load placed trees, and the programs as ST's tools read them.
import { basename, join } from "node:path";
import { hex } from "../../runtime/typescript/hex.js";
import { cppIdentifier } from "../cpp-names.js";
import type { OutputFile } from "../emit/output-file.js";
import { render } from "../emit/template.js";
import { stepRows } from "../mlc/step-text.js";
import { programText } from "../mlc/write.js";
import { uniqueNames } from "../emit/unique-names.js";
import type { ApplicationDescription } from "./application.js";
import type { SensorPlacement } from "./place.js";

/** The version of the placement's format, which `live` checks. */
const format = 2;

export function placementFiles(
  { file, language }: ApplicationDescription,
  placements: readonly SensorPlacement[],
  folder: string,
): OutputFile[] {
  const unique = uniqueNames();
  const placed = placements.flatMap(({ sensor: { label }, program, fingerprints }) => {
    if (!program) return [];
    return [
      {
        label,
        name: unique(cppIdentifier(label)),
        program,
        rows: stepRows(program.writes, language === "ts" ? "ts" : "cpp"),
        trees: fingerprints.map((mark) => hex(mark, 8)),
      },
    ];
  });
  const extension = language === "ts" ? "ts" : "hpp";
  return [
    {
      path: join(folder, `placement.${extension}`),
      text: render(`placement.${extension}.njk`, { origin: basename(file), format, placed }),
    },
    ...placed.map(({ name, program }) => ({
      path: join(folder, `${name}.ucf`),
      text: programText(program, `${name}.ucf`),
    })),
  ];
}
