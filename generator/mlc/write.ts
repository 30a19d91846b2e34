// A program as a file: ST's two containers, a C header or a TypeScript module.
import { extname, parse } from "node:path";
import { hex } from "../../runtime/typescript/hex.js";
import { isWrite, type ProgramStep } from "../../runtime/typescript/mlc/program.js";
import { render } from "../emit/template.js";
import { packageVersion } from "../installation.js";
import type { MlcPart } from "../learn/model.js";
import { uniqueNames } from "../emit/unique-names.js";
import { families } from "./families/index.js";
import { stepRows } from "./step-text.js";

/** A tree's classes, each with the result that stands for it. */
export type Labels = readonly (readonly [label: string, result: number])[];

export interface ProgramFile {
  readonly part: MlcPart;
  /** With the waits between them. */
  readonly writes: readonly ProgramStep[];
  /** For each tree. */
  readonly labels: readonly Labels[];
}

/** ST's layouts for a C header: the older arrays of `ucf_line_t`, and the current ones of `struct mems_conf_op`. */
export const headerLayouts = ["ucf", "mems-conf"] as const;
export type HeaderLayout = (typeof headerLayouts)[number];

const resultRegister = ({ mlc }: MlcPart, tree: number): string =>
  `MLC${tree + families[mlc.family].firstResultNumber}_SRC`;

function ucf({ part, writes, labels }: ProgramFile): string {
  // This format cannot escape anything.
  const plain = (label: string): string => label.replace(/['\p{Cc}\p{Zl}\p{Zp}]/gu, "_");
  const comment = (classes: Labels, tree: number): string =>
    [
      `-- <${resultRegister(part, tree)}>DT${tree + 1}`,
      ...classes.map(([label, result]) => `${result}='${plain(label)}'`),
    ].join(",");
  const lines = writes.map((step) =>
    isWrite(step) ? `Ac ${step.map((byte) => hex(byte).slice(2)).join(" ")}` : `WAIT ${step.waitMs}`,
  );
  return [`-- Sensorloom, ${part.name}`, ...labels.map(comment), "", ...lines, ""].join("\n");
}

function json({ part, writes, labels }: ProgramFile): string {
  const sensor = {
    name: [part.name],
    configuration: writes.map((step) =>
      isWrite(step)
        ? { type: "write", address: hex(step[0]), data: hex(step[1]) }
        : { type: "delay", data: String(step.waitMs) },
    ),
    outputs: labels.map((classes, tree) => ({
      name: `DT${tree + 1}`,
      core: "MLC",
      type: "uint8_t",
      len: "1",
      reg_addr: hex(part.mlc.results + tree),
      reg_name: resultRegister(part, tree),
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

function header({ part, writes, labels }: ProgramFile, name: string, layout: HeaderLayout): string {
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
    layout,
    hasWaits: !writes.every(isWrite),
    rows: stepRows(writes, "cpp"),
    operations: writes.map((step) =>
      isWrite(step) ? `WRITE, ${hex(step[0])}, ${hex(step[1])}` : `DELAY, 0, ${step.waitMs}`,
    ),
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
  return render("program.ts.njk", {
    part: part.name,
    hasWaits: !writes.every(isWrite),
    rows: stepRows(writes, "ts"),
    trees: labels.map(entries),
  });
}

const writers: Readonly<
  Record<string, (program: ProgramFile, name: string, layout: HeaderLayout) => string>
> = {
  ".ucf": ucf,
  ".json": json,
  ".h": header,
  ".ts": typeScript,
};

export const programExtensions: readonly string[] = Object.keys(writers);

/** The text for a file at `path`, which must end in one of `programExtensions`. */
export function programText(program: ProgramFile, path: string, layout: HeaderLayout = "ucf"): string {
  return writers[extname(path).toLowerCase()]!(program, parse(path).name, layout);
}
