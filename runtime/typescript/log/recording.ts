import type { Recording } from "../flow/replay.js";
import { type LogOptions, readLog } from "./read-log.js";

/**
 * A log as a sensor's data in `replay`. It is read by its header, a few rows at a time. As in a live run, a source
 * that had no value is NaN.
 */
export function logFile(file: string, options: Omit<LogOptions, "rate"> = {}): Recording {
  return (part, sources, rate) => readLog(file, part, sources, { allowMissing: true, ...options, rate });
}
