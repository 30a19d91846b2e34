// Splits a C header into the tokens that a C compiler would see if no macro were defined for it.
// Other files are not included, and macros that take arguments are not expanded.
import { type Diagnostics, inputError, type Place } from "../../input/diagnostics.js";
import { isTrue } from "./c-conditions.js";

export interface Token {
  readonly text: string;
  readonly line: number;
}

/** A comment, with the code that stands before it on its line. */
export interface Comment {
  readonly text: string;
  readonly after: string;
}

const maxTokens = 2_000_000;
const maxMacroDepth = 32;
const tokenPattern =
  /\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\w+|[<>=!]=|&&|\|\||\n|\S/g;

/** The tokens of each line, after lines that end in a backslash have been joined to the next. */
function* logicalLines(source: string): Generator<Token[]> {
  const pieces = source.split(/\\[ \t]*\n/);
  let length = 0;
  const joints = pieces.slice(0, -1).map((piece) => (length += piece.length));
  let [breaks, joined] = [0, 0];
  let tokens: Token[] = [];
  for (const { 0: text, index } of pieces.join("").matchAll(tokenPattern)) {
    while (joined < joints.length && joints[joined]! <= index) joined++;
    if (text === "\n") {
      yield tokens;
      tokens = [];
    } else tokens.push({ text, line: 1 + breaks + joined });
    breaks += text.split("\n").length - 1;
  }
  yield tokens;
}

const isComment = ({ text }: Token): boolean => /^\/[/*]/.test(text);

/** One `#if` with its `#elif` and `#else` parts. */
interface Conditional {
  readonly line: number;
  isActive: boolean;
  /** Whether no later part can be chosen any more. */
  isDecided: boolean;
  /** A name that the condition tests and this file does not define. */
  outsideName?: string | undefined;
}

class Preprocessor {
  readonly tokens: Token[] = [];
  readonly comments: Comment[] = [];
  readonly #macros = new Map<string, readonly Token[] | "takes arguments">();
  readonly #open: Conditional[] = [];
  #expanded = 0;

  constructor(
    private readonly file: string,
    private readonly diagnostics: Diagnostics,
  ) {}

  get #isActive(): boolean {
    return this.#open.at(-1)?.isActive ?? true;
  }

  read(source: string): void {
    for (const line of logicalLines(source)) {
      const code = line.filter((token) => !isComment(token));
      if (code[0]?.text === "#") this.#obey(code[1]?.text, code.slice(2), code[0].line);
      else if (!this.#isActive) this.#noteSkipped(code);
      else {
        this.#expand(code, this.tokens);
        const after = code
          .slice(0, 4)
          .map(({ text }) => text)
          .join(" ");
        for (const { text } of line.filter(isComment))
          this.comments.push({ text: text.replace(/^\/[/*]|\*\/$/g, "").trim(), after });
      }
    }
    const unclosed = this.#open.at(-1);
    if (unclosed)
      throw inputError(this.#at(unclosed.line), "this #if has no #endif; the file may be cut short");
  }

  #at(line: number): Place {
    return { file: this.file, line };
  }

  /** A build may define the name, and then its program is not the one that we read. */
  #noteSkipped(code: readonly Token[]): void {
    const { line, outsideName } = this.#open.at(-1)!;
    if (outsideName !== undefined && code.some(({ text }) => /^0x/i.test(text)))
      this.diagnostics.warning(
        this.#at(line),
        `this header was read as if ${outsideName} were not defined; if your build defines it, add a #define at the top`,
      );
  }

  #obey(directive: string | undefined, rest: readonly Token[], line: number): void {
    if (directive === "if" || directive === "ifdef" || directive === "ifndef")
      this.#open.push({ line, isActive: false, isDecided: !this.#isActive });
    if (/^(?:(?:el)?if(?:n?def)?|else|endif)$/.test(directive ?? "")) {
      const conditional = this.#open.at(-1);
      if (!conditional) throw inputError(this.#at(line), `this #${directive!} has no #if`);
      if (directive === "endif") this.#open.pop();
      else {
        conditional.isActive = !conditional.isDecided && this.#holds(directive!, rest, conditional, line);
        conditional.isDecided ||= conditional.isActive;
      }
    } else if (this.#isActive && rest[0]) {
      const [name, ...body] = rest;
      // Tokens carry no spaces, but a parameter list, unlike a bracketed number, starts with a name and goes on.
      const takesArguments = /^\( (?:[a-z_]\w* (?:, [\w. ]+ )*)?\) \S/i.test(
        body
          .slice(0, 20)
          .map(({ text }) => text)
          .join(" "),
      );
      if (directive === "define") this.#macros.set(name.text, takesArguments ? "takes arguments" : body);
      if (directive === "undef") this.#macros.delete(name.text);
    }
  }

  #holds(directive: string, condition: readonly Token[], conditional: Conditional, line: number): boolean {
    if (directive === "else") return true;
    const isDefined = (name: string): boolean => this.#macros.has(name);
    // Names that start with two underscores are the compiler's own, such as __cplusplus.
    conditional.outsideName ??= condition
      .map(({ text }) => text)
      .find((name) => /^(?!__|defined$)[a-z_]/i.test(name) && !isDefined(name));
    if (directive.endsWith("def")) return isDefined(condition[0]?.text ?? "") !== directive.endsWith("ndef");
    const resolved = condition
      .map(({ text }) => text)
      .join(" ")
      .replace(/\bdefined (?:\( (\w+) \)|(\w+))/g, (_, inner?: string, bare?: string) =>
        String(Number(isDefined(inner ?? bare!))),
      );
    const expanded: Token[] = [];
    this.#expand(
      resolved.split(" ").map((text) => ({ text, line })),
      expanded,
    );
    const result = isTrue(expanded.map(({ text }) => text));
    if (result === undefined)
      throw inputError(
        this.#at(line),
        "this condition cannot be worked out from the header alone; run the header through your compiler's preprocessor, as with cc -E, and import the result",
      );
    return result;
  }

  #expand(tokens: readonly Token[], into: Token[], within: readonly string[] = []): void {
    for (const token of tokens) {
      if (++this.#expanded > maxTokens || within.length > maxMacroDepth)
        throw inputError(
          this.#at(token.line),
          `this header passes the limit of ${maxTokens} tokens, or of macros nested ${maxMacroDepth} deep`,
        );
      const body = within.includes(token.text) ? undefined : this.#macros.get(token.text);
      if (typeof body === "object") this.#expand(body, into, [...within, token.text]);
      else into.push(token);
    }
  }
}

export function preprocess(
  file: string,
  source: string,
  diagnostics: Diagnostics,
): { tokens: readonly Token[]; comments: readonly Comment[] } {
  const preprocessor = new Preprocessor(file, diagnostics);
  preprocessor.read(source);
  return preprocessor;
}
