import type { Command } from "commander";
import type { BusUse } from "../../mlc/placement.js";
import { loadApplication } from "../../simulate/load.js";
import { placeApplication, type SensorPlacement } from "../../simulate/place.js";
import { placementFiles } from "../../simulate/placement-files.js";
import { measureTraffic } from "../../simulate/traffic.js";
import { describe } from "../command.js";
import { applicationIncludeOption, loadOptions } from "../run-simulation.js";
import { print, printNote } from "../terminal.js";
import { writeFiles } from "../write-files.js";

async function report({ sensor, trees, needsSamples, busUse }: SensorPlacement): Promise<string> {
  const traffic = async (use: BusUse): Promise<string> => {
    const bytes = await measureTraffic(sensor, use);
    return `${Number(bytes.toFixed(bytes < 10 ? 1 : 0))} bytes/s`;
  };
  const lines = [`${sensor.label} (${sensor.part.name})`];
  for (const { name, runsOn, reason, busUse: own } of trees) {
    lines.push(`  ${name} runs ${runsOn === "sensor" ? "in the sensor" : "on the processor"}: ${reason}`);
    if (own)
      lines.push(
        `    bus traffic: ${await traffic(own.sensor)} in the sensor, ${await traffic(own.processor)} on the processor`,
      );
  }
  const samples = needsSamples ? "samples are still read, for other nodes" : "no samples are read";
  if (busUse)
    lines.push(
      `  in all, ${await traffic(busUse.placed)} with this placement and ${await traffic(busUse.unplaced)} without it; ${samples}`,
    );
  return `${lines.join("\n")}\n`;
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
      const reports = await Promise.all(placements.map(report));
      if (output !== undefined) {
        const files = placementFiles(application.description, placements, output);
        writeFiles(files);
        printNote(`wrote ${files.map(({ path }) => path).join(", ")}`);
      }
      await print(reports.join("\n") || "this application has no trees\n");
    });
}
