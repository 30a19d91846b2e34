// Bytes on the bus with the tree of examples/placed in the simulated IMU, against those with it on the processor.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Benchmark, type Figure, root, run, sensorloom } from "./measure.js";

const windows = 100;

function compare(language: string, [plain, placed]: { stdout: string; stderr: string }[]): Figure {
  if (!plain!.stdout || plain!.stdout !== placed!.stdout)
    throw new Error("the placed tree gives other classes");
  const [before, after] = [plain!, placed!].map(({ stderr }) => stderr.match(/\d+/g)!.map(Number));
  return {
    name: `${language}, fewer bus bytes when placed (window of 26)`,
    value: before![0]! / after![0]!,
    unit: "×",
    atLeast: 20,
    detail: `${before![0]!} and ${after![0]!} in ${windows} windows, after ${before![1]!} and ${after![1]!} to start`,
  };
}

export const benchmark: Benchmark = (scratch) => {
  cpSync(join(root, "examples/placed"), scratch, { recursive: true });
  mkdirSync(join(scratch, "node_modules"));
  symlinkSync(root, join(scratch, "node_modules/sensorloom"));
  writeFileSync(join(scratch, "package.json"), '{ "type": "module" }');
  const [header, ...rows] = readFileSync(join(scratch, "synthetic.csv"), "utf8").trim().split("\n");
  writeFileSync(
    join(scratch, "log.csv"),
    [header, ...Array.from({ length: windows * 26 }, (_, row) => rows[row % rows.length])].join("\n"),
  );
  for (const app of ["app.ts", "app.hpp"]) run([...sensorloom, "place", app, "-o", "."], scratch);

  const typeScript = [[], ["placement.ts"]].map((placed) =>
    run(
      [
        process.execPath,
        "--import",
        join(root, "node_modules/tsx/dist/loader.mjs"),
        "live.ts",
        "log.csv",
        ...placed,
      ],
      scratch,
    ),
  );
  const cpp = [[], ["-DPLACED"]].map((placed) => {
    run(["g++", "-std=c++20", `-I${root}dist/include`, ...placed, "live.cc", "-o", "live"], scratch);
    return run(["sh", "-c", "./live < log.csv"], scratch);
  });
  return [compare("TypeScript", typeScript), compare("C++", cpp)];
};
