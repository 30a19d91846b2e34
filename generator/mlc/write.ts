// A program as a file: ST's two containers, a C header or a TypeScript module.
import { extname, parse } from "node:path";
import { hex } from "../../runtime/typescript/hex.js";
import type { Write } from "../../runtime/typescript/mlc/program.js";

import { render } from "../emit/template.js";
import { packageVersion } from "../installation.js";
import type { MlcPart } from "../learn/model.js";
import { uniqueNames } from "../emit/unique-names.js";

/** A tree's classes, each with the result that stands for it. */
export type Labels = readonly (readonly [label: string, result: number])[];

export interface ProgramFile {
  readonly part: MlcPart;
  readonly writes: readonly Write[];
  /** For each tree. */
  readonly labels: readonly Labels[];
}

function ucf({ part, writes, labels }: ProgramFile): string {
  // This format cannot escape anything.
  const plain = (label: string): string => label.replace(/['\p{Cc}\p{Zl}\p{Zp}]/gu, "_");
  const comment = (classes: Labels, tree: number): string =>
    [
      `-- <MLC${tree}_SRC>DT${tree + 1}`,
      ...classes.map(([label, result]) => `${result}='${plain(label)}'`),
    ].join(",");
  const lines = writes.map((write) => `Ac ${write.map((byte) => hex(byte).slice(2)).join(" ")}`);
  return [`-- Sensorloom, ${part.name}`, ...labels.map(comment), "", ...lines, ""].join("\n");
}

function json({ part, writes, labels }: ProgramFile): string {
  const sensor = {
    name: [part.name],
    configuration: writes.map(([at, value]) => ({ type: "write", address: hex(at), data: hex(value) })),
    outputs: labels.map((classes, tree) => ({
      name: `DT${tree + 1}`,
      core: "MLC",
      type: "uint8_t",
      len: "1",
      reg_addr: hex(part.mlc.results + tree),
      reg_name: `MLC${tree}_SRC`,
      results: classes.map(([label, result]) => ({ code: hex(result), label })),
    })),
  };
  const root = {
    json_format: { type: "reg_config", version: "2.0" },
    application: { name: "Sensorloom", version: packageVersion() },
    sensors: [sensor],
  };
  return `${JSON.stringify(root, null, 2)}\n`;
}

function rowsOf(writes: readonly Write[]): Write[][] {
  return Array.from({ length: Math.ceil(writes.length / 6) }, (_, row) => writes.slice(6 * row, 6 * row + 6));
}

function header({ part, writes, labels }: ProgramFile, name: string): string {
  const unique = uniqueNames();
  const words = (...parts: string[]): string =>
    parts
      .join("_")
      .toUpperCase()
      .replace(/[^A-Z\d]+/g, "_")
      .replace(/_$/, "");
  const prefix = words(/^[a-z]/i.test(name) ? "" : "mlc", name).replace(/^_/, "");
  return render("program.h.njk", {
    part: part.name,
    prefix,
    rows: rowsOf(writes),
    trees: labels.map((classes, tree) =>
      classes.map(([label, result]) => ({
        name: unique(words(prefix, `TREE${tree + 1}`, label)),
        label,
        result,
      })),
    ),
  });
}

function typeScript({ part, writes, labels }: ProgramFile): string {
  // Where two classes share a result, the first names it.
  const entries = (classes: Labels): string[] =>
    classes
      .filter(([, result], index) => classes.findIndex((other) => other[1] === result) === index)
      .map(([label, result]) => `${result}: ${JSON.stringify(label)}`);
  return render("program.ts.njk", { part: part.name, rows: rowsOf(writes), trees: labels.map(entries) });
}

const writers: Readonly<Record<string, (program: ProgramFile, name: string) => string>> = {
  ".ucf": ucf,
  ".json": json,
  ".h": header,
  ".ts": typeScript,
};

export const programExtensions: readonly string[] = Object.keys(writers);

/** The text for a file at `path`, which must end in one of `programExtensions`. */
export function programText(program: ProgramFile, path: string): string {
  return writers[extname(path).toLowerCase()]!(program, parse(path).name);
}
