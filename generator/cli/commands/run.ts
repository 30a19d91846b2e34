import { type Command, InvalidArgumentError, Option } from "commander";
import type { LiveDriver } from "../../../runtime/typescript/flow/live-driver.js";
import type { Closable } from "../../../runtime/typescript/linux/device-file.js";
import { DriverError } from "../../../runtime/typescript/sensor/errors.js";
import { inputError } from "../../input/diagnostics.js";
import { type RunOptions, runLive } from "../../live/run-live.js";
import type { LoadedApplication, SensorDescription } from "../../simulate/application.js";
import { type Format, formats, outputWriter } from "../../simulate/formats.js";
import { loadApplication } from "../../simulate/load.js";
import { partOf } from "../../plan/plan.js";
import { type Connection, explained, openBus } from "../buses.js";
import { describe, formatOption } from "../command.js";
import { Recorder } from "../recorder.js";
import { loadOptions, reconfigurationNotes } from "../run-simulation.js";
import { print, printNote } from "../terminal.js";
import { addPlace, wire, type WiringFlags } from "../wiring.js";

interface Flags extends WiringFlags {
  readonly format: Format;
  readonly record?: string;
  readonly duration?: number;
}

const warn = (message: string): void => printNote(`warning: ${message}`);

const shellWord = (text: string): string =>
  /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** The first Ctrl-C ends the run in good order. A second one ends the process, as usual. */
function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => controller.abort());
  return controller.signal;
}

/** A sensor that cannot start ends the run. Later failures are warnings, since the run starts the sensor again. */
function errorHandler(
  sensors: readonly SensorDescription[],
  connections: Connection[],
): RunOptions["onError"] {
  const lastMessages = new Map<number, string>();
  return (error, index, isStarting) => {
    const { label, part } = sensors[index]!;
    const connection = connections[index]!;
    if (isStarting && error instanceof DriverError) {
      const flagFor = (address: string): string =>
        `--at ${shellWord(`${label}=${connection.device}@${address}`)}`;
      const { message } = explained(error, { description: part }, connection, flagFor) as Error;
      throw new Error(`cannot start "${label}": ${message}`, { cause: error });
    }
    if (lastMessages.get(index) !== error.message) warn(`"${label}": ${error.message}`);
    lastMessages.set(index, error.message);
  };
}

async function runOnBuses(application: LoadedApplication, flags: Flags, recorder?: Recorder): Promise<void> {
  const { sensors } = application.description;
  const connections = wire(application.description, flags);
  const buses: Closable[] = [];
  try {
    const drivers: [string, LiveDriver][] = [];
    for (const [index, { label, part }] of sensors.entries()) {
      const bus = await openBus({ description: part }, connections[index]!);
      buses.push(bus);
      drivers.push([label, partOf(part).driver(bus, connections[index])]);
    }
    const options: RunOptions = {
      drivers: Object.fromEntries(drivers),
      stop: stopSignal(),
      durationUs: flags.duration && flags.duration * 1e6,
      record: recorder && ((rows) => recorder.add(rows)),
      onError: errorHandler(sensors, connections),
      warn,
    };
    await runLive(application, options, [outputWriter(flags.format, print), reconfigurationNotes()]);
  } finally {
    for (const bus of buses) await bus.close();
  }
}

async function run(file: string, flags: Flags): Promise<void> {
  if (/\.(h|hh|hpp|hxx)$/i.test(file))
    throw inputError(
      { file },
      "run takes a TypeScript application; to run a C++ application, compile it into your firmware",
    );
  const application = await loadApplication(file, loadOptions([]));
  const { sensors } = application.description;
  let recorder: Recorder | undefined;
  try {
    if (sensors.length === 0) throw inputError({ file }, "this application has no sensor to read");
    if (flags.record !== undefined) recorder = new Recorder(flags.record, sensors);
    await runOnBuses(application, flags, recorder);
  } finally {
    application.close();
    recorder?.close();
    if (recorder?.hasRows) {
      const data = recorder.files.flatMap((log, index) => ["--data", `${sensors[index]!.label}=${log}`]);
      const words = ["sensorloom", "simulate", file, ...data, "--format", flags.format];
      printNote(`To replay this run: ${words.map(shellWord).join(" ")}`);
    }
  }
}

function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds above 0.");
}

export function define(command: Command): void {
  describe(
    command,
    "run a TypeScript application on the sensors of a Linux board",
    "sensorloom run app.ts --i2c /dev/i2c-1 --at imu=/dev/spidev0.0 --format ndjson --record walk",
  )
    .argument("<app>", "a .ts application")
    .option("--i2c <device>", "the bus of every sensor that --at does not place, such as /dev/i2c-1")
    .addOption(
      new Option("--at <label=device[@address]>", "the I2C or SPI device of one sensor; repeatable")
        .argParser(addPlace)
        .default(new Map(), "the bus of --i2c, and the spec's first address"),
    )
    .addOption(formatOption(...formats))
    .option("--record <dir>", "also keep a log for each sensor, which simulate replays to the same output")
    .option("--duration <seconds>", "stop this long after the first sample, instead of at Ctrl-C", seconds)
    .action(run);
}
