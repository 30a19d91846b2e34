// Tells whoever listens which files this process reads. A channel reaches across copies of the library,
// so the command also hears of the logs that an application opens itself.
import { channel, subscribe, unsubscribe } from "node:diagnostics_channel";

const reads = channel("sensorloom:file-read");

/** Call this wherever a user's file is read, so that no output of the same run replaces it. */
export function announceRead(path: string): void {
  reads.publish(path);
}

/** Calls `listener` for each file that is read from now on. Returns the function that stops it. */
export function onFileRead(listener: (path: string) => void): () => void {
  const subscriber = (path: unknown): void => listener(String(path));
  subscribe(reads.name, subscriber);
  return () => void unsubscribe(reads.name, subscriber);
}
