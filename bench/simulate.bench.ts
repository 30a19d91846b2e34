// Whether `simulate` streams: its memory on a long log against that on a short one.
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Benchmark, peakMegabytes, root, run, sensorloom } from "./measure.js";

function writeLog(path: string, rows: number): string {
  writeFileSync(path, "accX[g],accY[g],accZ[g],timestamp[ms]\n");
  for (let start = 0; start < rows; start += 50_000) {
    const line = (_: unknown, row: number): string =>
      `${(Math.sin(row) / 4).toFixed(3)},${(Math.cos(row) / 4).toFixed(3)},1.002,${(start + row) * 40}\n`;
    appendFileSync(path, Array.from({ length: 50_000 }, line).join(""));
  }
  return path;
}

export const benchmark: Benchmark = (scratch) => {
  const logs = [500_000, 5_000_000].map((rows) => writeLog(join(scratch, `${rows}.csv`), rows));
  return ["ts", "hpp"].map((language) => {
    const command = [
      ...sensorloom,
      "simulate",
      join(root, `examples/autorange/app.${language}`),
      "--format",
      "ndjson",
    ];
    // Fills the cache, or the compiler's memory would be the peak.
    run(command, scratch);
    let seconds = 0;
    const [short, long] = logs.map((log) => {
      const start = performance.now();
      const megabytes = peakMegabytes([...command, "--data", `acc=${log}`], scratch);
      seconds = (performance.now() - start) / 1000;
      return megabytes;
    });
    return {
      name: `.${language}, memory for 5,000,000 rows against 500,000`,
      value: long! / short!,
      unit: "×",
      atMost: 1.5,
      detail: `${long!.toFixed(0)} and ${short!.toFixed(0)} MB; the long log took ${seconds.toFixed(1)} s`,
    };
  });
};
