// The lines of the logs that Sensorloom writes, which `readLog` takes as they are.
import { shortestFloat32 } from "../../runtime/typescript/float32.js";
import type { PartDescription, Settings, Source } from "../../runtime/typescript/sensor/description.js";

const oneLine = (text: string): string => text.replace(/\s/g, " ");

const csvCell = (text: string): string => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** `# TMP105 resolution=12` */
export function logTitle({ name, settings }: PartDescription, config: Settings): string {
  return oneLine(["#", name, ...settings.map(({ id, key }) => `${id}=${config[key]!}`)].join(" "));
}

/** `timestamp[us],temperature[°C]` */
export function logHeader(timeUnit: "ms" | "us", sources: readonly Source[]): string {
  const headings = sources.map(({ id, unit }) =>
    csvCell(oneLine(unit.symbol ? `${id}[${unit.symbol}]` : id)),
  );
  return [`timestamp[${timeUnit}]`, ...headings].join(",");
}

/** A row whose values read back as the same 32-bit floats. */
export function logRow(time: number, values: readonly number[]): string {
  return [time, ...values.map((value) => (Object.is(value, -0) ? "-0" : shortestFloat32(value)))].join(",");
}
