import type { PartDescription } from "./description.js";
import type { Driver } from "./driver.js";
import { DriverError } from "./errors.js";
import { pacingSource, sourceLimits } from "./limits.js";

const unstatedRate = 10;
/** A part that has given nothing for this many periods, and a second more, has stopped. */
const patience = 10;

/** A running driver's samples as they come, each with its time in microseconds since 1970. */
export async function* liveSamples(
  part: PartDescription,
  driver: Driver,
): AsyncGenerator<{ timeUs: number; sample: Record<string, number> }> {
  const source = pacingSource(part, driver.config);
  if (!source)
    throw new DriverError("invalid-configuration", `${part.name}: with these settings every source is off`);
  const periodMs = 1000 / (sourceLimits(part, source, driver.config).rate || unstatedRate);
  const pause = (ms: number): Promise<void> =>
    new Promise((resolve) => (ms < 1 ? resolve() : setTimeout(resolve, ms)));
  for (;;) {
    const deadline = performance.now() + patience * periodMs + 1000;
    while (!(await driver.dataReady())) {
      if (performance.now() > deadline) throw new DriverError("timeout", `${part.name}: no new sample came`);
      await pause(periodMs / 8);
    }
    const started = performance.now();
    yield { timeUs: Math.round((performance.timeOrigin + started) * 1000), sample: await driver.read() };
    // Without a flag, only the clock keeps one sample from being read twice.
    if (!source.ready) await pause(started + periodMs - performance.now());
  }
}
