import type { Command } from "commander";
import { hex } from "../../../runtime/typescript/hex.js";
import { devicePath } from "../../../runtime/typescript/linux/device-file.js";
import { I2cController, type Presence } from "../../../runtime/typescript/linux/i2c.js";
import { hasGentleProbe, type PartDescription } from "../../../runtime/typescript/sensor/description.js";
import { DriverError } from "../../../runtime/typescript/sensor/errors.js";
import { isPart } from "../../catalog/catalog.js";
import { loadCatalog } from "../../catalog/load-catalog.js";
import { Diagnostics } from "../../input/diagnostics.js";
import { builtInSpecs } from "../../installation.js";
import { partOf } from "../../plan/plan.js";
import { describe } from "../command.js";
import { columns, print, printNote } from "../terminal.js";

interface Options {
  readonly i2c: string;
  readonly identify?: boolean;
  readonly byReading?: boolean;
}

/** The addresses that I2C does not reserve. */
const addresses = Array.from({ length: 0x70 }, (_, index) => 0x08 + index);

/** An empty write can corrupt some memories, and a read can hang some chips that only listen. */
const mayBeMemory = (address: number): boolean =>
  (address >= 0x30 && address <= 0x37) || (address >= 0x50 && address <= 0x5f);

const list = (parts: readonly PartDescription[]): string =>
  new Intl.ListFormat("en-GB", { type: "disjunction" }).format(parts.map(({ name }) => name).sort());

const guess = (parts: readonly PartDescription[]): string =>
  parts.length > 0 ? `may be ${list(parts)}` : "is not a built-in part";

async function passesProbe(part: PartDescription, bus: I2cController, address: number): Promise<boolean> {
  try {
    await partOf(part).driver(bus, { address }).probe();
    return true;
  } catch (error) {
    if (error instanceof DriverError) return false;
    throw error;
  }
}

async function identify(
  parts: readonly PartDescription[],
  bus: I2cController,
  address: number,
): Promise<string> {
  const matches: PartDescription[] = [];
  for (const part of parts.filter(hasGentleProbe))
    if (await passesProbe(part, bus, address)) matches.push(part);
  const others = parts.filter((part) => !hasGentleProbe(part));
  return matches.length > 0 ? `has the identity of ${list(matches)}` : guess(others);
}

async function report(
  bus: I2cController,
  found: ReadonlyMap<number, Presence>,
  options: Options,
): Promise<void> {
  const { sensors } = loadCatalog(builtInSpecs(), new Diagnostics());
  const parts = sensors.filter(isPart).map(({ device }) => device);
  const rows: string[][] = [];
  for (const [address, presence] of found) {
    const candidates = parts.filter(({ i2c }) => i2c?.addresses.includes(address));
    if (presence === "claimed")
      rows.push([hex(address), `belongs to a kernel driver, and ${guess(candidates)}`]);
    else
      rows.push([
        hex(address),
        options.identify ? await identify(candidates, bus, address) : guess(candidates),
      ]);
  }
  await print(columns(rows));
}

async function scan(options: Options): Promise<void> {
  const device = devicePath("i2c", options.i2c);
  const bus = await I2cController.open(device);
  try {
    const found = new Map<number, Presence>();
    let skipped = 0;
    for (const address of addresses) {
      const presence = await bus.presence(
        address,
        options.byReading || mayBeMemory(address) ? "read" : "write",
      );
      if (presence === "skipped") skipped++;
      else if (presence !== "absent") found.set(address, presence);
    }
    if (found.size > 0) await report(bus, found, options);
    if (skipped > 0) {
      const cure = options.byReading ? "" : "; add --by-reading to probe with a read of one byte";
      printNote(
        `warning: ${device} does not support this kind of probe, so ${skipped} addresses were skipped${cure}`,
      );
    } else if (found.size === 0) {
      printNote(`Nothing answers on ${device}. Check the power, and that SDA and SCL are not swapped.`);
    }
  } finally {
    await bus.close();
  }
}

export function define(command: Command): void {
  describe(
    command,
    "list the addresses that answer on a Linux I2C bus, and the built-in parts that can have each address",
    "sensorloom scan --i2c /dev/i2c-1 --identify",
  )
    .requiredOption("--i2c <device>", "the I2C bus, such as /dev/i2c-1")
    .option("--identify", "also read the identity registers of those parts, to tell which one is there")
    .option("--by-reading", "probe every address with a read of one byte, as i2cdetect -r does")
    .action(scan);
}
