// Cuts a compiler's pages of templates down to the mistakes, each at a line of the user's own.
import { sep } from "node:path";
import type { Diagnostic, Place, Remark } from "../../input/diagnostics.js";
import { includeDir } from "../../installation.js";
import { shownPath, withExcerpt } from "../places.js";

interface Line extends Place {
  readonly text: string;
}

const maxShown = 20;
const errorMark = /^(?:fatal )?error: /;

const isUsers = ({ file }: Line): boolean =>
  !file.startsWith(includeDir + sep) &&
  !/[\\/](huxon[\\/]sensors|sensorloom[\\/]parts)[\\/]/.test(file) &&
  !/^<|^\/usr\/(include|lib|bin)\/|\/include\/c\+\+\//.test(file);

/** The words of a static_assert, as GCC, older Clang and newer Clang give them. */
function assertion(text: string): string | undefined {
  const found =
    /^static assertion failed(?: due to requirement '.*')?: (.+)$|^static_assert failed.*? "(.+)"$/.exec(
      text,
    );
  return found?.[1] ?? found?.[2];
}

function plainWords(text: string): string {
  const hint = /\/sensors\/.*(No such file|file not found)/.test(text)
    ? "; for a part of your own, run `sensorloom generate SPEC --cpp DIR` and add -I DIR"
    : "";
  return (
    text.replace(
      /(\{anonymous\}::|\(anonymous namespace\)::)?hux_(node|body)_|sensorloom::flow::detail::/g,
      "",
    ) + hint
  );
}

/** GCC says how it got to an error before the error, and Clang after it. Both name macros after it. */
function usersLine(lines: readonly Line[], at: number): Line | undefined {
  let start = at;
  while (start > 0 && !/^(note|warning|(fatal )?error): /.test(lines[start - 1]!.text)) start--;
  let end = at + 1;
  while (lines[end]?.text.startsWith("note: ")) end++;
  const trail = lines.slice(at + 1, end).filter(({ text }) => /^note: (in|while|expanded) /.test(text));
  return [lines[at]!, ...lines.slice(start, at), ...trail].find(isUsers);
}

function linesOf(output: string): Line[] {
  return Array.from(output.matchAll(/^(\S.*?):(\d+):(\d+): +(.*)$/gm), ([, file, line, column, text]) => ({
    file: file!,
    line: Number(line),
    column: Number(column),
    text: text!,
  }));
}

const placeOf = ({ file, line, column }: Line): Place => withExcerpt({ file: shownPath(file), line, column });

/** Explains an error that comes from declaring a label whose name is taken. */
function labelClash(message: string, where: Line | undefined): string | undefined {
  const [, label] =
    /HUX_DECLARE_(?!OUTPUT_VALUE)\w+\s*\(\s*(\w+)/.exec((where && placeOf(where).excerpt) ?? "") ?? [];
  const clash = /redeclared as different|redefinition of|conflicting declaration/.test(message);
  if (label === undefined || !clash || !new RegExp(`\\b(hux_[a-z]+_)?${label}\\b`).test(message))
    return undefined;
  return `the label "${label}" is already a name, of another declaration or of something in the C library; choose another label`;
}

/** The warnings that lie in the user's own code, each once. */
export function compilerWarnings(output: string): Remark[] {
  const found = new Map<string, Remark>();
  for (const line of linesOf(output)) {
    const [, said] = /^warning: (.*)/.exec(line.text) ?? [];
    if (said === undefined || !isUsers(line)) continue;
    const message = /return-type]$/.test(said)
      ? "this function can end without a return, and its result is then undefined"
      : plainWords(said);
    if (found.size < maxShown)
      found.set(`${line.file}:${line.line}:${message}`, { ...placeOf(line), message });
  }
  return [...found.values()];
}

export function compilerDiagnostics(output: string, application: string): Diagnostic[] {
  const lines = linesOf(output);
  const errors = lines.flatMap(({ text }, at) => {
    if (!errorMark.test(text)) return [];
    const said = text.replace(errorMark, "");
    const where = usersLine(lines, at);
    return [
      {
        where,
        isDirect: isUsers(lines[at]!),
        isAssertion: assertion(said) !== undefined,
        message: assertion(said) ?? labelClash(said, where) ?? plainWords(said),
      },
    ];
  });
  const [first] = errors;
  if (!first) {
    const reason = /undefined (reference|symbol).*/i.exec(output)?.[0] ?? output.trim().split("\n")[0];
    return [{ severity: "error", file: application, message: `the compiler failed: ${reason ?? ""}` }];
  }
  // What follows a mistake is mostly its echo: in the library, on the same line, or in the nodes that read it.
  const seen = new Set<string>();
  return errors
    .filter(({ where, isDirect, isAssertion, message }, index) => {
      const key = `${where?.file}:${where?.line}`;
      const isEcho =
        !where ||
        seen.has(key) ||
        (first.isAssertion ? !isAssertion : !isDirect) ||
        /hux_(from|kept|run)/.test(message);
      seen.add(key);
      return index === 0 || !isEcho;
    })
    .slice(0, maxShown)
    .map(({ where, message }) => ({
      severity: "error",
      ...(where ? placeOf(where) : { file: application }),
      message,
    }));
}
