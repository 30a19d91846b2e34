import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { TextDecoder } from "node:util";
import { systemReason } from "../system-reason.js";
import { decodeWindows1252, plainText, utf16Order } from "./encoding.js";
import { announceRead } from "./file-reads.js";
import { LogError, type LogProblem } from "./log-error.js";

export interface LogCallbacks {
  /** Called with the fraction of the file that has been read; never for a pipe. */
  readonly onProgress?: (fraction: number) => void;
  /** Each kind of warning is given once for a file. */
  readonly onWarning?: (warning: LogProblem) => void;
}

const chunkBytes = 2 ** 16;
const maxLineBytes = 2 ** 20;
const [lineFeed, carriageReturn] = [10, 13];

/** A log's bytes, a few whole lines at a time. */
export class LogFile {
  /**
   * Whole lines, each ended by `\n`; those from `at` on are unread.
   * @internal Its type would make the published declarations need Node's.
   */
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  /** The number of the line that was read last. */
  line = 0;

  readonly #descriptor: number;
  readonly #size: number;
  readonly #chunk = Buffer.allocUnsafe(chunkBytes);
  // Reused, as dead buffers would pile up between collections. A chunk grows by half when it leaves UTF-16.
  readonly #lines = Buffer.allocUnsafe(maxLineBytes + 2 * chunkBytes);
  readonly #warned = new Set<string>();
  #rest: Buffer = Buffer.alloc(0);
  #bytesRead = 0;
  #utf16: TextDecoder | undefined;

  constructor(
    readonly file: string,
    private readonly callbacks: LogCallbacks,
  ) {
    announceRead(file);
    this.#descriptor = this.#attempt(() => openSync(file, "r"));
    this.#size = fstatSync(this.#descriptor).size;
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  fail(message: string, line = this.line): never {
    throw new LogError({ file: this.file, ...(line > 0 && { line }), message });
  }

  warnOnce(kind: string, message: string, line = this.line): void {
    if (this.#warned.has(kind)) return;
    this.#warned.add(kind);
    this.callbacks.onWarning?.({ file: this.file, ...(line > 0 && { line }), message });
  }

  /** The next line, or nothing at the end of the file. */
  nextLine(): string | undefined {
    if (!this.fill()) return undefined;
    const start = this.at;
    this.at = this.bytes.indexOf(lineFeed, start) + 1;
    this.line++;
    const line = this.bytes.subarray(start, this.at - 1);
    return plainText(isUtf8(line) ? line.toString("utf8") : decodeWindows1252(line));
  }

  /** Takes back the lines that were read last. */
  unread(lines: readonly string[]): void {
    this.bytes = Buffer.concat([Buffer.from([...lines, ""].join("\n")), this.bytes.subarray(this.at)]);
    this.at = 0;
    this.line -= lines.length;
  }

  /** Makes sure that `bytes` has an unread line, unless the file has ended. */
  fill(): boolean {
    while (this.at === this.bytes.length) {
      const chunk = this.#readChunk();
      if (!chunk && this.#rest.length === 0) return false;
      const kept = this.#rest.copy(this.#lines);
      const bytes = this.#lines.subarray(0, kept + (chunk ?? Buffer.of(lineFeed)).copy(this.#lines, kept));
      if (bytes.includes(0)) this.fail("this is not text in UTF-8 or UTF-16; save it as CSV", 0);
      const end = endOfLastLine(bytes);
      this.#rest = bytes.subarray(end);
      if (this.#rest.length > maxLineBytes) this.fail("this line is longer than 1 MiB", this.line + 1);
      // Latin-1 carries any bytes through a string unchanged.
      const hasReturns = bytes.includes(carriageReturn);
      this.bytes = bytes.subarray(
        0,
        hasReturns ? bytes.write(plainText(bytes.toString("latin1", 0, end)), "latin1") : end,
      );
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
    if (order) this.#utf16 = new TextDecoder(order);
    this.#bytesRead += count;
    if (this.#size > 0) this.callbacks.onProgress?.(Math.min(1, this.#bytesRead / this.#size));
    return this.#utf16 ? Buffer.from(this.#utf16.decode(bytes, { stream: true })) : bytes;
  }

  #attempt<T>(call: () => T): T {
    try {
      return call();
    } catch (error) {
      return this.fail(`cannot read this file: ${systemReason(error)}`, 0);
    }
  }
}

/** Carriage returns at the very end are left for later, as their line feed may follow. */
function endOfLastLine(bytes: Buffer): number {
  let end = bytes.length;
  while (bytes[end - 1] === carriageReturn) end--;
  while (end > 0 && bytes[end - 1] !== lineFeed && bytes[end - 1] !== carriageReturn) end--;
  return end;
}
