// The text of a scalar, in the corners where PyYAML and the library disagree about its line breaks.
import { CST, type Scalar } from "yaml";

const blankLines = /(?: *\n)*(?: +$)?/y;

/** PyYAML keeps the empty lines that follow a backslash at the end of a line. */
function doubleQuotedText(token: CST.FlowScalar): string {
  const source = token.source.replace(/\\(?:\n((?:[ \t]*\n)+)[ \t]*|[^])/g, (escape, emptyLines?: string) =>
    emptyLines === undefined ? escape : emptyLines.replace(/[ \t]*\n/g, "\\n") + "\\\n",
  );
  // The composer has reported any fault already.
  return CST.resolveAsScalar({ ...token, source }, false, () => undefined).value;
}

/** A text block that starts with `|` or `>`. PyYAML adds no line break that the file does not have. */
function blockText({ props, source: lexed, indent }: CST.BlockScalar, file: string): string {
  // The lexer leaves out last lines of blanks, though those past the margin are text.
  const last = props.at(-1) as CST.SourceToken;
  blankLines.lastIndex = last.offset + last.source.length + lexed.length;
  const source = lexed + blankLines.exec(file)![0];
  const header = (props[0] as CST.SourceToken).source;
  const step = Number(/\d/.exec(header)?.[0]);
  const margin = step ? indent + step : (/^ *(?=[^ \n])/m.exec(source)?.[0].length ?? Infinity);
  const lines = source.split("\n").map((line) => line.slice(margin));
  const textLines = lines.slice(0, lines.findLastIndex((line) => line !== "") + 1);
  const breaks = lines.length - Math.max(textLines.length, 1);
  const kept = header.includes("+")
    ? breaks
    : header.includes("-")
      ? 0
      : Math.min(breaks, textLines.length, 1);
  const text = textLines.join("\n");
  // Folding joins lines that start at the margin, and drops one of several breaks between them.
  const folded = header.startsWith(">")
    ? text.replace(
        /(?<![^\n])([^ \t\n][^\n]*)\n(\n*)(?=[^ \t\n])/g,
        (_, line: string, more: string) => line + (more || " "),
      )
    : text;
  return folded + "\n".repeat(kept);
}

/** A scalar of the text `file`, whose tree was composed with `keepSourceTokens`. */
export function textOf({ srcToken: token, value }: Scalar, file: string): string {
  if (token?.type === "block-scalar") return blockText(token, file);
  if (token?.type === "double-quoted-scalar" && token.source.includes("\\\n")) return doubleQuotedText(token);
  return typeof value === "string" ? value : "";
}
