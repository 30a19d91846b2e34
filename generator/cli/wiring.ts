// Works out which bus and address each sensor of an application is at, from `--i2c` and `--at`.
import { InvalidArgumentError } from "commander";
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { hex } from "../../runtime/typescript/hex.js";
import { devicePath } from "../../runtime/typescript/linux/device-file.js";
import { inputError, suggestion } from "../input/diagnostics.js";
import type { ApplicationDescription, SensorDescription } from "../simulate/application.js";
import { addressOf, type Connection } from "./buses.js";
import { wholeNumber } from "./command.js";

/** What one `--at` says. An empty device stands for that of `--i2c`. */
type Place = Omit<Connection, "kind">;

export interface WiringFlags {
  readonly i2c?: string;
  readonly at: ReadonlyMap<string, Place>;
}

export function addPlace(text: string, earlier: ReadonlyMap<string, Place>): Map<string, Place> {
  const [, label, device = "", address] = /^([^=]+)=(?=.)([^@]*)(?:@(.*))?$/s.exec(text) ?? [];
  if (label === undefined)
    throw new InvalidArgumentError("Write it as LABEL=DEVICE[@ADDRESS], such as imu=/dev/i2c-1@0x6B.");
  if (earlier.has(label)) throw new InvalidArgumentError(`You have already given a device for "${label}".`);
  const place = { device, address: address === undefined ? undefined : wholeNumber(1, 127)(address) };
  return new Map([...earlier, [label, place]]);
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

function connect({ label, place, part }: SensorDescription, flags: WiringFlags): Connection {
  const { device: named, address } = flags.at.get(label) ?? { device: "" };
  const isSpi = named !== "" && basename(realPath(devicePath("spi", named))).startsWith("spidev");
  const [kind, device] = isSpi ? (["spi", named] as const) : (["i2c", named || flags.i2c] as const);
  const refuse = (reason: string): never => {
    throw inputError(place, `cannot run "${label}": ${reason}`);
  };
  if (!part.i2c && !part.spi)
    refuse(`the ${part.name} has no driver, since your own program must supply its samples`);
  const example = `--at ${label}=${part.i2c ? "/dev/i2c-1" : "/dev/spidev0.0"}`;
  if (device === undefined)
    return refuse(`it has no bus; add ${part.i2c ? "--i2c DEVICE, or " : ""}${example}`);
  if (!part[kind])
    refuse(`the ${part.name} has no ${kind.toUpperCase()} interface; give it a bus like ${example}`);
  if (isSpi && address !== undefined) refuse("a chip on SPI has no address");
  return { kind, device, address };
}

/** Each sensor's connection. It throws if a sensor has none, or if two would be one chip. */
export function wire({ file, sensors }: ApplicationDescription, flags: WiringFlags): Connection[] {
  const labels = sensors.map(({ label }) => label);
  const unknown = [...flags.at.keys()].find((label) => !labels.includes(label));
  if (unknown !== undefined) {
    const hint = suggestion(unknown, labels);
    throw inputError({ file }, `--at names "${unknown}", which is not a sensor of this application${hint}`);
  }
  const owners = new Map<string, string>();
  return sensors.map((sensor) => {
    const connection = connect(sensor, flags);
    const { kind, device } = connection;
    const address = kind === "i2c" ? `${hex(addressOf({ description: sensor.part }, connection)!)} on ` : "";
    const chip = address + realPath(devicePath(kind, device));
    const owner = owners.get(chip);
    if (owner !== undefined) {
      const cure = `move one with --at ${sensor.label}=DEVICE${kind === "i2c" ? "@ADDRESS" : ""}`;
      throw inputError(sensor.place, `"${owner}" and "${sensor.label}" are both at ${chip}; ${cure}`);
    }
    owners.set(chip, sensor.label);
    return connection;
  });
}
