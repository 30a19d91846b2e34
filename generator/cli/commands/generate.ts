import { type Command, InvalidArgumentError, Option } from "commander";
import { namespaceFor } from "../../emit/cpp/constants.js";
import { depfile } from "../../emit/depfile.js";
import { emitOutputs, type Outputs } from "../../emit/outputs.js";
import { resolvedYaml } from "../../emit/resolved.js";
import { Diagnostics } from "../../input/diagnostics.js";
import { isPart } from "../../catalog/catalog.js";
import { loadCatalog } from "../../catalog/load-catalog.js";
import { toResolved } from "../../catalog/resolved.js";
import { describe, includeOption, usageError } from "../command.js";
import { runGenerator, splitCommand } from "../external-generator.js";
import { findLeftovers } from "../output/leftovers.js";
import { printDiagnostics, printNote } from "../terminal.js";
import { type Output, staleFiles, writeFiles } from "../write-files.js";

interface Options extends Outputs {
  readonly includePath: string[];
  readonly package: string;
  readonly likePigweed?: boolean;
  readonly generator?: string[];
  readonly stamp?: string;
  readonly depfile?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly verbose?: boolean;
}

type Files = readonly Output[];

async function make(specs: readonly string[], options: Options, inputs: Set<string>): Promise<Files> {
  const diagnostics = new Diagnostics();
  const catalog = loadCatalog(specs, diagnostics, {
    includePaths: options.includePath,
    inputs,
    likePigweed: options.likePigweed,
  });
  const partFlag = (["cpp", "c"] as const).find((flag) => options[flag] !== undefined);
  if (partFlag && !catalog.sensors.some(isPart)) {
    diagnostics.warning(
      catalog.sensors[0]!.origin,
      `no spec has a source (a channel instance with an id), so --${partFlag} writes nothing`,
    );
  }
  printDiagnostics(diagnostics.all);
  const { header, generator, stamp, c, cpp, ts, docs, tokens } = options;
  const named: Files = [
    ...(generator
      ? [{ path: header!, text: runGenerator(generator, resolvedYaml(toResolved(catalog))) }]
      : []),
    ...(await emitOutputs(catalog, {
      header: generator ? undefined : header,
      package: options.package,
      tokens,
    })),
  ];
  const inFolders = await emitOutputs(catalog, {
    c,
    cpp,
    ts,
    docs,
    importExtension: options.importExtension,
  });
  if (stamp === undefined) return [...named, ...inFolders];
  const { withStamp } = await import("../../emit/stamp.js");
  return [...withStamp(stamp, inFolders), ...named];
}

const leftoverMessage =
  "this generated file belongs to none of these specs; delete it, or give each set of specs its own output folder";

function check(files: Files, options: Options): void {
  const diagnostics = new Diagnostics();
  for (const { path } of staleFiles(files))
    diagnostics.error({ file: path }, "this file is missing or out of date; run generate without --check");
  for (const file of findLeftovers(options, files)) diagnostics.error({ file }, leftoverMessage);
  diagnostics.throwIfErrors();
}

function write(outputs: Files, options: Options, inputs: ReadonlySet<string>): void {
  const files = [...outputs];
  if (options.depfile !== undefined)
    files.push({ path: options.depfile, text: depfile(files[0]?.path ?? options.depfile, inputs) });
  const written = new Set(writeFiles(files));
  for (const file of files) {
    if (written.has(file) && (options.verbose || options.watch)) printNote(`wrote ${file.path}`);
    else if (options.verbose) printNote(`up to date: ${file.path}`);
  }
  printDiagnostics(
    findLeftovers(options, files).map((file) => ({ severity: "warning", file, message: leftoverMessage })),
  );
}

async function run(specs: readonly string[], options: Options, inputs = new Set<string>()): Promise<void> {
  const files = await make(specs, options, inputs);
  if (options.check) check(files, options);
  else write(files, options, inputs);
}

function parseGenerator(text: string): string[] {
  const words = splitCommand(text);
  if (!words) throw new InvalidArgumentError("It is empty, or has an unclosed quote.");
  return words;
}

export function define(command: Command): void {
  describe(
    command,
    "make C++, TypeScript, a token database or reference pages from specs",
    "sensorloom generate light.yaml --header gen/light.h --ts gen/ts",
  )
    .argument("<spec...>", "sensor files")
    .addOption(includeOption())
    .option("--header <file>", "write the C++ constants to this file")
    .option("--package <name>", "the namespace of the constants", "pw.sensor")
    .option("--like-pigweed", "give exactly Pigweed's names and tokens, and add no names to the header")
    .option(
      "-g, --generator <command>",
      "make the header with your own program, as resolve does",
      parseGenerator,
    )
    .option("--c <dir>", "write C99 drivers to this folder")
    .option("--cpp <dir>", "write C++ configurations and drivers to this folder")
    .option("--ts <dir>", "write TypeScript constants, configurations and drivers to this folder")
    .addOption(
      new Option(
        "--import-extension <extension>",
        'how index.ts names its modules; "ts" suits Node\'s type stripping',
      )
        .choices(["js", "ts"])
        .default("js"),
    )
    .option("--tokens <file>", "write Pigweed's CSV token database to this file")
    .option("--docs <dir>", "write a Markdown page for each sensor, and an index, to this folder")
    .option("--depfile <file>", "list the files that were read, for Make or Ninja")
    .option("--stamp <file>", "write a file that changes whenever a file in the output folders does")
    .addOption(
      new Option("--check", "write nothing, and fail if an output is out of date or left over").conflicts([
        "watch",
        "depfile",
      ]),
    )
    .option("--watch", "generate again whenever a file that was read changes")
    .option("-v, --verbose", "list the outputs")
    // The rules pass `generator_args` on. Pigweed's generator takes these two, and they change nothing there either.
    .addOption(new Option("--language <name>").choices(["cpp"]).hideHelp())
    .addOption(new Option("--zephyr").hideHelp())
    .action(async (specs: string[], options: Options) => {
      const { header, c, cpp, ts, tokens, docs, stamp } = options;
      if ([header, c, cpp, ts, tokens, docs, stamp].every((path) => path === undefined))
        usageError(command, "name at least one output: --header, --c, --cpp, --ts, --tokens or --docs");
      if (options.generator && header === undefined)
        usageError(
          command,
          "--generator needs --header, which names the file that the generator's output goes to",
        );
      if (!namespaceFor(options.package))
        usageError(
          command,
          `--package "${options.package}" is not a valid name for a C++ namespace; write it like "acme.sensors"`,
        );
      if (!options.watch) return run(specs, options);
      const { watch } = await import("../watch.js");
      return watch((inputs) => run(specs, options, inputs));
    });
}
