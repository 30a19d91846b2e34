// Reads ST's two containers for a list of register writes.
import type { Write } from "../../runtime/typescript/mlc/program.js";
import { type Diagnostics, InputError, inputError } from "../input/diagnostics.js";
import { readTextFile } from "../input/text-file.js";
import type { Labels } from "./write.js";

const maxMiB = 8;

export interface StoredProgram {
  readonly writes: readonly Write[];
  /** The parts that the file says it is for. */
  readonly parts: readonly string[];
  /** By tree. */
  readonly labels: ReadonlyMap<number, Labels>;
}

function parseUcf(file: string, text: string): StoredProgram {
  const writes: Write[] = [];
  const parts: string[] = [];
  const labels = new Map<number, Labels>();
  for (const [index, excerpt] of text.split("\n").entries()) {
    const line = excerpt.trim();
    const write = /^Ac\s+([\dA-F]{2})\s+([\dA-F]{2})(?:\s*--.*)?$/i.exec(line);
    if (write) writes.push([parseInt(write[1]!, 16), parseInt(write[2]!, 16)]);
    else if (line.startsWith("--")) {
      const tree = /<MLC(\d)_SRC>/.exec(line)?.[1];
      const pairs = [...line.matchAll(/,\s?(\d{1,3})='(.{0,200}?)'(?=,|$)/g)];
      if (tree)
        labels.set(
          Number(tree),
          pairs.map(([, result, label]) => [label!, Number(result)]),
        );
      else if (index === 0) parts.push(...(/, ([A-Z]+\d\w*)$/.exec(line)?.slice(1) ?? []));
    } else if (line !== "" && !/^WAIT\s+\d+$/i.test(line)) {
      throw inputError(
        { file, line: index + 1, excerpt },
        'expected a write such as "Ac 10 00", or a comment that starts with "--"',
      );
    }
  }
  return { writes, parts, labels };
}

const member = (value: unknown, key: string): unknown =>
  typeof value === "object" && value !== null ? (value as Record<string, unknown>)[key] : undefined;
const items = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function byteOf(value: unknown): number | undefined {
  const number = typeof value === "string" && /^(0x[\da-f]+|\d+)$/i.test(value) ? Number(value) : value;
  return typeof number === "number" && (number & 0xff) === number ? number : undefined;
}

function parseJson(file: string, text: string, part: string): StoredProgram {
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const before = text.slice(0, Number(/at position (\d+)/.exec(message)?.[1] ?? text.length));
    throw inputError({ file, line: before.split("\n").length }, `this is not complete JSON: ${message}`);
  }
  const namesOf = (sensor: unknown): string[] =>
    [member(sensor, "name")].flat().filter((name) => typeof name === "string");
  const sensors = items(member(root, "sensors"));
  const sensor =
    sensors.find((entry) => namesOf(entry).some((name) => name.toUpperCase() === part.toUpperCase())) ??
    sensors[0];
  const steps = member(sensor, "configuration");
  if (!Array.isArray(steps))
    throw inputError(
      { file },
      'this JSON is no register program: it has no "sensors" with a "configuration"',
    );
  const writes = steps.flatMap((step, index): Write[] => {
    const [type, at, value] = [
      member(step, "type"),
      byteOf(member(step, "address")),
      byteOf(member(step, "data")),
    ];
    if (type === "delay" || (type === undefined && member(step, "comment") !== undefined)) return [];
    if (type === "write" && at !== undefined && value !== undefined) return [[at, value]];
    throw inputError(
      { file },
      `step ${index + 1} of "configuration" needs the type "write", and one byte each for "address" and "data"`,
    );
  });
  const outputs = items(member(sensor, "outputs")).filter((output) => member(output, "core") === "MLC");
  const labels = outputs.map((output) =>
    items(member(output, "results")).flatMap((entry): Labels => {
      const [label, result] = [member(entry, "label"), byteOf(member(entry, "code"))];
      return typeof label === "string" && result !== undefined ? [[label, result]] : [];
    }),
  );
  return { writes, parts: namesOf(sensor), labels: new Map(labels.entries()) };
}

/** Reads a `.ucf` or `.json` program; of several sensors' programs, that of `part`. Throws an `InputError`. */
export function readProgram(file: string, part: string, diagnostics: Diagnostics): StoredProgram {
  const text = readTextFile(file, maxMiB, diagnostics);
  if (text === undefined) throw new InputError(diagnostics.all);
  return /^\s*[{[]/.test(text) ? parseJson(file, text, part) : parseUcf(file, text);
}
