// The time of a live run. runtime/cpp has the same rules, in flow/clock.hpp.

/** The clock of a live run. Give `live` one of your own to run on simulated time. */
export interface Clock {
  /** Microseconds since any moment. It may be 32 bits wide and wrap. */
  nowUs(): number;
  /** Resolves after that long, or as soon as `stop` is aborted. */
  sleep(microseconds: number, stop: AbortSignal): Promise<void>;
}

export const systemClock: Clock = {
  // Unix time that never runs backwards.
  nowUs: () => Math.round((performance.timeOrigin + performance.now()) * 1000),
  sleep: (microseconds, stop) =>
    new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        stop.removeEventListener("abort", wake);
        resolve();
      };
      const timer = setTimeout(wake, microseconds / 1000);
      stop.addEventListener("abort", wake);
    }),
};

const wrapUs = 2 ** 32;

/** A run looks at the clock this often at least, so that it sees every wrap. */
export const longestSleepUs = 1_800_000_000;

/** The same clock, counting on where it wraps and standing still where it jumps back. */
export function steady(clock: Clock): Clock {
  let [lastUs, offsetUs] = [-Infinity, 0];
  return {
    nowUs(): number {
      const nowUs = clock.nowUs();
      const backUs = lastUs - nowUs;
      if (backUs > 0) offsetUs += lastUs < wrapUs && backUs > wrapUs / 2 ? wrapUs : backUs;
      lastUs = nowUs;
      return nowUs + offsetUs;
    },
    sleep: (microseconds, stop) => clock.sleep(microseconds, stop),
  };
}
