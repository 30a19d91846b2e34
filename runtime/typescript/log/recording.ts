import type { Recording } from "../flow/replay.js";
import type { LogCallbacks } from "./log-file.js";
import { readLog } from "./read-log.js";

/** A log as a sensor's data in `replay`. It is read by its header, a few rows at a time. */
export function logFile(file: string, callbacks: LogCallbacks = {}): Recording {
  return (part, sources, rate) => readLog(file, part, sources, { ...callbacks, rate });
}
