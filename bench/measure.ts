import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const root: string = fileURLToPath(new URL("..", import.meta.url));
export const sensorloom: readonly string[] = [process.execPath, `${root}dist/bin/sensorloom.cjs`];

/** One line of the report. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly atMost?: number;
  readonly atLeast?: number;
  /** The measurements behind a ratio. */
  readonly detail?: string;
}

/** What each `*.bench.ts` exports. `scratch` is an empty folder of its own. */
export type Benchmark = (scratch: string) => Figure[] | Promise<Figure[]>;

/** Runs a command that must succeed, and returns what it printed. */
export function run(
  [command, ...args]: readonly string[],
  cwd: string,
  env: NodeJS.ProcessEnv = {},
): { stdout: string; stderr: string } {
  // Node reads that certificate file at start-up, which would flatter every ratio against bare Node.
  const result = spawnSync(command!, args, {
    cwd,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (result.status !== 0) throw new Error(`${command} failed: ${result.error?.message ?? result.stderr}`);
  return result;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** The median milliseconds of each job. They take turns, so that a change in load hits all alike. */
export function race<Name extends string>(
  rounds: number,
  jobs: Record<Name, () => unknown>,
): Record<Name, number> {
  const entries = Object.entries<() => unknown>(jobs).map(([name, job]) => ({
    name,
    job,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { job, times } of entries) {
      const start = performance.now();
      job();
      times.push(performance.now() - start);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

/** The peak resident memory of a command and its children, from GNU time. */
export function peakMegabytes(command: readonly string[], cwd: string): number {
  return (
    (Number(
      run(["/usr/bin/time", "-f", "%M", ...command], cwd)
        .stderr.trim()
        .split("\n")
        .at(-1),
    ) *
      1024) /
    1e6
  );
}
