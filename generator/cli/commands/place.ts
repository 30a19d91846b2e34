import type { Command } from "commander";
import { loadApplication } from "../../simulate/load.js";
import { placeApplication, type SensorPlacement } from "../../simulate/place.js";
import { placementFiles } from "../../simulate/placement-files.js";
import { describe } from "../command.js";
import { applicationIncludeOption, loadOptions } from "../run-simulation.js";
import { print, printNote } from "../terminal.js";
import { writeFiles } from "../write-files.js";

const traffic = (bytes: number): string => `${Number(bytes.toFixed(1))} bytes/s`;

function report({ sensor, trees, needsSamples, bytesPerSecond }: SensorPlacement): string {
  const lines = trees.flatMap(({ name, runsOn, reason, bytesPerSecond: own }) => [
    `  ${name} runs ${runsOn === "sensor" ? "in the sensor" : "on the processor"}: ${reason}`,
    ...(own
      ? [`    bus traffic: ${traffic(own.sensor)} in the sensor, ${traffic(own.processor)} on the processor`]
      : []),
  ]);
  const samples = needsSamples ? "samples are still read, for other nodes" : "no samples are read";
  if (bytesPerSecond)
    lines.push(
      `  in all, ${traffic(bytesPerSecond.placed)} with this placement and ${traffic(bytesPerSecond.unplaced)} without it; ${samples}`,
    );
  return `${sensor.label} (${sensor.part.name})\n${lines.join("\n")}\n`;
}

export function define(command: Command): void {
  describe(
    command,
    "say where each of an application's trees will run, and why",
    "sensorloom place app.hpp -o placed",
  )
    .argument("<app>", "a .ts or .hpp application")
    .addOption(applicationIncludeOption())
    .option("-o, --output <dir>", "write what a live run needs to load the trees")
    .action(async (app: string, { includePath, output }: { includePath: string[]; output?: string }) => {
      const options = loadOptions(includePath);
      const application = await loadApplication(app, options);
      application.close();
      const placements = placeApplication(application.description);
      for (const { sensor, warnings } of placements)
        for (const warning of warnings) options.warn(sensor.place, warning);
      if (output !== undefined) {
        const files = placementFiles(application.description, placements, output);
        writeFiles(files);
        printNote(`wrote ${files.map(({ path }) => path).join(", ")}`);
      }
      await print(placements.map(report).join("\n") || "this application has no trees\n");
    });
}
