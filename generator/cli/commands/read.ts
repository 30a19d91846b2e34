import { type Command, Option } from "commander";
import { shortestFloat32 } from "../../../runtime/typescript/float32.js";
import { DriverError } from "../../../runtime/typescript/sensor/errors.js";
import { sourceLimits } from "../../../runtime/typescript/sensor/limits.js";
import type { Part } from "../../../runtime/typescript/sensor/part.js";
import { logHeader, logTitle } from "../../emit/log-text.js";
import { Diagnostics } from "../../input/diagnostics.js";
import { findPart } from "../../catalog/find-part.js";
import { rowsOf } from "../../live/acquire.js";
import { partOf } from "../../plan/plan.js";
import { type Connection, withBus } from "../buses.js";
import { describe, includeOption, repeatable, settingsGiven, usageError, wholeNumber } from "../command.js";
import { print, printDiagnostics, printNote } from "../terminal.js";

interface Options {
  readonly includePath: string[];
  readonly i2c?: string;
  readonly spi?: string;
  readonly address?: number;
  readonly set: string[];
  readonly count?: number;
}

async function run(part: Part, changes: Record<string, string>, options: Options): Promise<void> {
  const config = part.parseConfig(changes);
  const { description } = part;
  if (description.sources.every((source) => sourceLimits(description, source, config).rate === 0))
    throw new DriverError("invalid-configuration", `${part.name}: with these settings every source is off`);
  const connection: Connection =
    options.spi === undefined
      ? { kind: "i2c", device: options.i2c!, address: options.address }
      : { kind: "spi", device: options.spi };
  await withBus(part, connection, async (bus) => {
    let rows = 0;
    // A part that never starts is an error. One that fails later is started again.
    const onError = (error: Error): void => {
      if (rows === 0) throw error;
      printNote(`warning: ${error.message}`);
    };
    for await (const { timeUs, values } of rowsOf(part, config, part.driver(bus, options), onError)) {
      if (rows === 0)
        await print(`${logTitle(description, config)}\n${logHeader("us", description.sources)}\n`);
      await print(`${[timeUs, ...values.map(shortestFloat32)].join(",")}\n`);
      if (++rows === options.count) break;
    }
  });
}

export function define(command: Command): void {
  describe(
    command,
    "print live samples from a Linux bus, as a log that the other commands read",
    "sensorloom read ISM330DHCX --i2c /dev/i2c-1 --set acc_fs=4 --count 1000 > walk.csv",
  )
    .argument("<part>", "a built-in part, or a spec")
    .addOption(includeOption())
    .addOption(new Option("--i2c <device>", "the I2C bus, such as /dev/i2c-1").conflicts("spi"))
    .option("--spi <device>", "the SPI device, such as /dev/spidev0.0")
    .addOption(
      new Option("--address <address>", "the I2C address (default: the first address in the spec)")
        .argParser(wholeNumber(1, 127))
        .conflicts("spi"),
    )
    .addOption(repeatable("--set <setting=value>", "change one of the part's settings; repeatable"))
    .option("--count <rows>", "stop after this many samples, instead of at Ctrl-C", wholeNumber(1))
    .action((name: string, options: Options) => {
      const kind = options.spi === undefined ? "i2c" : "spi";
      if (options[kind] === undefined) usageError(command, "name the bus with --i2c or --spi");
      const changes = settingsGiven(command, options.set);
      const diagnostics = new Diagnostics();
      const { device } = findPart(name, diagnostics, { includePaths: options.includePath });
      printDiagnostics(diagnostics.all);
      return run(partOf(device), changes, options);
    });
}
