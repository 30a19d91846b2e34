// Users' text and numbers reach C++ through these functions only.
import { shortestFloat32 } from "../../../runtime/typescript/float32.js";

/** A string literal with these bytes, whatever character set the compiler assumes. */
export function cppBytes(bytes: Uint8Array): string {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const escaped = Buffer.from(bytes)
    .toString("latin1")
    .replace(/["\\]|(?<=\?)\?/g, "\\$&")
    .replace(/[^ -~]/g, octal);
  return `"${escaped}"`;
}

/** A string literal with the text's UTF-8 bytes. */
export function cppString(text: string): string {
  return cppBytes(Buffer.from(text));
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
