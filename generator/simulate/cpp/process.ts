// Runs a compiled application, and carries numbers to it and messages from it.
import { type ChildProcess, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { Message } from "./messages.js";

export class SimulationProcess {
  readonly #child: ChildProcess;
  readonly #chunks: AsyncIterator<Buffer, void>;
  /** How the process ended. */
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
    // A process that has died is noticed when its answer is read.
    child.stdio[4]!.on("error", () => undefined);
  }

  send(numbers: Float64Array): void {
    (this.#child.stdio[4] as Writable).write(
      new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength),
    );
  }

  /** The process says nothing more until it has an answer, so a message ends with a chunk. */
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
