// Finds the arrays that a C header defines, with their initialisers.
import { inputError } from "../../input/diagnostics.js";
import type { Token } from "./c-tokens.js";

/** What stands between two commas of an initialiser. */
export interface Item {
  readonly line: number;
  /** The member that `.name =` gives it to. */
  readonly member?: string;
  /** Its tokens, unless it is a list in braces. */
  readonly words: readonly string[];
  readonly items: readonly Item[];
}

export interface CArray extends Item {
  readonly name: string;
  /** The words of its declaration, before the name. */
  readonly type: readonly string[];
}

const maxDepth = 8;

class Reader {
  at = 0;

  constructor(
    private readonly file: string,
    private readonly tokens: readonly Token[],
  ) {}

  peek(ahead = 0): string | undefined {
    return this.tokens[this.at + ahead]?.text;
  }

  /** Reads from an opening brace to the one that closes it. */
  list(depth = 0): Item {
    const { line } = this.tokens[this.at++]!;
    const place = { file: this.file, line };
    if (depth > maxDepth) throw inputError(place, `these braces pass the limit of ${maxDepth} levels`);
    const items: Item[] = [];
    while (this.peek() !== "}") {
      if (this.peek() === undefined)
        throw inputError(place, "this brace is never closed; the file may be cut short");
      items.push(this.#item(depth));
      if (this.peek() === ",") this.at++;
    }
    this.at++;
    return { line, words: [], items };
  }

  #item(depth: number): Item {
    const { line } = this.tokens[this.at]!;
    const member = this.peek() === "." && this.peek(2) === "=" ? this.peek(1) : undefined;
    if (member !== undefined) this.at += 3;
    const named = member === undefined ? {} : { member };
    if (this.peek() === "{") return { ...this.list(depth + 1), ...named };
    const words: string[] = [];
    for (let open = 0, word; (word = this.peek()) !== undefined; this.at++) {
      if (open <= 0 && (word === "," || word === "}")) break;
      open += Number("({".includes(word)) - Number(")}".includes(word));
      words.push(word);
    }
    return { line, ...named, words, items: [] };
  }
}

export function arraysIn(file: string, tokens: readonly Token[]): CArray[] {
  const reader = new Reader(file, tokens);
  const arrays: CArray[] = [];
  let declaration: string[] = [];
  for (let word; (word = reader.peek()) !== undefined;) {
    const bracket = word === "{" && declaration.includes("=") ? declaration.indexOf("[") : -1;
    if (bracket > 0)
      arrays.push({
        ...reader.list(),
        name: declaration[bracket - 1]!,
        type: declaration.slice(0, bracket - 1),
      });
    else reader.at++;
    if (";{}".includes(word)) declaration = [];
    else declaration.push(word);
  }
  return arrays;
}
