// Keeps compiled applications. A program's name ends in the digest of its own bytes, which shows any damage.
import { createHash } from "node:crypto";
import { accessSync, constants, readdirSync, readFileSync, renameSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder, keepNewest } from "../cache.js";

const programsKept = 64;

const digestOf = (program: string): string =>
  createHash("sha256").update(readFileSync(program)).digest("hex");

export class ProgramCache {
  readonly #folder = cacheFolder("cpp", { programs: true });

  /** Where to compile a program to, before it is kept. */
  readonly draft = join(this.#folder, `draft.${process.pid}.${Math.random().toString(36).slice(2)}.tmp`);

  /** The program that was kept under `key`, if it is still whole. A damaged one is removed. */
  find(key: string): string | undefined {
    for (const name of readdirSync(this.#folder).filter((each) => each.startsWith(`${key}-`))) {
      const program = join(this.#folder, name);
      if (this.#isWhole(program, key)) {
        utimesSync(program, new Date(), new Date());
        return program;
      }
      rmSync(program, { force: true });
    }
    return undefined;
  }

  /** Keeps the draft under `key`, and returns its new path. */
  keep(key: string): string {
    const program = this.#pathFor(this.draft, key);
    renameSync(this.draft, program);
    keepNewest(this.#folder, programsKept);
    return program;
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
