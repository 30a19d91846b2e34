import { clearStatus, showStatus } from "./terminal.js";

const quietMs = 300;
const redrawMs = 100;
const barWidth = 30;

/** Runs `work` under a progress bar, which shows only on a terminal and only if the work takes a while. */
export async function withProgress<T>(
  label: string,
  work: (advance: (fraction: number) => void) => T | Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);
  let due = performance.now() + quietMs;
  try {
    return await work((fraction) => {
      if (performance.now() < due) return;
      due = performance.now() + redrawMs;
      const done = Math.min(fraction, 1) || 0;
      const bar = "█".repeat(done * barWidth).padEnd(barWidth, "░");
      showStatus(`${label} ${Math.floor(done * 100)}% ${bar}`);
    });
  } finally {
    clearStatus();
  }
}
