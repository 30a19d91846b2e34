import { expect } from "chai";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "sensorloom-test-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Copies what the package ships into a folder. */
export function copyPackage(folder: string) {
  const { files } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const name of ["package.json", ...files.filter((pattern: string) => !pattern.startsWith("!"))]) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
}

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A folder of files in which a test runs commands. It is removed when the tests end. */
export class Workspace {
  readonly dir = mkdtempSync(join(scratch, "w"));

  constructor(files: Record<string, string | Uint8Array> = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string) {
    return join(this.dir, name);
  }

  write(name: string, content: string | Uint8Array) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name: string) {
    return readFileSync(this.path(name), "utf8");
  }

  /** Makes this an ES module project in which `import "sensorloom"` finds the built package. */
  linkPackage() {
    this.write("package.json", '{ "type": "module" }');
    mkdirSync(this.path("node_modules"), { recursive: true });
    symlinkSync(root, this.path("node_modules/sensorloom"));
    return this;
  }

  run(
    command: string,
    args: string[] = [],
    options: { input?: string | Uint8Array; env?: Record<string, string>; cwd?: string } = {},
  ): Result {
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      cwd: this.path(options.cwd ?? "."),
      input: options.input,
      env: { ...process.env, SENSORLOOM_CACHE: join(scratch, "cache"), ...options.env },
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 170_000,
    });
    if (error) throw error;
    return { status, stdout, stderr };
  }

  sensorloom(...args: string[]) {
    return this.run(process.execPath, [join(root, "dist/bin/sensorloom.cjs"), ...args]);
  }

  huxc(...args: string[]) {
    return this.run(process.execPath, [join(root, "dist/bin/huxc.cjs"), ...args]);
  }
}

/** The standard output of a run that must succeed. */
export function succeeds({ status, stdout, stderr }: Result) {
  expect(status, `${stderr}\n${stdout}`.slice(0, 6000)).to.equal(0);
  return stdout;
}

/** Checks that a run refused its input, with all of `parts` in the message and no stack trace. */
export function refuses({ status, stderr }: Result, ...parts: string[]) {
  expect(status, stderr).to.equal(1);
  for (const part of parts) expect(stderr).to.include(part);
  expect(stderr).not.to.match(/^\s+at .*:\d+:\d+\)?$/m);
}
