import type { Command } from "commander";
import { dirname, join } from "node:path";
import { starterFiles } from "../../emit/starter/starter.js";
import { describe } from "../command.js";
import { createProject, projectName, projectPath, shellWord } from "../create-project.js";
import { printNote } from "../terminal.js";

export function define(command: Command): void {
  describe(command, "make a starter application that runs", "huxc create -n my_app")
    .requiredOption("-n, --name <name>", "the application's name", projectPath)
    .action(({ name: path }: { name: string }) => {
      const name = projectName(path);
      const folder = join(dirname(path), `huxapp_${name}`, `src_${name}`);
      const application = createProject(folder, (library) => starterFiles(folder, name, "cpp", library));
      printNote(`Made ${application}. Run it with: huxc simulate -n ${shellWord(path)}`);
    });
}
