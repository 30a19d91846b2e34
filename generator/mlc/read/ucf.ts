// ST's `.ucf` text: one step on each line.
import type { Write } from "../../../runtime/typescript/mlc/program.js";
import { inputError } from "../../input/diagnostics.js";
import type { MlcPart } from "../../learn/model.js";
import type { Labels } from "../write.js";
import { type StoredProgram, treeOf } from "./stored-program.js";

/** Reads a comment such as `<MLC0_SRC>DT1,0='still',4='walking'`. */
export function labelComment(comment: string, part: MlcPart): [tree: number, Labels] | undefined {
  const [, registerName, name] = /<(MLC\d_SRC)>([^,]{0,40})/i.exec(comment) ?? [];
  const tree = treeOf({ registerName, name }, part);
  if (tree === undefined) return undefined;
  // A word processor turns the quotes into curly ones.
  const pairs = [...comment.matchAll(/,\s*(\d{1,3})\s*=\s*['‘’](.{0,200}?)['‘’]\s*(?=,|$)/g)];
  return [tree, pairs.map(([, result, label]) => [label!, Number(result)])];
}

export function parseUcf(file: string, text: string, part: MlcPart): StoredProgram {
  const writes: Write[] = [];
  const labels = new Map<number, Labels>();
  let parts: string[] | undefined;
  for (const [index, excerpt] of text.split("\n").entries()) {
    const line = excerpt.trim();
    const write = /^Ac\s+([\dA-F]{2})\s+([\dA-F]{2})\s*(?:--.*)?$/i.exec(line);
    if (write) writes.push([parseInt(write[1]!, 16), parseInt(write[2]!, 16)]);
    else if (line.startsWith("--")) {
      const classes = labelComment(line, part);
      if (classes) labels.set(...classes);
      // The first comment ends with the part, which ST's tools may pad with underscores.
      parts ??= classes ? [] : (/, ([A-Z]+\d[A-Z\d]*)_*$/.exec(line)?.slice(1) ?? []);
    } else if (line !== "" && !/^WAIT\s+\d+\s*(?:--.*)?$/i.test(line)) {
      throw inputError(
        { file, line: index + 1, excerpt },
        'expected a write such as "Ac 10 00", a wait such as "WAIT 5", or a comment that starts with "--"',
      );
    }
  }
  return { writes, parts: parts ?? [], labels };
}
