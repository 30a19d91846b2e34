// A program in a C header: the three layouts of ST's tools, which `mlc compile` writes too, and plain pairs.
import type { Write } from "../../../runtime/typescript/mlc/program.js";
import { type Diagnostics, inputError } from "../../input/diagnostics.js";
import type { MlcPart } from "../../learn/model.js";
import type { Labels } from "../write.js";
import { arraysIn, type CArray, type Item } from "./c-arrays.js";
import { cInteger } from "./c-conditions.js";
import { type Comment, preprocess } from "./c-tokens.js";
import { isNamed, type StoredProgram, treeOf } from "./stored-program.js";
import { labelComment } from "./ucf.js";

interface StepLayout {
  readonly members: readonly string[];
  /** The operations by their numbers, if the first member is one. */
  readonly operations?: readonly (string | undefined)[];
}

const operations = ["READ", "WRITE", "DELAY", "POLL_SET", "POLL_RESET"];
const pairs: StepLayout = { members: ["address", "data"] };
const layouts = new Map<string, StepLayout>([
  ["ucf_line_t", pairs],
  ["ucf_line_ext_t", { members: ["op", "address", "data"], operations }],
  ["mems_conf_op", { members: ["type", "address", "data"], operations: [undefined, ...operations] }],
]);
const outputMembers = ["name", "core", "type", "len", "reg_addr", "reg_name", "num_results", "results"];

/** The members of a struct's initialiser by name, whether it gives them by name or in order. */
function membersOf({ items }: Item, order: readonly string[]): Map<string | undefined, Item> {
  let position = -1;
  return new Map(
    items.map((item) => {
      position = item.member === undefined ? position + 1 : order.indexOf(item.member);
      return [order[position], item];
    }),
  );
}

/** An item's one word, without brackets and casts. */
function wordOf(item: Item | undefined): string {
  const text = item?.words.join(" ") ?? "";
  return text.replace(/\( (?:u?int\d+_t|unsigned char|unsigned|int) \)|[()]/g, "").trim();
}

function stringOf(item: Item | undefined): string | undefined {
  if (!item?.words[0]?.startsWith('"')) return undefined;
  // Escapes stand for bytes, so the text is taken as bytes too.
  const bytes = Buffer.from(item.words.map((word) => word.slice(1, -1)).join("")).toString("latin1");
  const plain = bytes.replace(
    /\\(?:([0-7]{1,3})|x([\da-f]{1,2})|(.))/gi,
    (_, octal?: string, hex?: string, other?: string) =>
      other?.replace(/[nrt]/, " ") ?? String.fromCharCode(octal ? parseInt(octal, 8) : parseInt(hex!, 16)),
  );
  return Buffer.from(plain, "latin1").toString();
}

function layoutOf({ type, items }: CArray): StepLayout | undefined {
  const known = type.map((word) => layouts.get(word)).find(Boolean);
  const isPair = (item: Item): boolean =>
    item.items.length === 2 && item.items.every((half) => cInteger(wordOf(half)) !== undefined);
  return known ?? (items.length > 0 && items.every(isPair) ? pairs : undefined);
}

function writesOf(file: string, array: CArray, layout: StepLayout): Write[] {
  return array.items.flatMap((step): Write[] => {
    const place = { file, line: step.line };
    const members = membersOf(step, layout.members);
    if (members.size === 0 || members.has(undefined))
      throw inputError(place, `each step of ${array.name} must be written { ${layout.members.join(", ")} }`);
    if (layout.operations) {
      const word = wordOf(members.get(layout.members[0]));
      const operation =
        operations.find((name) => word.endsWith(`_${name}`)) ?? layout.operations[cInteger(word) ?? -1];
      if (operation === undefined)
        throw inputError(
          place,
          `"${word}" is not an operation; a step is a read, a write, a delay or a poll`,
        );
      if (operation !== "WRITE") return [];
    }
    const byte = (member: string): number => {
      // C fills a member that is left out with 0.
      const word = members.has(member) ? wordOf(members.get(member)) : "0";
      const value = cInteger(word);
      if (value !== undefined && value <= 0xff) return value;
      throw inputError(place, `the ${member} "${word}" is not a number from 0 to 255 that this file defines`);
    };
    return [[byte("address"), byte("data")]];
  });
}

/** In ST's current layout, the arrays that go with `NAME_conf_0` are `NAME_names_0`, `NAME_outputs_0` and so on. */
function companion(arrays: readonly CArray[], { name }: CArray, kind: string, end = ""): CArray | undefined {
  const wanted = name.replace(/_conf_(\d+)$/, `_${kind}_$1${end}`);
  return wanted === name ? undefined : arrays.find((array) => array.name === wanted);
}

function resultsIn(array: CArray): Labels {
  return array.items.flatMap((entry): Labels => {
    const members = membersOf(entry, ["code", "label"]);
    const [label, result] = [stringOf(members.get("label")), cInteger(wordOf(members.get("code")))];
    return label !== undefined && result !== undefined ? [[label, result]] : [];
  });
}

function labelsInArrays(arrays: readonly CArray[], program: CArray, part: MlcPart): [number, Labels][] {
  const outputs = companion(arrays, program, "outputs");
  if (!outputs)
    return [...Array(part.mlc.maxTrees).keys()].flatMap((tree): [number, Labels][] => {
      const results = companion(arrays, program, "results", `_${tree}`);
      return results ? [[tree, resultsIn(results)]] : [];
    });
  return outputs.items
    .map((output) => membersOf(output, outputMembers))
    .filter((members) => /_MLC$|^4$/.test(wordOf(members.get("core"))))
    .flatMap((members, position): [number, Labels][] => {
      const results = arrays.find(({ name }) => name === wordOf(members.get("results")));
      const register = cInteger(wordOf(members.get("reg_addr")));
      const [name, registerName] = [stringOf(members.get("name")), stringOf(members.get("reg_name"))];
      return results
        ? [[treeOf({ register, name, registerName }, part) ?? position, resultsIn(results)]]
        : [];
    });
}

/** Our own headers name each class in a comment after its constant. */
function labelsInComments(comments: readonly Comment[], part: MlcPart): Map<number, Labels> {
  const labels = new Map(
    comments.flatMap(({ text }) => [labelComment(text, part)].filter((found) => !!found)),
  );
  const prefix = comments.map(({ after }) => /^(\w+?)_TREE1(?:_\w*)? = /.exec(after)?.[1]).find(Boolean);
  const constant = new RegExp(String.raw`^${prefix ?? ""}_TREE(\d)(?:_\w*)? = (\d+) ,$`);
  for (const { text, after } of comments) {
    const [, number, result] = constant.exec(after) ?? [];
    const tree = Number(number) - 1;
    if (tree >= 0) labels.set(tree, [...(labels.get(tree) ?? []).slice(0, 1024), [text, Number(result)]]);
  }
  return labels;
}

export function parseHeader(
  file: string,
  text: string,
  part: MlcPart,
  diagnostics: Diagnostics,
): StoredProgram {
  const { tokens, comments } = preprocess(file, text, diagnostics);
  const arrays = arraysIn(file, tokens);
  const partsOf = (array: CArray): string[] =>
    companion(arrays, array, "names")?.items.flatMap((item) => stringOf(item) ?? []) ?? [];
  const all = arrays.filter(layoutOf);
  const typed = all.filter(({ type }) => type.some((word) => layouts.has(word)));
  const named = typed.filter((array) => isNamed(partsOf(array), part));
  const [program, second] = [named, typed].find(({ length }) => length > 0) ?? all;
  if (!program)
    throw inputError(
      { file },
      `this header has no array of register writes; expected one of ${[...layouts.keys()].join(", ")}, or of { address, data } pairs`,
    );
  if (second)
    throw inputError(
      { file, line: second.line },
      `this header holds more than one program, ${program.name} and ${second.name}; put #if 0 around all but the one to import`,
    );
  const ours = /^Generated by Sensorloom: .* Core of the (\S+)\. /.exec(comments[0]?.text ?? "");
  return {
    writes: writesOf(file, program, layoutOf(program)!),
    parts: ours?.slice(1) ?? partsOf(program),
    labels: new Map([...labelsInComments(comments, part), ...labelsInArrays(arrays, program, part)]),
  };
}
