import type { Command } from "commander";
import { Diagnostics } from "../../input/diagnostics.js";
import { arffText } from "../../learn/arff/write.js";
import { featureTable } from "../../learn/features.js";
import { withLogChoices } from "../../learn/log-formats.js";
import { readAnyModel } from "../../learn/model.js";
import { describe } from "../command.js";
import { addLogOptions, logChoices, type LogFlags, logNotes } from "../log-options.js";
import { withProgress } from "../progress.js";
import { print, printDiagnostics } from "../terminal.js";
import { writeFiles } from "../write-files.js";

export function define(command: Command): void {
  describe(
    command,
    "compute the sensor's window features on labelled logs, as ARFF",
    "sensorloom features model.yaml -o windows.arff",
  )
    .argument("<model>", "a model (.yaml), or MEMS Studio's mlc_settings.json")
    .option("-o, --output <file>", "where to write the ARFF; standard output by default")
    .action(async (file: string, { output, ...flags }: LogFlags & { output?: string }) => {
      const diagnostics = new Diagnostics();
      const model = withLogChoices(readAnyModel(file, diagnostics), logChoices(flags));
      const text = arffText(
        await withProgress("features", (onProgress) =>
          featureTable(model, diagnostics, { onProgress, onNote: logNotes(flags) }),
        ),
      );
      printDiagnostics(diagnostics.all);
      if (output === undefined) await print(text);
      else writeFiles([{ path: output, text }]);
    });
  addLogOptions(command);
}
