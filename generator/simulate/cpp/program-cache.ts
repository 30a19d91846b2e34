// Keeps compiled applications. A program's name ends in the digest of its own bytes, which shows any damage.
// What the compiler said of it is kept in a second file.
import { createHash } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { cacheFolder, keepNewest } from "../cache.js";

const programsKept = 64;

export interface Build {
  readonly program: string;
  /** What the compiler printed. */
  readonly warnings: string;
}

const digestOf = (program: string): string =>
  createHash("sha256").update(readFileSync(program)).digest("hex");

export class ProgramCache {
  readonly #folder = cacheFolder("cpp", { programs: true });

  /** Where to compile a program to, before it is kept. */
  readonly draft = join(this.#folder, `draft.${process.pid}.${Math.random().toString(36).slice(2)}.tmp`);

  /** The program that was kept under `key`, if it is still whole. A damaged one is removed. */
  find(key: string): Build | undefined {
    for (const name of readdirSync(this.#folder).filter((each) => each.startsWith(`${key}-`))) {
      const program = join(this.#folder, name);
      const messages = this.#warningsPath(key);
      if (this.#isWhole(program, key) && existsSync(messages)) {
        for (const path of [program, messages]) utimesSync(path, new Date(), new Date());
        return { program, warnings: readFileSync(messages, "utf8") };
      }
      rmSync(program, { force: true });
    }
    return undefined;
  }

  /** Keeps the draft under `key`, with its warnings. */
  keep(key: string, warnings: string): Build {
    writeFileSync(this.#warningsPath(key), warnings);
    const program = this.#pathFor(this.draft, key);
    renameSync(this.draft, program);
    keepNewest(this.#folder, 2 * programsKept);
    return { program, warnings };
  }

  #warningsPath(key: string): string {
    return join(this.#folder, `${key}.warnings`);
  }

  #pathFor(program: string, key: string): string {
    return join(this.#folder, `${key}-${digestOf(program)}`);
  }

  #isWhole(program: string, key: string): boolean {
    try {
      accessSync(program, constants.X_OK);
      return this.#pathFor(program, key) === program;
    } catch {
      return false;
    }
  }
}
