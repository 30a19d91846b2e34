import { Command, CommanderError } from "commander";
import { LogError } from "../../runtime/typescript/log/log-error.js";
import { InputError } from "../input/diagnostics.js";
import { packageRoot, packageVersion } from "../installation.js";
import { withFlags } from "../simulate/log-choices.js";
import type { CommandModule } from "./command.js";
import { recordRun } from "./output/run-record.js";
import { print, printDiagnostics, printNote } from "./terminal.js";

export type BinaryName = "sensorloom" | "huxc";

const programs = {
  sensorloom: {
    description: "Describe a sensor once in YAML; get typed constants, drivers and dataflow applications.",
    commands: [
      "check",
      "resolve",
      "generate",
      "include-dir",
      "parts",
      "decode",
      "read",
      "scan",
      "export",
      "init",
      "simulate",
      "run",
      "features",
      "train",
      "mlc",
      "place",
    ],
  },
  huxc: { description: "Huxon's commands, on Sensorloom.", commands: ["create", "simulate", "arff2hpp"] },
};

async function buildProgram(name: BinaryName, asked: string | undefined): Promise<Command> {
  const { description, commands } = programs[name];
  const program = new Command(name).description(description).version(packageVersion()).exitOverride();
  program.showHelpAfterError("(add --help for usage and an example)");
  program.configureOutput({
    writeOut: (text) => void print(text),
    writeErr: (text) => printNote(text.replace(/\n$/, "")),
  });
  recordRun(program);
  // A build tool starts us thousands of times, so only the command that was asked for is loaded.
  for (const command of asked !== undefined && commands.includes(asked) ? [asked] : commands) {
    const file = name === "huxc" ? `huxc-${command}` : command;
    const { define } = (await import(`./commands/${file}.ts`)) as CommandModule;
    define(program.command(command));
  }
  return program;
}

/** The command is one bundle, but for a few large packages that an unpacked tarball does not have. */
function explain(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const [, missing] = /^Cannot find module '([\w-]+)'/.exec(message) ?? [];
  return missing === undefined
    ? message
    : `this command needs the package ${missing}, which is not installed; run "npm install --omit=dev --ignore-scripts" in ${packageRoot}`;
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) printDiagnostics(error.diagnostics);
  else if (error instanceof LogError)
    printDiagnostics([{ severity: "error", ...error.problem, message: withFlags(error.problem) }]);
  else if (process.env["SENSORLOOM_DEBUG"]) throw error;
  else printNote(`error: ${explain(error)}`);
  return 1;
}

export async function main(name: BinaryName, args: readonly string[]): Promise<void> {
  try {
    const program = await buildProgram(name, args[0]);
    // Huxon spells one long option with a single dash.
    await program.parseAsync(
      args.map((arg) => (name === "huxc" && arg === "-clf-cfg" ? `-${arg}` : arg)),
      { from: "user" },
    );
  } catch (error) {
    process.exitCode = exitCodeFor(error);
  }
}
