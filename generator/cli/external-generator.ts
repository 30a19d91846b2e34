import { announceRead } from "../../runtime/typescript/log/file-reads.js";

/** Splits a command at white space outside quotes. Nothing else in it has a meaning, as no shell sees it. */
export function splitCommand(command: string): string[] | undefined {
  const words = command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+|["']/g) ?? [];
  if (words.length === 0 || words.some((word) => word === '"' || word === "'")) return undefined;
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** What a generator prints, given `input`. Its own messages go straight to standard error. */
export function runGenerator([program, ...args]: readonly string[], input: string): Buffer {
  // Its other arguments may name anything, the output included, so only its own code counts as an input.
  const isInterpreter = /(^|[\\/])(python[\d.]*|node|tsx|(ba)?sh|ruby|perl)(\.exe)?$/.test(program!);
  announceRead((isInterpreter && args.find((word) => !word.startsWith("-"))) || program!);
  // Loading this module takes a tenth of a small run, and most runs have no generator.
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const { error, status, signal, stdout } = spawnSync(program!, args, {
    input,
    stdio: ["pipe", "pipe", "inherit"],
    maxBuffer: 2 ** 30,
  });
  const code = error && "code" in error ? String(error.code) : undefined;
  // A generator need not read its input.
  if (error && code !== "EPIPE") {
    throw new Error(
      `cannot run the generator "${program!}": ${code === "ENOENT" ? "there is no such program" : (code ?? error.message)}`,
    );
  }
  if (status !== 0)
    throw new Error(
      `the generator "${program!}" ${signal ? `was ended by ${signal}` : `failed with exit code ${status!}`}`,
    );
  return stdout;
}
