// The whole `features` command on a synthetic log, with 16 features: all eight kinds on a norm and on a filter of it.
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Benchmark, race, run, sensorloom } from "./measure.js";

const kinds = ["mean", "var", "energy", "p2p", "min", "max", "crossings", "peaks"];

function writeModel(scratch: string, rows: number): string[] {
  const log = join(scratch, "log.csv");
  writeFileSync(log, "time[us],acc_x[mg],acc_y[mg],acc_z[mg]\n");
  const line = (row: number): string =>
    `${row * 9615},${[0.31, 0.17, 0.05].map((pace) => (1100 * Math.sin(pace * row)).toFixed(3)).join(",")}\n`;
  for (let start = 0; start < rows; start += 10_000)
    appendFileSync(log, Array.from({ length: 10_000 }, (_, row) => line(start + row)).join(""));
  const model = {
    sensor: "LSM6DSOX",
    filters: { band: { type: "band_pass", input: "accV", a2: -1.5, a3: 0.75, gain: 0.125 } },
    features: kinds.flatMap((kind) => [`${kind}_accV`, `${kind}_band`]),
    logs: { moving: [log] },
  };
  writeFileSync(join(scratch, "model.yaml"), JSON.stringify(model));
  return [...sensorloom, "features", "model.yaml", "-o", "windows.arff"];
}

export const benchmark: Benchmark = (scratch) => {
  const rows = 2_000_000;
  const command = writeModel(scratch, rows);
  const { features } = race(3, { features: () => run(command, scratch) });
  return [
    {
      name: "features, 16 of them, whole command",
      value: Math.round(rows / features),
      unit: "k rows/s",
      atLeast: 500,
      detail: `${rows} rows in ${Math.round(features)} ms`,
    },
  ];
};
