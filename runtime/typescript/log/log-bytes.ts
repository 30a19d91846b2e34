import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { TextDecoder } from "node:util";
import { systemReason } from "../system-reason.js";
import { decodeWindows1252, plainText, utf16Order } from "./encoding.js";
import { announceRead } from "./file-reads.js";
import { LogError } from "./log-error.js";

const chunkBytes = 2 ** 16;
const maxLineBytes = 2 ** 20;
const [lineFeed, carriageReturn] = [10, 13];

/** A log's bytes, a few whole lines at a time. */
export class LogBytes {
  /**
   * Whole lines, each ended by `\n`. Those from `at` on are unread.
   * @internal Its type would make the published declarations need Node's.
   */
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  linesRead = 0;
  /** Whether `bytes` holds zero bytes, as a card does that lost power. Each run of them is cut down to one. */
  hasZeros = false;
  /** Whether `bytes` holds the file's last line, and the file did not end that line. */
  isUnfinished = false;
  /** False for a pipe, where reading ahead means waiting. */
  readonly isFile: boolean;

  readonly #descriptor: number;
  readonly #size: number;
  readonly #chunk = Buffer.allocUnsafe(chunkBytes);
  // Reused, as dead buffers would pile up between collections. A chunk grows by half when it leaves UTF-16.
  readonly #lines = Buffer.allocUnsafe(maxLineBytes + 2 * chunkBytes);
  #rest: Buffer = Buffer.alloc(0);
  #bytesRead = 0;
  #utf16: TextDecoder | undefined;

  constructor(
    private readonly file: string,
    private readonly onProgress?: (fraction: number) => void,
  ) {
    announceRead(file);
    this.#descriptor = this.#attempt(() => openSync(file, "r"));
    const status = fstatSync(this.#descriptor);
    this.#size = status.size;
    this.isFile = status.isFile();
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  /** The next line, or nothing at the end of the file. */
  nextLine(): string | undefined {
    if (!this.fill()) return undefined;
    const start = this.at;
    this.at = this.bytes.indexOf(lineFeed, start) + 1;
    this.linesRead++;
    const text = this.bytes.toString("latin1", start, this.at - 1);
    if (!/[^\t -~]/.test(text)) return text;
    const line = this.bytes.subarray(start, this.at - 1);
    return plainText(isUtf8(line) ? line.toString("utf8") : decodeWindows1252(line));
  }

  /** Makes sure that `bytes` has an unread line, unless the file has ended. */
  fill(): boolean {
    while (this.at === this.bytes.length) {
      const chunk = this.#readChunk();
      if (!chunk && this.#rest.length === 0) return false;
      this.isUnfinished = !chunk && this.#rest.at(-1) !== carriageReturn;
      const kept = this.#rest.copy(this.#lines);
      let bytes: Buffer = this.#lines.subarray(
        0,
        kept + (chunk ?? Buffer.of(lineFeed)).copy(this.#lines, kept),
      );
      this.hasZeros = bytes.includes(0);
      if (this.hasZeros) bytes = rewritten(bytes, (text) => text.replace(/\0+/g, "\0"));
      const end = endOfLastLine(bytes);
      this.#rest = bytes.subarray(end);
      if (this.#rest.length > maxLineBytes) {
        const message = "this line is longer than 1 MiB";
        throw new LogError({ file: this.file, line: this.linesRead + 1, message });
      }
      const lines = bytes.subarray(0, end);
      this.bytes = lines.includes(carriageReturn) ? rewritten(lines, plainText) : lines;
      this.at = 0;
    }
    return true;
  }

  /** The next bytes, with UTF-16 turned into UTF-8. */
  #readChunk(): Buffer | undefined {
    const count = this.#attempt(() => readSync(this.#descriptor, this.#chunk));
    if (count === 0) return undefined;
    const bytes = this.#chunk.subarray(0, count);
    const order = this.#bytesRead === 0 ? utf16Order(bytes) : undefined;
    // A serial capture may start with a zero byte too, but UTF-16 has a mark or many of them.
    if (order && (bytes[0]! >= 0xfe || bytes.subarray(2, 6).includes(0)))
      this.#utf16 = new TextDecoder(order);
    this.#bytesRead += count;
    if (this.#size > 0) this.onProgress?.(Math.min(1, this.#bytesRead / this.#size));
    return this.#utf16 ? Buffer.from(this.#utf16.decode(bytes, { stream: true })) : bytes;
  }

  #attempt<T>(call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw new LogError({ file: this.file, message: `cannot read this file: ${systemReason(error)}` });
    }
  }
}

/** Applies an edit that only shortens, in place. Latin-1 carries any bytes through a string unchanged. */
function rewritten(bytes: Buffer, edit: (text: string) => string): Buffer {
  return bytes.subarray(0, bytes.write(edit(bytes.toString("latin1")), "latin1"));
}

/** Carriage returns at the very end are left for later, as their line feed may follow. */
function endOfLastLine(bytes: Buffer): number {
  let end = bytes.length;
  while (bytes[end - 1] === carriageReturn) end--;
  while (end > 0 && bytes[end - 1] !== lineFeed && bytes[end - 1] !== carriageReturn) end--;
  return end;
}
