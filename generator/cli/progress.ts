import { Presets, SingleBar } from "cli-progress";

const quietMs = 300;

/** Runs `work` under a progress bar, which shows only on a terminal and only if the work takes a while. */
export async function withProgress<T>(
  label: string,
  work: (advance: (fraction: number) => void) => T | Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const bar = new SingleBar(
    {
      format: `${label} {bar} {percentage}%`,
      stream: process.stderr,
      clearOnComplete: true,
      gracefulExit: false,
      linewrap: true,
    },
    Presets.shades_classic,
  );
  const started = performance.now();
  try {
    return await work((fraction) => {
      if (bar.isActive) bar.update(fraction);
      else if (performance.now() - started > quietMs) bar.start(1, fraction);
    });
  } finally {
    bar.stop();
  }
}
