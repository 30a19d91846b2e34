import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { decodeWindows1252, plainText, utf16Order } from "../../runtime/typescript/log/encoding.js";
import { announceRead } from "../../runtime/typescript/log/file-reads.js";
import { type Diagnostics, systemReason } from "./diagnostics.js";

/** A file's bytes, or nothing if it has more than `limit`. A pipe or a device is read only that far. */
function readBytes(file: string, limit: number): Buffer | undefined {
  announceRead(file);
  const descriptor = openSync(file, "r");
  try {
    const chunks: Buffer[] = [];
    const { size } = fstatSync(descriptor);
    if (size > limit) return undefined;
    for (let total = 0; total <= limit;) {
      const chunk = Buffer.allocUnsafe(total === 0 ? Math.max(size, 2048) : 2048);
      const count = readSync(descriptor, chunk);
      if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

function decode(file: string, bytes: Buffer, diagnostics: Diagnostics): string {
  const utf16 = utf16Order(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const text = decodeWindows1252(bytes);
  const lines = text.slice(0, text.search(/[^\0-\x7f]|$/)).split("\n");
  const sample = /[^\0-\x7f]+/.exec(text)?.[0].slice(0, 20) ?? "";
  diagnostics.warning(
    { file, line: lines.length, column: lines.at(-1)!.length + 1 },
    `this file is not UTF-8, so it was read as Windows-1252, which gives "${sample}" here; save it as UTF-8 to be sure of the encoding`,
  );
  return text;
}

/** A file's text in whatever encoding it was saved, with `\n` line ends; or nothing, after reporting why. */
export function readTextFile(file: string, maxMiB: number, diagnostics: Diagnostics): string | undefined {
  let bytes: Buffer | undefined;
  try {
    bytes = readBytes(file, maxMiB * 2 ** 20);
  } catch (error) {
    diagnostics.error({ file }, `cannot read this file: ${systemReason(error)}`);
    return undefined;
  }
  if (!bytes) {
    diagnostics.error({ file }, `this file is larger than the limit of ${maxMiB} MiB`);
    return undefined;
  }
  const text = decode(file, bytes, diagnostics);
  if (text.includes("\0")) {
    const line = text.slice(0, text.indexOf("\0")).split("\n").length;
    diagnostics.error(
      { file },
      `this file is not text in UTF-8 or UTF-16, as line ${line} holds a zero byte; save it as UTF-8`,
    );
    return undefined;
  }
  return plainText(text);
}
