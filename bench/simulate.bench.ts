// Whether `simulate` streams, and its speed with an output for every row against a plain script.
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Benchmark, type Figure, peakMegabytes, race, root, run, sensorloom } from "./measure.js";

function writeLog(path: string, rows: number): string {
  writeFileSync(path, "accX[g],accY[g],accZ[g],timestamp[ms]\n");
  for (let start = 0; start < rows; start += 50_000) {
    const line = (_: unknown, row: number): string =>
      `${(Math.sin(row) / 4).toFixed(3)},${(Math.cos(row) / 4).toFixed(3)},1.002,${(start + row) * 40}\n`;
    appendFileSync(path, Array.from({ length: 50_000 }, line).join(""));
  }
  return path;
}

function memory(scratch: string): Figure[] {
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
}

function speed(scratch: string): Figure[] {
  const log = writeLog(join(scratch, "million.csv"), 1_000_000);
  const folder = join(root, "bench/simulate");
  const replay = (file: string): string[] => [
    ...sensorloom,
    "simulate",
    join(folder, file),
    "--data",
    `acc=${log}`,
    "--format",
    "ndjson",
  ];
  const commands = {
    script: [process.execPath, join(folder, "plain.js"), log],
    ts: replay("norm.ts"),
    hpp: replay("norm.hpp"),
  };
  // These runs also fill the caches.
  for (const command of Object.values(commands)) {
    if (run(command, scratch).stdout.split("\n").length !== 1_000_001)
      throw new Error(`${command.join(" ")} lost rows`);
  }
  const toFile = (command: readonly string[]) => (): unknown =>
    run(["sh", "-c", '"$@" > outputs', "sh", ...command], scratch);
  const ms = race(5, { script: toFile(commands.script), ts: toFile(commands.ts), hpp: toFile(commands.hpp) });
  return (["ts", "hpp"] as const).map((language) => ({
    name: `.${language}, 1,000,000 outputs, time against a plain script`,
    value: ms[language] / ms.script,
    unit: "×",
    atMost: 1.5,
    detail: `${ms[language].toFixed(0)} and ${ms.script.toFixed(0)} ms`,
  }));
}

export const benchmark: Benchmark = (scratch) => [...memory(scratch), ...speed(scratch)];
