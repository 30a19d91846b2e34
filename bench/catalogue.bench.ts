// What the number of built-in parts costs someone who uses only one.
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Benchmark, type Figure, median, root, run } from "./measure.js";

const nameOf = (path: string): string => basename(path).split(".")[0]!.toUpperCase();
const namesIn = (folder: string): string[] => readdirSync(join(root, folder)).map(nameOf);

/** A copy of today's package that has only the parts of the first release. */
function withFirstParts(copy: string): string {
  const kept = namesIn("test/releases/0.1.0/specs");
  const dropped = new Set(namesIn("dist/sensors/parts").filter((name) => !kept.includes(name)));
  const filter = (path: string): boolean => !dropped.has(nameOf(path));
  for (const name of ["package.json", "definitions", "dist"])
    cpSync(join(root, name), join(copy, name), { recursive: true, filter });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"));
  for (const index of [
    "sensors/index.js",
    "sensors/index.d.ts",
    "include/huxon/sensors/STMicroelectronics.hpp",
  ]) {
    const path = join(copy, "dist", index);
    writeFileSync(path, readFileSync(path, "utf8").split("\n").filter(filter).join("\n"));
  }
  return copy;
}

/** The processor time of a command and its children. Other work on the machine disturbs it less than the clock. */
function processorMs(command: readonly string[], cwd: string): number {
  const { stderr } = run(["bash", "-c", 'TIMEFORMAT="%3U %3S"; time "$@" 2>&1', "bash", ...command], cwd, {
    LC_ALL: "C",
  });
  return stderr.split(" ").reduce((sum, seconds) => sum + 1000 * Number(seconds), 0);
}

export const benchmark: Benchmark = (scratch) => {
  // BASELINE names a built checkout of another version, to compare with that instead.
  const other = process.env["BASELINE"];
  const baseline = other ?? withFirstParts(join(scratch, "package"));
  const examples = join(root, "test/releases/0.1.0/examples/autorange");
  writeFileSync(join(scratch, "log.csv"), "accX[g],accY[g],accZ[g],timestamp[ms]\n0,0,1,0\n");
  const simulate =
    (file: string) =>
    (home: string): string[] => [
      process.execPath,
      join(home, "dist/bin/sensorloom.cjs"),
      "simulate",
      join(examples, file),
      "--data",
      "acc=log.csv",
    ];
  const compile =
    (header: string) =>
    (home: string): string[] => [
      ..."g++ -std=c++20 -Os -c -xc++ /dev/null -o part.o".split(" "),
      `-I${join(home, "dist/include")}`,
      "-include",
      header,
    ];
  const compare = (name: string, command: (home: string) => string[], atMost?: number): Figure => {
    // They take turns. The first round fills the caches.
    const rounds = Array.from({ length: 10 }, () =>
      [root, baseline].map((home) => processorMs(command(home), scratch)),
    ).slice(1);
    const [all, few] = [0, 1].map((side) => median(rounds.map((round) => round[side]!))) as [number, number];
    const detail = `${all.toFixed(0)} ms against ${few.toFixed(0)} ms with ${other ?? "the first release's parts"}`;
    return { name, value: all / few, unit: "×", atMost, detail };
  };
  return [
    compare("starting simulate on a .ts application", simulate("app.ts"), 1.1),
    compare("starting simulate on a .hpp application", simulate("app.hpp"), 1.1),
    compare(
      "compiling one part's driver header",
      compile("sensorloom/parts/STMicroelectronics/ISM330DHCX.hpp"),
      1.1,
    ),
    compare(
      "compiling one part's application header",
      compile("huxon/sensors/STMicroelectronics/ISM330DHCX.hpp"),
      1.1,
    ),
    compare("compiling the header of all ST's parts", compile("huxon/sensors/STMicroelectronics.hpp")),
  ];
};
