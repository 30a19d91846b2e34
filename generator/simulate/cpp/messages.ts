// The line to a compiled application. runtime/cpp/sensorloom/flow/simulation/ has the other end.
import { type ChildProcess, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import type { Field } from "../../../runtime/typescript/flow/output.js";

const events = [
  "sensor",
  "table",
  "node",
  "unused",
  "unregistered",
  "csv",
  "ready",
  "output",
  "classified",
  "reconfigured",
  "refused",
  "counts",
  "failed",
] as const;
const schemas = ["Float", "Double", "Integer", "Long", "Boolean", "String", "Object", "Array"] as const;

export type Event = (typeof events)[number];

export class Message {
  #at = 0;

  constructor(private readonly bytes: Buffer) {}

  get isRead(): boolean {
    return this.#at === this.bytes.length;
  }

  number(): number {
    return this.bytes.readDoubleLE((this.#at += 8) - 8);
  }

  text(): string {
    const length = this.number();
    return this.bytes.toString("utf8", this.#at, (this.#at += length));
  }

  event(): Event {
    return events[this.number()]!;
  }

  /** Reads a count, and then that many items. */
  list<T>(item: () => T, length = this.number()): T[] {
    const items: T[] = [];
    while (items.length < length) items.push(item());
    return items;
  }

  field(name = this.text()): Field {
    const schema = schemas[this.number()]!;
    switch (schema) {
      case "Object":
        return { name, schema, value: this.list(() => this.field()) };
      case "Array":
        return { name, schema, value: this.list(() => this.field("")) };
      case "String":
        return { name, schema, value: this.text() };
      case "Long":
        return { name, schema, value: this.bytes.readBigInt64LE((this.#at += 8) - 8) };
      case "Boolean":
        return { name, schema, value: this.number() !== 0 };
      default:
        return { name, schema, value: this.number() };
    }
  }
}

export class Program {
  readonly #child: ChildProcess;
  readonly #chunks: AsyncIterator<Buffer, void>;
  /** How the program ended. */
  readonly ended: Promise<string>;

  constructor(path: string) {
    // What the application prints goes to standard error, and leaves the results clean.
    const child = (this.#child = spawn(path, { stdio: ["ignore", 2, 2, "pipe", "pipe"] }));
    this.#chunks = (child.stdio[3] as Readable)[Symbol.asyncIterator]() as AsyncIterator<Buffer, void>;
    this.ended = new Promise((resolve) => {
      child.on("error", (error) => resolve(`could not be started: ${error.message}`));
      child.on("exit", (code, signal) =>
        resolve(signal ? `was ended by ${signal}` : `exited with status ${code!}`),
      );
    });
    // A program that has died is noticed when its answer is read.
    child.stdio[4]!.on("error", () => undefined);
  }

  send(numbers: Float64Array): void {
    (this.#child.stdio[4] as Writable).write(
      new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength),
    );
  }

  /** The program says nothing more until it has an answer, so a message ends with a chunk. */
  async receive(): Promise<Message> {
    const chunks: Buffer[] = [];
    for (let size = 0, total = Infinity; size < total;) {
      const chunk = await this.#chunks.next();
      if (chunk.done) throw new Error(`the application ${await this.ended}`);
      chunks.push(chunk.value);
      size += chunk.value.length;
      if (total === Infinity && size >= 4) total = 4 + Buffer.concat(chunks, 4).readUInt32LE();
    }
    return new Message(Buffer.concat(chunks).subarray(4));
  }

  close(): void {
    this.#child.kill("SIGKILL");
  }
}
