import type { Command } from "commander";
import { allowedValues } from "../../../runtime/typescript/sensor/configuration.js";
import { Diagnostics } from "../../input/diagnostics.js";
import { builtInSpecs } from "../../installation.js";
import type { PartSensor } from "../../catalog/catalog.js";
import { findPart } from "../../catalog/find-part.js";
import { loadCatalog } from "../../catalog/load-catalog.js";
import { describe, includeOption } from "../command.js";
import { columns, print, printDiagnostics, withUnit } from "../terminal.js";

function details({ org, part, description, buses, device, origin }: PartSensor): string {
  const positional = device.sources.filter(({ column }) => column).map(({ id }) => id);
  const sections = {
    Sources: device.sources.map(({ id, unit, description: text }) => [id, unit.symbol, text]),
    Settings: device.settings.map((setting) => [
      setting.id,
      `default ${withUnit(setting.default, setting.unit)}`,
      allowedValues(setting),
    ]),
    Rules: device.constraints.map(({ because }) => [because]),
    Routes: device.routes.map(({ trigger, pin }) => [pin, trigger]),
  };
  return [
    `${`${org} ${part}`.trim()}${description && `: ${description}`}\n`,
    columns(
      [
        ["Buses", buses.join(", ")],
        ["Simulation columns", [...positional, "timestamp"].join(", ")],
        ["Spec", origin.place().file],
      ],
      "  ",
    ),
    ...Object.entries(sections).map(([title, rows]) =>
      rows.length > 0 ? `${title}\n${columns(rows, "  ")}` : "",
    ),
  ].join("");
}

export function define(command: Command): void {
  describe(
    command,
    "list the built-in parts, or show one part's sources and settings",
    "sensorloom parts ism330dhcx",
  )
    .argument("[part]", "a built-in part, or a spec")
    .addOption(includeOption())
    .action((name: string | undefined, options: { includePath: string[] }) => {
      const diagnostics = new Diagnostics();
      if (name === undefined) {
        const { sensors } = loadCatalog(builtInSpecs(), diagnostics);
        return print(
          columns(
            sensors.map(({ part, org, buses, description }) => [part, org, buses.join(" "), description]),
          ),
        );
      }
      const sensor = findPart(name, diagnostics, { includePaths: options.includePath });
      printDiagnostics(diagnostics.all);
      return print(details(sensor));
    });
}
