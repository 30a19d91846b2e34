import { type Command, Option } from "commander";
import { type Language, starterFiles, starterSpec } from "../../emit/starter/starter.js";
import { describe } from "../command.js";
import { createProject, projectName, projectPath, shellWord } from "../create-project.js";
import { printNote } from "../terminal.js";

export function define(command: Command): void {
  describe(
    command,
    "make a starter project: an application that runs, and a spec to edit",
    "sensorloom init shake --language cpp",
  )
    .argument("<name>", "the project's folder", projectPath)
    .addOption(
      new Option("--language <language>", "the application's language").choices(["ts", "cpp"]).default("ts"),
    )
    .action((folder: string, { language }: { language: Language }) => {
      const application = createProject(folder, (library) => [
        ...starterFiles(folder, projectName(folder), language, library),
        starterSpec(folder, language, library),
      ]);
      printNote(`Run it with: npx sensorloom simulate ${shellWord(application)}`);
    });
}
