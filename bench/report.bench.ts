// The size of `simulate --report`, and the memory that it takes, as a synthetic log grows tenfold.
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MersenneTwister } from "../generator/learn/training/random.js";
import { type Benchmark, peakMegabytes, sensorloom } from "./measure.js";

// All six axes, a class that changes at most windows, and a reconfiguration at many.
const application = `import { Float, sensor, Tree, zipLatest } from "sensorloom";
import { ISM330DHCX } from "sensorloom/sensors";
const imu = sensor("imu", ISM330DHCX);
const nodes = [{ feature: 0, threshold: 0, low: 1, high: 2 }, 0, 1];
const tree = new Tree({ name: "side", features: ["z"], classes: ["down", "up"], trees: [nodes] });
const side = zipLatest(imu.mean_accZ).classify(tree);
const peak = zipLatest(imu.accX, imu.accY, imu.accZ, imu.gyrX, imu.gyrY, imu.gyrZ)
  .map(([x, y, z]) => Math.hypot(x, y, z))
  .buffer(104)
  .map((second) => Math.max(...second));
imu.reconfigure({ gyrFs: peak.map((g) => (g > 1.65 ? 2000 : 500)) });
export default zipLatest(peak, side).map(([g, side]) => ({ g, side })).output("second", { g: Float, side: String });`;

function writeLog(file: string, rows: number): void {
  const random = new MersenneTwister(1);
  const cells = (): string => Array.from({ length: 6 }, () => (random.below(2001) - 1000) / 1000).join();
  const batch = 50_000;
  writeFileSync(file, "timestamp,accX,accY,accZ,gyrX,gyrY,gyrZ\n");
  for (let first = 0; first < rows; first += batch)
    appendFileSync(
      file,
      Array.from({ length: batch }, (_, row) => `${(first + row) * 10},${cells()}\n`).join(""),
    );
}

export const benchmark: Benchmark = (scratch) => {
  writeFileSync(join(scratch, "app.ts"), application);
  const measure = (rows: number): number => {
    writeLog(join(scratch, "log.csv"), rows);
    const simulate = "simulate app.ts --data imu=log.csv --format csv --report report.html";
    return peakMegabytes([...sensorloom, ...simulate.split(" ")], scratch);
  };
  // The first run also compiles the application, which takes memory of its own.
  const [, short, long] = [50_000, 500_000, 5_000_000].map(measure) as [number, number, number];
  return [
    {
      name: "report of 5 million rows",
      value: statSync(join(scratch, "report.html")).size / 1e6,
      unit: "MB",
      atMost: 5,
    },
    {
      name: "peak memory, 5 million rows / 500,000 rows",
      value: long / short,
      unit: "×",
      atMost: 1.25,
      detail: `${long.toFixed(0)} MB and ${short.toFixed(0)} MB`,
    },
  ];
};
