// The time to read a log, against the reader of release 0.1.0. That reader comes from the repository's history.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ISM330DHCX } from "sensorloom/sensors";
import { readLog } from "../runtime/typescript/log/read-log.js";
import { type Benchmark, race, root, run } from "./measure.js";

const release = "682321b";

const pair = (row: number): string[] => [Math.sin(row), Math.cos(row)].map((value) => (value / 4).toFixed(3));
const plainRow = (row: number): string => `${pair(row).join()},1.002,${row * 40}`;
const header = "accX,accY,accZ,timestamp";

/** Each kind's name, its number of rows, and how to write a row. */
const kinds: readonly (readonly [string, number, (row: number) => string])[] = [
  ["plain numbers", 2_000_000, plainRow],
  ["quoted cells", 200_000, (row) => `"${plainRow(row).replaceAll(",", '","')}"`],
  ["ISO 8601 times", 200_000, (row) => `${pair(row).join()},1.002,${new Date(row * 40).toISOString()}`],
  ["plain numbers", 300, plainRow],
];

async function releasedReader(scratch: string): Promise<typeof readLog> {
  run(
    ["git", "archive", "-o", join(scratch, "release.tar"), release, "package.json", "runtime/typescript"],
    root,
  );
  run(["tar", "-xf", "release.tar"], scratch);
  const url = pathToFileURL(join(scratch, "runtime/typescript/log/read-log.ts"));
  return ((await import(url.href)) as { readLog: typeof readLog }).readLog;
}

export const benchmark: Benchmark = async (scratch) => {
  const released = await releasedReader(scratch);
  const file = join(scratch, "log.csv");
  return kinds.map(([kind, rows, line]) => {
    writeFileSync(file, [header, ...Array.from({ length: rows }, (_, row) => line(row)), ""].join("\n"));
    const reading = (read: typeof readLog) => (): void => {
      let count = 0;
      for (const { length } of read(file, ISM330DHCX.description, ["accX", "accY", "accZ"])) count += length;
      if (count !== rows) throw new Error(`read ${count} of ${rows} rows`);
    };
    const ms = race(9, { now: reading(readLog), before: reading(released) });
    return {
      name: `${rows.toLocaleString("en")} rows of ${kind}, time against 0.1.0`,
      value: ms.now / ms.before,
      unit: "×",
      atMost: 1,
      detail: `${ms.now.toFixed(1)} and ${ms.before.toFixed(1)} ms`,
    };
  });
};
