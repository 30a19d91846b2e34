import { readLog } from "../../runtime/typescript/log/read-log.js";
import { findPart } from "../../generator/catalog/find-part.js";
import { Diagnostics } from "../../generator/input/diagnostics.js";
import type { Workspace } from "./workspace.js";

/** An invented part with one small value, in the two bytes at 0x10. On SPI, a read adds 0x80 to that address. */
export const gaugeSpec = (name: string, bus: "i2c" | "spi") => `
deps: [sensorloom/all.yaml]
compatible: { org: Acme, part: ${JSON.stringify(name)} }
supported-buses: [${bus}]
channels:
  voltage:
    - { id: level, units: millivolt, read: { at: 0x10, type: s16le }, value: raw / 2**32, rate: 50 }
device:
  ${bus === "i2c" ? "i2c: { addresses: [0x48] }" : "spi: { mode: 3 }"}
`;

/** The bytes that the tests put there, and what they stand for. */
export const gauge = { bytes: [0xc7, 0xcf], level: -12345 / 2 ** 32 };

/** What the log reader makes of a board's output, with its time in `timeUs`. A warning is a failure. */
export function readOutput(workspace: Workspace, part: string, output: string | Uint8Array) {
  const { device } = findPart(part, new Diagnostics(), { relativeTo: workspace.dir });
  const ids = device.sources.map(({ id }) => id);
  const onWarning = ({ message }: { message: string }) => {
    throw new Error(message);
  };
  const rows: Record<string, number>[] = [];
  for (const { length, columns, timeUs } of readLog(workspace.write("output.csv", output), device, ids, {
    onWarning,
  })) {
    for (let row = 0; row < length; row++)
      rows.push({
        timeUs: timeUs[row],
        ...Object.fromEntries(ids.map((id, at) => [id, Math.fround(columns[at][row])])),
      });
  }
  return rows;
}
