// Keeps compiled applications. An executable's name ends in the digest of its own bytes, which shows any damage.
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

interface Build {
  readonly executable: string;
  /** What the compiler printed. */
  readonly warnings: string;
}

const digestOf = (executable: string): string =>
  createHash("sha256").update(readFileSync(executable)).digest("hex");

export class ExecutableCache {
  readonly #folder = cacheFolder("cpp", { programs: true });

  /** Where to compile an executable to, before it is kept. */
  readonly draft = join(this.#folder, `draft.${process.pid}.${Math.random().toString(36).slice(2)}.tmp`);

  /** The executable that was kept under `key`, if it is still whole. A damaged one is removed. */
  find(key: string): Build | undefined {
    for (const name of readdirSync(this.#folder).filter((each) => each.startsWith(`${key}-`))) {
      const executable = join(this.#folder, name);
      const messages = this.#warningsPath(key);
      if (this.#isWhole(executable, key) && existsSync(messages)) {
        for (const path of [executable, messages]) utimesSync(path, new Date(), new Date());
        return { executable, warnings: readFileSync(messages, "utf8") };
      }
      rmSync(executable, { force: true });
    }
    return undefined;
  }

  /** Keeps the draft under `key`, with its warnings. */
  keep(key: string, warnings: string): Build {
    writeFileSync(this.#warningsPath(key), warnings);
    const executable = this.#pathFor(this.draft, key);
    renameSync(this.draft, executable);
    keepNewest(this.#folder, 2 * programsKept);
    return { executable, warnings };
  }

  #warningsPath(key: string): string {
    return join(this.#folder, `${key}.warnings`);
  }

  #pathFor(executable: string, key: string): string {
    return join(this.#folder, `${key}-${digestOf(executable)}`);
  }

  #isWhole(executable: string, key: string): boolean {
    try {
      accessSync(executable, constants.X_OK);
      return this.#pathFor(executable, key) === executable;
    } catch {
      return false;
    }
  }
}
