// The bytes a second that a live run moves over the bus: register addresses and data, without the bus's own framing.
import { tickRate } from "../../runtime/typescript/flow/emulator.js";
import type { Settings } from "../../runtime/typescript/sensor/description.js";
import type { MlcPart } from "../learn/model.js";

/** To read the sources in `used`. The run reads whole samples, as often as the fastest of those sources has one. */
export function sampleTraffic(part: MlcPart, used: readonly string[], settings: Settings): number {
  if (used.length === 0) return 0;
  const rate = tickRate(part, used, settings);
  const flagged = part.sources.filter(({ ready }) => ready);
  // The run looks at the ready flag once early and once on time. If a faster source holds the flag up, it looks once.
  const looks = flagged.some(({ id }) => tickRate(part, [id], settings) > rate) ? 1 : 2;
  const flagBytes = flagged[0] ? 1 + (flagged[0].ready!.size ?? 1) : 0;
  return rate * (looks * flagBytes + part.reads.reduce((bytes, { length }) => bytes + 1 + length, 0));
}

/** To read the results of `trees` trees once a window. */
export function resultTraffic({ mlc }: MlcPart, trees: number, settings: Settings): number {
  const windowsPerSecond = (Number(settings[mlc.inputs[0]!.rate]) || 0) / Number(settings[mlc.window]);
  // Two writes switch the bank there and back, and one read between them brings the results.
  return trees > 0 ? windowsPerSecond * (2 + 1 + trees + 2) : 0;
}
