// Cuts a compiler's pages of templates down to the mistakes, each at a line of the user's own.
import { sep } from "node:path";
import type { Diagnostic, Place } from "../../input/diagnostics.js";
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

export function compilerDiagnostics(output: string, application: string): Diagnostic[] {
  const lines = [...output.matchAll(/^(\S.*?):(\d+):(\d+): +(.*)$/gm)].map(
    ([, file, line, column, text]): Line => ({
      file: file!,
      line: Number(line),
      column: Number(column),
      text: text!,
    }),
  );
  const errors = lines.flatMap(({ text }, at) => {
    if (!errorMark.test(text)) return [];
    const said = text.replace(errorMark, "");
    return [
      {
        where: usersLine(lines, at),
        isDirect: isUsers(lines[at]!),
        isAssertion: assertion(said) !== undefined,
        message: assertion(said) ?? plainWords(said),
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
      ...(where
        ? withExcerpt({ file: shownPath(where.file), line: where.line, column: where.column })
        : { file: application }),
      message,
    }));
}
