// A short cut for the YAML that most specs are: indented mappings and lists, and one-line values. The library
// takes over half of a build's time on those. Anything else, and every fault, is still left to it.
import { type Node, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";

const maxDepth = 16;
const unusualText = /[^\n -~\u00A1-\u1FFF]|^.{1000}/m;
const nextContent = /(?: *(?:(?<![^\n ])#.*)?(?:\n|$))+ */y;
const quoted = /"[^"\\\n]*"|'[^'\n]*'/y;
const plainInBlock = /(?:[\w/\u00A1-\u1FFF]|-\d)(?: *[^\n :#])*/y;
const plainInFlow = /(?:[\w/\u00A1-\u1FFF]|-\d)(?: *[^\n :#,[\]{}])*/y;
const colon = /:(?: +|(?=\n)|$)/y;
const dash = /- +/y;
const comma = / *, */y;
const opening = /[[{] */y;
const closing = { "[": / *\]/y, "{": / *\}/y };

class NotSimple extends Error {}

function giveUp(): never {
  throw new NotSimple();
}

class SimpleParser {
  #at = 0;
  /** The indentation of the current line; -1 at the end of the text. */
  #indent = 0;

  constructor(private readonly text: string) {}

  document(): Node {
    this.#endLine();
    const root = this.#indent === 0 ? this.#mapping(0, 0) : giveUp();
    return this.#at === this.text.length ? root : giveUp();
  }

  #take(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  #column(): number {
    return this.#at - this.text.lastIndexOf("\n", this.#at - 1) - 1;
  }

  /** Moves on to the next line that holds something, if nothing but a comment is left on this one. */
  #endLine(): boolean {
    if (!this.#take(nextContent)) return false;
    this.#indent = this.#at === this.text.length ? -1 : this.#column();
    return true;
  }

  #scalar(plain: RegExp): Scalar | undefined {
    const start = this.#at;
    const isPlain = this.#take(plain);
    if (!isPlain && !this.#take(quoted)) return undefined;
    const scalar = new Scalar(
      isPlain ? this.text.slice(start, this.#at) : this.text.slice(start + 1, this.#at - 1),
    );
    scalar.type = isPlain ? "PLAIN" : "QUOTE_DOUBLE";
    scalar.range = [start, this.#at, this.#at];
    return scalar;
  }

  #key(plain: RegExp): Scalar | undefined {
    const start = this.#at;
    const key = this.#scalar(plain);
    if (key && this.#take(colon)) return key;
    this.#at = start;
    return undefined;
  }

  /** A scalar, or a collection in brackets. */
  #inline(plain: RegExp, depth: number): Node {
    const bracket = this.text[this.#at] as "[" | "{";
    if (depth > maxDepth || !this.#take(opening)) return this.#scalar(plain) ?? giveUp();
    const collection = bracket === "[" ? new YAMLSeq() : new YAMLMap();
    while (!this.#take(closing[bracket])) {
      if (collection.items.length > 0 && !this.#take(comma)) giveUp();
      const key = bracket === "{" ? (this.#key(plainInFlow) ?? giveUp()) : undefined;
      const value = this.#inline(plainInFlow, depth + 1);
      (collection.items as unknown[]).push(key ? new Pair(key, value) : value);
    }
    return collection;
  }

  #restOfLine(depth: number): Node {
    const value = this.#inline(plainInBlock, depth);
    return this.#endLine() ? value : giveUp();
  }

  #mapping(indent: number, depth: number, first?: Scalar): Node {
    if (depth > maxDepth) giveUp();
    const mapping = new YAMLMap();
    do {
      const key = first ?? this.#key(plainInBlock) ?? giveUp();
      first = undefined;
      mapping.items.push(
        new Pair(key, this.#endLine() ? this.#below(indent, depth + 1) : this.#restOfLine(depth)),
      );
    } while (this.#indent === indent);
    return this.#indent < indent ? mapping : giveUp();
  }

  /** The value on the lines below a key. A list may stand at the key's own indentation. */
  #below(keyIndent: number, depth: number): Node | null {
    const indent = this.#indent;
    if (indent < keyIndent) return null;
    if (!this.text.startsWith("- ", this.#at))
      return indent > keyIndent ? this.#mapping(indent, depth) : null;
    const list = new YAMLSeq();
    while (this.#indent === indent && this.#take(dash)) {
      const column = this.#column();
      const key = this.#key(plainInBlock);
      list.items.push(key ? this.#mapping(column, depth + 1, key) : this.#restOfLine(depth));
    }
    return list;
  }
}

/** The tree that the library would give, with positions on its scalars only; nothing if the text is not simple. */
export function parseSimpleYaml(text: string): Node | undefined {
  if (unusualText.test(text)) return undefined;
  try {
    return new SimpleParser(text).document();
  } catch (error) {
    if (error instanceof NotSimple) return undefined;
    throw error;
  }
}
