import type { Command } from "commander";
import { Diagnostics } from "../../input/diagnostics.js";
import { decodeDump } from "../../catalog/decode-dump.js";
import { findPart } from "../../catalog/find-part.js";
import { describe, formatOption, includeOption, repeatable, settingsGiven } from "../command.js";
import { columns, print, printDiagnostics, withUnit } from "../terminal.js";

interface Options {
  readonly includePath: string[];
  readonly set: string[];
  readonly format: "text" | "json";
}

export function define(command: Command): void {
  describe(
    command,
    "turn an i2cdump listing into settings and values",
    "i2cdump -y 1 0x6a > dump.txt; sensorloom decode ISM330DHCX dump.txt",
  )
    .argument("<part>", "a built-in part, or a spec")
    .argument("<dump>", "the listing")
    .addOption(includeOption())
    .addOption(repeatable("--set <setting=value>", "give a setting that no register holds; repeatable"))
    .addOption(formatOption("text", "json"))
    .action((name: string, file: string, options: Options) => {
      const given = settingsGiven(command, options.set);
      const diagnostics = new Diagnostics();
      const { device } = findPart(name, diagnostics, { includePaths: options.includePath });
      const decoded = decodeDump(device, file, diagnostics, given);
      printDiagnostics(diagnostics.all);
      if (options.format === "json") return print(`${JSON.stringify(decoded, undefined, 2)}\n`);
      const settings = device.settings
        .filter(({ id }) => Object.hasOwn(decoded.settings, id))
        .map(({ id, unit }) => [id, withUnit(decoded.settings[id] ?? "unknown", unit)]);
      const values = device.sources.map(({ id, unit }) => {
        const value = decoded.values[id]!;
        return [id, withUnit(Number.isNaN(value) ? "no reading" : value, unit.symbol)];
      });
      return print(`Settings\n${columns(settings, "  ")}Values\n${columns(values, "  ")}`);
    });
}
