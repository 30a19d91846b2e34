import { type Command, InvalidArgumentError, Option } from "commander";

/** What each file under commands/ exports. */
export interface CommandModule {
  readonly define: (command: Command) => void;
}

/** Gives a command its summary and the example that `--help` shows. */
export function describe(command: Command, summary: string, example: string): Command {
  return command.description(summary).addHelpText("after", `\nExample:\n  ${example}`);
}

/** An option that may be given many times; its value is the list. */
export function repeatable(flags: string, description: string): Option {
  return new Option(flags, description)
    .argParser((value: string, earlier: string[]) => [...earlier, value])
    .default([], "none");
}

export function includeOption(description = "folder to search for dependencies; repeatable"): Option {
  return repeatable("-I, --include-path <dir>", description);
}

/** `--format`, with the first choice as its default. */
export function formatOption(...choices: [string, ...string[]]): Option {
  return new Option("--format <format>", "output format").choices(choices).default(choices[0]);
}

/** Stops with exit code 2. */
export function usageError(command: Command, message: string): never {
  return command.error(`error: ${message}`, { exitCode: 2 });
}

/** What the arguments of `--set` say, by setting. */
export function settingsGiven(command: Command, texts: readonly string[]): Record<string, string> {
  const pairs = texts.map(
    (text) =>
      /^(\w+)=(.+)$/.exec(text)?.slice(1) ?? usageError(command, `--set takes setting=value, not "${text}"`),
  );
  return Object.fromEntries(pairs) as Record<string, string>;
}

/** The parser of an option that takes a whole number, in decimal or with 0x. */
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const number = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
    if (number >= min && number <= max) return number;
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}
