import type { Command } from "commander";
import { basename, parse } from "node:path";
import { Diagnostics } from "../../input/diagnostics.js";
import { classifierOptions } from "../../learn/training/classifier-options.js";
import { treeHeader } from "../../learn/tree/write-header.js";
import { describe, repeatable, usageError } from "../command.js";
import { printDiagnostics } from "../terminal.js";
import { trainTree } from "../train-tree.js";
import { writeFiles } from "../write-files.js";

interface Options {
  readonly output?: string;
  readonly name?: string;
  readonly clfCfg: readonly string[];
}

async function run(words: readonly string[], options: Options, command: Command): Promise<void> {
  // One -clf-cfg may be followed by several settings.
  const isSetting = (word: string): boolean => /^\w{3,}:\w+:/.test(word);
  const [file, ...others] = words.filter((word) => !isSetting(word));
  if (file === undefined || others.length > 0) usageError(command, "name one ARFF file");
  const diagnostics = new Diagnostics();
  const training = classifierOptions([...options.clfCfg, ...words.filter(isSetting)], diagnostics);
  const { tree } = await trainTree(file, training, diagnostics);
  const name = options.name ?? parse(options.output ?? file).name;
  writeFiles([
    { path: options.output ?? `${name}.hpp`, text: treeHeader({ ...tree, name }, basename(file)) },
  ]);
  printDiagnostics(diagnostics.all);
}

export function define(command: Command): void {
  describe(
    command,
    "train a decision tree on an ARFF file and write it as a header",
    "huxc arff2hpp -o pose.hpp -n pose pose.arff -clf-cfg int:max_depth:2",
  )
    .usage("[options] <arff>")
    .argument("<arff...>", "the labelled rows")
    .option("-o, --output <file>", "the header to write (default: NAME.hpp)")
    .option("-n, --name <name>", "the tree's namespace is NAME_description (default: the file's name)")
    .addOption(
      repeatable("--clf-cfg <type:key:value>", "a scikit-learn parameter; repeatable; also -clf-cfg"),
    )
    .action(run);
}
