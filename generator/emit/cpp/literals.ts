// Users' text and numbers reach C++ through these functions only.
import { shortestFloat32 } from "../../../runtime/typescript/float32.js";

/** A string literal with the same UTF-8 bytes, whatever character set the compiler assumes. */
export function cppString(text: string): string {
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  const escaped = text
    .replace(/["\\]|(?<=\?)\?/g, "\\$&")
    .replace(/[^ -~]+/g, (run) => Array.from(Buffer.from(run), octal).join(""));
  return `"${escaped}"`;
}

/** Text for one `//` line. A final backslash, or the trigraph for one, would swallow the next line. */
export function cppComment(text: string): string {
  return text
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, " ")
    .trim()
    .replace(/(\\|\?\?\/)$/, "$1.");
}

export function cppFloat(value: number): string {
  const digits = String(shortestFloat32(value));
  return /[.e]/.test(digits) ? `${digits}f` : `${digits}.0f`;
}
