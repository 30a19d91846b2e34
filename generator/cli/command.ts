import { type Command, Option } from "commander";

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
