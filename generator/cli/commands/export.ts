import { Argument, type Command } from "commander";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hasDriver } from "../../../runtime/typescript/sensor/description.js";
import type { PartSensor } from "../../catalog/catalog.js";
import { findPart } from "../../catalog/find-part.js";
import { cPrefix } from "../../emit/c/names.js";
import { exportedLibrary, type PlatformName, platforms } from "../../emit/export/library.js";
import type { OutputFile } from "../../emit/output-file.js";
import { Diagnostics } from "../../input/diagnostics.js";
import { builtInSpecs, cRuntimeHeaders, packageVersion } from "../../installation.js";
import { describe, includeOption } from "../command.js";
import { isUneditedExample } from "../output/authorship.js";
import { findLeftovers } from "../output/leftovers.js";
import { printDiagnostics, printNote } from "../terminal.js";
import { writeFiles } from "../write-files.js";

interface Options {
  readonly includePath: string[];
  readonly output: string;
}

const isOnABus = ({ device }: PartSensor): boolean =>
  hasDriver(device) && (device.i2c ?? device.spi) !== undefined;

/** The parts that were named, each once, or else every built-in part that has a driver. */
function chooseParts(names: readonly string[], options: Options): PartSensor[] {
  const diagnostics = new Diagnostics();
  const find = (name: string): PartSensor =>
    findPart(name, diagnostics, { includePaths: options.includePath });
  const byPrefix = new Map<string, PartSensor>();
  for (const sensor of names.length > 0 ? names.map(find) : builtInSpecs().map(find).filter(isOnABus)) {
    const { device, origin } = sensor;
    const earlier = byPrefix.get(cPrefix(device));
    if (!isOnABus(sensor))
      diagnostics.error(
        origin,
        `${device.name} has no driver to export, because it is not read over I2C or SPI`,
      );
    else if (!earlier) byPrefix.set(cPrefix(device), sensor);
    else if (JSON.stringify(earlier.device) !== JSON.stringify(device))
      diagnostics.error(
        origin,
        `two different parts are named ${device.name}; rename one, or leave one out`,
        [earlier.origin, "the other is here"],
      );
  }
  diagnostics.throwIfErrors();
  printDiagnostics(diagnostics.all);
  return [...byPrefix.values()];
}

function run(platform: PlatformName, names: readonly string[], options: Options): void {
  const { includeFolder, nextStep } = platforms[platform];
  const sensors = chooseParts(names, options);
  const installed = { version: packageVersion(), headers: cRuntimeHeaders() };
  const library = exportedLibrary(platform, sensors, installed);
  const placed = ({ path, text }: OutputFile): OutputFile => ({ path: join(options.output, path), text });
  const examples = library.examples.map(placed);
  const edited = examples.filter(({ path }) => existsSync(path) && !isUneditedExample(path));
  const files = [...library.files.map(placed), ...examples.filter((file) => !edited.includes(file))];
  writeFiles(files);

  const warnings = new Diagnostics();
  for (const { path } of edited)
    warnings.warning(
      { file: path },
      "this example was kept because it has been edited; delete it to get a new one",
    );
  for (const file of findLeftovers({ c: join(options.output, includeFolder) }, files))
    warnings.warning({ file }, "this driver is left from an earlier export; name its part too, or delete it");
  printDiagnostics(warnings.all);
  const parts = sensors.length === 1 ? sensors[0]!.device.name : `${sensors.length} parts`;
  printNote(`Exported ${parts} to ${options.output}. ${nextStep}`);
}

export function define(command: Command): void {
  describe(
    command,
    "make a library of drivers and examples that a board's own tools build",
    "sensorloom export arduino BME280 light.yaml -o ~/Arduino/libraries/Sensorloom",
  )
    .addArgument(new Argument("<platform>", "whose tools will build it").choices(Object.keys(platforms)))
    .argument("[part...]", "built-in parts, or specs; default: every built-in part that has a driver")
    .addOption(includeOption())
    .requiredOption("-o, --output <dir>", "the library's folder")
    .action(run);
}
