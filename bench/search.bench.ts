// `train --search` on synthetic logs of four movements, beside training on a fixed list of features.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Motion, motionLog } from "../test/support/motion-logs.js";
import { type Benchmark, race, run, sensorloom } from "./measure.js";

const [logsOfClass, windowsInLog, window] = [10, 35, 60];

/** The strengths overlap, so no single feature tells the classes apart. */
const motions: Record<string, Motion> = {
  idle: { hertz: 0.4, g: 0.05 },
  slow: { hertz: 1.2, g: 0.3 },
  brisk: { hertz: 2.6, g: 0.35 },
  rattling: { hertz: 9, g: 0.06 },
};

export const benchmark: Benchmark = (scratch) => {
  const logs = Object.entries(motions).map(([name, motion], label) => {
    for (let log = 0; log < logsOfClass; log++) {
      const text = motionLog(label * logsOfClass + log, windowsInLog * window, { ...motion, tilt: log / 5 });
      writeFileSync(join(scratch, `${name}_${log}.csv`), text);
    }
    return `  ${name}: ${name}_*.csv\n`;
  });
  writeFileSync(
    join(scratch, "model.yaml"),
    `sensor: LSM6DSOX\nconfig: {acc_odr: 26, acc_fs: 8, ws: ${window}}\nlogs:\n${logs.join("")}`,
  );
  const train = (line: string): unknown => run([...sensorloom, "train", ...line.split(" ")], scratch);
  const times = race(3, {
    search: () => train("model.yaml --search --save-model chosen.yaml"),
    plain: () => train("chosen.yaml"),
  });
  const decisions = readFileSync(join(scratch, "chosen.txt"), "utf8").split("<=").length - 1;
  return [
    {
      name: "train --search / training the model that it chose",
      value: times.search / times.plain,
      unit: "×",
      detail: `${times.search.toFixed(0)} ms and ${times.plain.toFixed(0)} ms`,
    },
    {
      name: `train --search on ${logs.length * logsOfClass * windowsInLog} windows`,
      value: times.search / 1000,
      unit: "s",
      atMost: 30,
    },
    { name: "decisions in the tree that it chose", value: decisions, unit: "", atMost: 10 },
  ];
};
