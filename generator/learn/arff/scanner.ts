import type { Place } from "../../input/diagnostics.js";
import { unquote } from "./quoting.js";

const newline = 0xa;
const space = 0x20;
const doubleQuote = 0x22;
const percent = 0x25;
const singleQuote = 0x27;
const plus = 0x2b;
const comma = 0x2c;
const minus = 0x2d;
const point = 0x2e;
const zero = 0x30;
const backslash = 0x5c;
const openBrace = 0x7b;
const closeBrace = 0x7d;
const noBreakSpace = 0xa0;

const separates = (code: number): boolean =>
  code === comma || code === noBreakSpace || (code <= space && code !== newline);
const endsWord = (code: number): boolean =>
  separates(code) || code === newline || code === percent || code === openBrace || code === closeBrace;

/** A fault that spoils one line; reading goes on with the next. */
export class LineError extends Error {}

/** Splits ARFF into words as Weka does: commas and spaces both separate, and `%` starts a comment. */
export class Scanner {
  /** Whether the last word stood in quotes. */
  quoted = false;
  readonly #text: string;
  #at = 0;
  #wordStart = 0;
  #lineStart = 0;
  #line = 1;

  constructor(
    readonly file: string,
    text: string,
  ) {
    // A final line end saves a test for the end of the text in every loop.
    this.#text = text.endsWith("\n") ? text : `${text}\n`;
  }

  get fractionRead(): number {
    return this.#at / this.#text.length;
  }

  /** The place of the last word. */
  place(): Place {
    return {
      file: this.file,
      line: this.#line,
      column: this.#wordStart - this.#lineStart + 1,
      excerpt: this.#text.slice(this.#lineStart, this.#text.indexOf("\n", this.#lineStart)),
    };
  }

  /** Moves to the next word, on this line or a later one. False at the end of the text. */
  findWord(): boolean {
    while (this.#at < this.#text.length) {
      if (!this.atLineEnd()) return true;
      this.#skipLine();
    }
    return false;
  }

  /** Moves to the first word of a later line. False at the end of the text. */
  nextLine(): boolean {
    this.#skipLine();
    return this.findWord();
  }

  #skipLine(): void {
    this.#at = this.#lineStart = this.#text.indexOf("\n", this.#at) + 1;
    this.#line++;
  }

  atLineEnd(): boolean {
    const code = this.#peek();
    return code === newline || code === percent;
  }

  /** Takes a brace, if that is what comes next. */
  take(brace: "{" | "}"): boolean {
    if (this.#peek() !== brace.charCodeAt(0)) return false;
    this.#at++;
    return true;
  }

  /** Whether the last word ended at a no-break space, as in text that was copied from a web page. */
  get atNoBreakSpace(): boolean {
    return this.#text.charCodeAt(this.#at) === noBreakSpace;
  }

  /** The next word of this line, without its quotes; nothing at a brace or at the line's end. */
  word(): string | undefined {
    return this.#word(false);
  }

  /** Like `word`, for a name. Weka does not quote a name for a no-break space, so one inside it is kept. */
  name(): string | undefined {
    return this.#word(true);
  }

  #word(keepsNoBreakSpaces: boolean): string | undefined {
    const text = this.#text;
    const first = this.#peek();
    let end = this.#at;
    this.quoted = first === singleQuote || first === doubleQuote;
    if (this.quoted) {
      for (let escaped = false; text.charCodeAt(++end) !== first || escaped;) {
        if (text.charCodeAt(end) === newline) throw new LineError("this quote is not closed on its line");
        escaped = !escaped && text.charCodeAt(end) === backslash;
      }
      end++;
    } else {
      for (let at = end; ; at++) {
        const code = text.charCodeAt(at);
        if (!endsWord(code)) end = at + 1;
        else if (code !== noBreakSpace || !keepsNoBreakSpaces) break;
      }
      if (end === this.#at) return undefined;
    }
    const word = text.slice(this.#at, end);
    this.#at = end;
    return this.quoted ? unquote(word) : word;
  }

  /** Takes the next word if it is a short, plain decimal, as nearly all are. Otherwise leaves it, giving NaN. */
  plainNumber(): number {
    const text = this.#text;
    const sign = this.#peek();
    let at = this.#at + (sign === minus || sign === plus ? 1 : 0);
    let whole = 0;
    let digits = 0;
    let scale = 0;
    for (; ; at++) {
      const code = text.charCodeAt(at);
      if (code >= zero && code <= zero + 9) {
        whole = whole * 10 + (code - zero);
        digits++;
        scale *= 10;
      } else if (code === point && scale === 0) scale = 1;
      else break;
    }
    // Up to 15 digits both numbers are exact, so their quotient is correctly rounded.
    if (digits === 0 || digits > 15 || !endsWord(text.charCodeAt(at))) return NaN;
    this.#at = at;
    return (sign === minus ? -whole : whole) / (scale || 1);
  }

  #peek(): number {
    let code = this.#text.charCodeAt(this.#at);
    while (separates(code)) code = this.#text.charCodeAt(++this.#at);
    this.#wordStart = this.#at;
    return code;
  }
}
