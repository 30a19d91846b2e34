// Runs every *.bench.ts, or those named: npm run bench -- generate flow
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { type Benchmark, type Figure, root } from "./measure.js";

function line({ name, value, unit, atMost, atLeast, detail }: Figure): string {
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const bound = atMost === undefined ? (atLeast === undefined ? "" : `≥ ${atLeast}`) : `≤ ${atMost}`;
  const target = bound && `target ${bound}: ${met ? "met" : "MISSED"}`;
  return `  ${name.padEnd(58)}${`${Number(value.toFixed(2))} ${unit}`.padEnd(18)}${target.padEnd(26)}${detail ?? ""}`.trimEnd();
}

const suffix = ".bench.ts";
const known = readdirSync(join(root, "bench")).filter((file) => file.endsWith(suffix));
const asked = process.argv.slice(2).map((name) => name + suffix);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? "unknown processor"}`);
for (const file of asked.length > 0 ? asked : known) {
  const scratch = mkdtempSync(join(tmpdir(), "sensorloom-bench-"));
  console.log(file.slice(0, -suffix.length));
  try {
    const { benchmark } = (await import(`./${file}`)) as { benchmark: Benchmark };
    for (const figure of await benchmark(scratch)) console.log(line(figure));
  } catch (error) {
    console.log(`  could not run: ${(error as Error).message}`);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
