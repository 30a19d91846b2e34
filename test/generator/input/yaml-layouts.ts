// Random YAML files, laid out in every way that people and editors lay them out, tidy or not.
import fc from "fast-check";

const words = [
  ..."a|b c|it's|x#y|m/s^2|µ°|-1|0x1F|1_000|1.5|1e3|1.0e+3|010|on|No|y|~|null|12:30|2026-01-02".split("|"),
  ...["http://a/b", 'say "hi"', "-x", "a - b", "50%"],
];
const slips = ["", " ", "  ", "\n", "\n ", "\n\n", " # c", "#", "- ", ": ", ...`-:,[]{}"'&*|>?%.x\\\t`];

class Writer {
  #next = 0;
  #keys = 0;
  readonly #anchors: string[] = [];
  readonly #mappings: string[] = [];

  constructor(private readonly dice: readonly number[]) {}

  #below(count: number) {
    return this.dice[this.#next++ % this.dice.length]! % count;
  }

  #pick<T>(...choices: T[]) {
    return choices[this.#below(choices.length)]!;
  }

  #some(item: () => string) {
    return Array.from({ length: 1 + this.#below(3) }, item);
  }

  #margin(most: number) {
    return " ".repeat(this.#below(most + 1));
  }

  #lineEnd() {
    return this.#pick(
      "\n",
      "\n",
      "\n",
      " \n",
      " # note\n",
      "\n\n",
      `\n${this.#margin(6)}# note: [\n`,
      "\n   \n",
    );
  }

  #key() {
    const key = `k${this.#keys++}`;
    return this.#pick(key, key, key, `"${key}"`, `'${key}'`, `${key} x`, `${key} `);
  }

  #quoted(indent: number) {
    const gap = () =>
      this.#pick(" ", `\n${this.#margin(indent + 2)}`, ` \n\n${this.#margin(indent + 2)}`, "\n\t");
    const [quote, ...pieces] = this.#pick(
      ["'", "it''s", '"', "\\"],
      ['"', '\\"', "\\n", "\\u00b5", "\\x41\\ ", "\\\n", "\\\n\n ", "'"],
    );
    const text = this.#some(() => this.#pick(...pieces, "a", "k: v", "- b", "# c", "]")).reduce(
      (a, b) => a + gap() + b,
    );
    return quote + text + quote;
  }

  #flow(indent: number, depth: number): string {
    if (depth > 2 || this.#below(3) > 0)
      return this.#pick(this.#pick(...words), this.#pick(...words), "") || this.#quoted(indent);
    return this.#brackets(indent, depth);
  }

  #brackets(indent: number, depth: number): string {
    const gap = () => this.#pick("", " ", " ", this.#lineEnd() + this.#margin(indent + 3));
    const isMapping = this.#below(2) === 0;
    const items = this.#some(() => {
      const key = isMapping || this.#below(8) === 0 ? `${this.#key()}: ${gap()}` : "";
      return gap() + key + this.#flow(indent, depth + 1) + gap();
    });
    const inside = items.join(",") + this.#pick("", "", ",") + gap();
    return isMapping ? `{${inside}}` : `[${inside}]`;
  }

  #textBlock(indent: number) {
    const step = 1 + this.#below(3);
    const margin = " ".repeat(indent + step);
    const line = () =>
      this.#pick(
        "",
        " ",
        margin,
        `${margin}  `,
        ...["a", "b: c ", "  more", "# d", '"', "[", "\te"].map((text) => margin + text),
      );
    const header = this.#pick("|", ">") + this.#pick("", "", "-", "+") + this.#pick("", "", `${step}`);
    const lines = [...this.#pick([], [], [""], [margin]), `${margin}first`, ...this.#some(line)];
    return `${header}${this.#pick("", " # note")}\n${lines.join("\n")}\n`;
  }

  /** What follows a key's colon or a dash, which stands at `indent`. */
  #value(indent: number, depth: number, isItem: boolean): string {
    const inner = indent + 1 + this.#below(4);
    const lead = this.#pick(" ", " ", "  ", this.#lineEnd() + " ".repeat(inner));
    const kind = this.#below(depth > 2 ? 8 : 12);
    if (kind === 0) return this.#anchors.length > 0 ? ` *${this.#pick(...this.#anchors)}\n` : this.#lineEnd();
    if (kind === 1)
      return ` ${this.#some(() => this.#pick(...words)).join(this.#pick("\n", "\n\n") + " ".repeat(inner))}\n`;
    if (kind === 2)
      return this.#pick(lead, lead, this.#lineEnd() + " ".repeat(indent)) + this.#textBlock(indent);
    if (kind === 3) return lead + this.#quoted(indent) + this.#pick(this.#lineEnd(), "# note\n");
    if (kind <= 5) return lead + this.#brackets(indent, 0) + this.#pick(this.#lineEnd(), "# note\n");
    if (kind === 6)
      return ` ${this.#pick("!!str 1", '!!int "2"', "!!float 3", "! 4", '!!bool "no"', "!!null ''")}\n`;
    if (kind === 7) return lead + this.#pick(...words) + this.#lineEnd();
    const isMapping = kind <= 9;
    const column = !isMapping && !isItem && this.#below(2) === 0 ? indent : inner;
    const block = isMapping ? this.mapping(column, depth + 1) : this.#list(column, depth + 1);
    if (isItem && this.#below(2) === 0) return block.slice(indent + 1);
    if (this.#below(3) > 0) return this.#lineEnd() + block;
    const anchor = `a${this.#keys++}`;
    this.#anchors.push(anchor);
    if (isMapping) this.#mappings.push(anchor);
    return ` &${anchor}${this.#lineEnd()}${block}`;
  }

  #list(indent: number, depth: number) {
    return this.#some(() => `${" ".repeat(indent)}-${this.#value(indent, depth, true)}`).join("");
  }

  mapping(indent: number, depth: number) {
    const margin = " ".repeat(indent);
    const alias = () => `*${this.#pick(...this.#mappings)}`;
    return this.#some(() => {
      if (this.#mappings.length > 0 && this.#below(4) === 0)
        return `${margin}<<: ${this.#pick(alias(), `[${alias()}, ${alias()}]`, `{shared: ${this.#below(9)}}`)}\n`;
      const key =
        this.#below(12) === 0
          ? `? ${this.#key()}\n${margin}`
          : this.#pick(this.#key(), this.#key(), this.#key(), "shared");
      return `${margin}${key}:${this.#value(indent, depth, false)}`;
    }).join("");
  }

  file() {
    const start = this.#pick("", "", "", "---\n", "# title\n\n", "%YAML 1.1\n---\n", "--- # title\n");
    const body = this.mapping(this.#pick(0, 0, 0, 2), 0);
    const text =
      start + this.#pick(body, body, body.slice(0, -1), body.trimEnd(), `${body}...\n`, `${body}\n  `);
    if (this.#below(3) > 0) return text;
    const at = this.#below(text.length);
    return text.slice(0, at) + this.#pick(...slips) + text.slice(at + this.#below(3));
  }
}

export const yamlFiles = fc
  .noBias(fc.array(fc.nat(), { minLength: 251, maxLength: 251 }))
  .map((dice) => new Writer(dice).file());
