// Pigweed reads specs with PyYAML, which is freer about layout than YAML 1.2. Above all, brackets and quoted text
// may go on at any indentation. YAML 1.2 allows that only at the top of a document, so the library's lexer is
// given each such span as a document of its own. The tokens still hold all of the text, so positions stay right.
import { CST, Lexer } from "yaml";

/** Tokens that the lexer adds as signals. They stand for no text. */
const signals: readonly string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];
const restOfLine = /[ \t]*(?:#.*)?(?:\n|$)/y;
const blockHeader = /([|>][-+\d]*)( *)(#.*)?\n/y;
const nextIndent = /(?: *\n)*( *)/y;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

interface Span {
  readonly tokens: readonly string[];
  readonly end: number;
}

/** An anchor's name cannot hold a colon in PyYAML, so `*name: value` has the alias for its key. */
const splitColon = (token: string): string[] =>
  /^[*&][\w-]+:$/.test(token) ? [token.slice(0, -1), ":"] : [token];

/** The brackets or quoted text that open at `start`; nothing if they are not closed. */
function flowSpan(text: string, start: number): Span | undefined {
  const tokens: string[] = [];
  let [end, depth] = [start, 0];
  for (const token of new Lexer().lex(text.slice(start))) {
    if (token === CST.DOCUMENT) continue;
    if (token === CST.FLOW_END) return undefined;
    if (!signals.includes(token)) end += token.length;
    if (tokens.at(-1) === CST.SCALAR) {
      // In brackets, PyYAML takes any question mark for the start of a key.
      if (token === "" && tokens.at(-2) === "-") tokens.pop();
      else if (token.startsWith("?")) tokens.splice(-1, 1, "?", CST.SCALAR, token.slice(1));
      else tokens.push(token);
      continue;
    }
    const isLoneDash = token === "-" && /[,\]}]/.test(text.charAt(end));
    tokens.push(...(isLoneDash ? [CST.SCALAR, token] : splitColon(token)));
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    if (depth === 0)
      return tokens.length > 1 || token.slice(1).endsWith(token[0]!) ? { tokens, end } : undefined;
  }
  return undefined;
}

/** The text block whose `|` or `>` is at `start`, on a line of its own and at its key's indentation. */
function blockSpan(text: string, start: number, indent: number): Span | undefined {
  const [line, header = "", gap, comment] = matchAt(blockHeader, text, start) ?? [];
  if (line === undefined) return undefined;
  const from = start + line.length;
  const step = Number(/\d/.exec(header)?.[0]);
  const margin = step ? indent + step : Math.max(indent + 1, matchAt(nextIndent, text, from)![1]!.length);
  const body = matchAt(new RegExp(`(?:(?: {${margin}}[^\\n]*| *)(?:\\n|$))*`, "y"), text, from)![0];
  const tokens = [header, gap, comment, "\n", CST.SCALAR].filter((token): token is string => Boolean(token));
  return { tokens: [...tokens, body], end: from + body.length };
}

class PyYamlLexer {
  readonly #tokens: string[] = [];
  #offset = 0;
  /** Spans are not looked for before this offset. */
  #examinedTo = 0;
  /** The last `:` or `-`: its block's indentation, and how many tokens there were before only comments followed. */
  #owner = { indent: -1, tokenCount: 0, offset: 0 };
  #lineStart = 0;
  /** The column of the current line's innermost key or dash. */
  #itemColumn = -1;

  constructor(private readonly text: string) {}

  lex(): string[] {
    for (let isFirst = true; this.#lexToSpan(isFirst); isFirst = false);
    return this.#tokens;
  }

  /** Takes tokens up to the end of the text, or up to the end of a span, after which the lexer has to start anew. */
  #lexToSpan(isFirst: boolean): boolean {
    let isContinued = !isFirst;
    let isText = false;
    for (const token of new Lexer().lex(this.text.slice(this.#offset))) {
      if (isContinued && token === CST.DOCUMENT) isContinued = false;
      else if (!isText && this.#takeSpan(token)) return true;
      else this.#take(token, isText);
      isText = !isText && token === CST.SCALAR;
    }
    return false;
  }

  #take(token: string, isText: boolean): void {
    const start = this.#offset;
    this.#tokens.push(...(isText ? [token] : splitColon(token)));
    if (!isText && signals.includes(token)) return;
    this.#offset += token.length;
    if (token.endsWith("\n") || token === "") [this.#lineStart, this.#itemColumn] = [this.#offset, -1];
    else if (isText || !/^[ \t#]/.test(token))
      this.#noteContent(isText ? "" : token, start - this.#lineStart);
  }

  #noteContent(token: string, column: number): void {
    if (this.#itemColumn < 0 || token === "-") this.#itemColumn = column;
    const indent =
      token === ":" || token === "-" ? this.#itemColumn : /^[&!]/.test(token) ? this.#owner.indent : -1;
    this.#owner = { indent, tokenCount: this.#tokens.length, offset: this.#offset };
    if (token === "-") this.#itemColumn = -1;
  }

  #takeSpan(token: string): boolean {
    if (this.#offset < this.#examinedTo) return false;
    const span = /^["'[{]/.test(token) ? this.#flow() : /^[|>]/.test(token) ? this.#block() : undefined;
    if (!span) return false;
    for (const token of span.tokens) this.#tokens.push(token);
    this.#offset = this.#lineStart = span.end;
    this.#itemColumn = -1;
    this.#owner = { ...this.#owner, indent: -1 };
    return true;
  }

  #flow(): Span | undefined {
    const span = flowSpan(this.text, this.#offset);
    if (span && matchAt(restOfLine, this.text, span.end)) return span;
    // This is a key, or else a bracket or quote was left open. The library finds the best line to blame for that.
    const isKey = span !== undefined && !this.text.slice(this.#offset, span.end).includes("\n");
    this.#examinedTo = isKey ? span.end : Infinity;
    return undefined;
  }

  #block(): Span | undefined {
    const { indent, tokenCount, offset } = this.#owner;
    const isAtMargin = offset < this.#lineStart && this.#offset - this.#lineStart === indent;
    const span = isAtMargin ? blockSpan(this.text, this.#offset, indent) : undefined;
    // To the parser, the block then starts on its key's line.
    if (span) this.#tokens.splice(tokenCount, Infinity, " ".repeat(this.#offset - offset));
    return span;
  }
}

/** The tokens of `text` for the library's parser. */
export function lexLikePyYaml(text: string): string[] {
  return new PyYamlLexer(text).lex();
}
