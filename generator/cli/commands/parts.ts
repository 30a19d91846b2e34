import type { Command } from "commander";
import { allowedValues } from "../../../runtime/typescript/sensor/configuration.js";
import { Diagnostics, inputError, suggestion } from "../../input/diagnostics.js";
import { builtInSpecs } from "../../installation.js";
import { isPart, type PartSensor } from "../../catalog/catalog.js";
import { findPart, namesPart } from "../../catalog/find-part.js";
import { loadCatalog } from "../../catalog/load-catalog.js";
import { measures, quantitiesOf } from "../../catalog/quantities.js";
import { describe, includeOption } from "../command.js";
import { columns, print, printDiagnostics, printNote, withUnit } from "../terminal.js";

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

/** The built-in parts that measure all of these. */
function search(quantities: readonly string[]): PartSensor[] {
  const parts = loadCatalog(builtInSpecs(), new Diagnostics()).sensors.filter(isPart);
  const unknown = quantities.find((quantity) => !parts.some((part) => measures(part, quantity)));
  if (unknown !== undefined) {
    const known = [...new Set(parts.flatMap(quantitiesOf))].sort();
    const names = parts.map(({ part }) => part);
    const hint = suggestion(unknown, [...names, ...known.flatMap((name) => name.split(" "))]);
    throw inputError(
      { file: unknown },
      `no built-in part is named "${unknown}" or measures that${hint || `; they measure ${known.join(", ")}`}`,
    );
  }
  return parts.filter((part) => quantities.every((quantity) => measures(part, quantity)));
}

export function define(command: Command): void {
  describe(
    command,
    "list the built-in parts, find those that measure something, or show one part's sources and settings",
    "sensorloom parts humidity; sensorloom parts ism330dhcx",
  )
    .argument("[words...]", "quantities to look for, such as pressure; or one built-in part, or a spec")
    .addOption(includeOption())
    .action((words: string[], options: { includePath: string[] }) => {
      if (words.length === 1 && namesPart(words[0]!)) {
        const diagnostics = new Diagnostics();
        const sensor = findPart(words[0]!, diagnostics, { includePaths: options.includePath });
        printDiagnostics(diagnostics.all);
        return print(details(sensor));
      }
      const found = search(words);
      if (found.length === 0) printNote(`No built-in part measures all of these: ${words.join(", ")}.`);
      return print(
        columns(found.map(({ part, org, buses, description }) => [part, org, buses.join(" "), description])),
      );
    });
}
