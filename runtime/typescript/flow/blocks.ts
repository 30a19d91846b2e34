// The signal blocks. Each is an ordinary map or stateful node, so the engine knows none of them.
import { Butterworth } from "../signal/butterworth.js";
import { checkSpectrumLength, Spectrum } from "../signal/spectrum.js";
import { max, mean, medianFinder, min, rms } from "../signal/statistics.js";
import { declaration, DeclarationError, type GraphNode, type RunContext, type NodeRule } from "./node.js";
import { isSame } from "./values.js";

function checkPositive(what: string, value: number): void {
  if (!(value > 0 && Number.isFinite(value)))
    throw new RangeError(`${what} must be a number above 0, not ${value}`);
}

/** A function that gives the node's present rate in Hz, and whether a configurator may change it. */
function rateOf({ pace }: GraphNode, run: RunContext): { now: () => number; canChange: boolean } {
  const { origin, stride, isWindowed } = pace!;
  if ("periodUs" in origin) return { now: () => 1e6 / origin.periodUs / stride, canChange: false };
  const sensor = run.stateOf(origin);
  return {
    now: () => sensor.rate / stride / (isWindowed ? sensor.window : 1),
    canChange: origin.configurators.length > 0,
  };
}

export function butterworth(
  passes: "low" | "high",
  input: GraphNode,
  hz: number,
  givenRate?: number,
): NodeRule {
  const method = `${passes}Pass`;
  const advice = `give the rate in Hz as well, as in ${method}(${hz}, rate)`;
  const { site } = declaration();
  const checkRate = (rate: number): void => {
    if (rate > 2 * hz) return;
    const problem =
      rate > 0
        ? `needs a rate above ${2 * hz} Hz, which is twice its cutoff, but its input comes at ${rate} Hz`
        : `cannot take its rate from a sensor that is off or whose spec gives no rate; ${advice}`;
    throw new DeclarationError(`${method}(${hz}) ${problem}`, site);
  };
  checkPositive("a filter's cutoff", hz);
  if (givenRate !== undefined) {
    checkPositive("a filter's rate", givenRate);
    checkRate(givenRate);
  } else if (!input.pace) {
    throw new TypeError(`${method}(${hz}) cannot tell how often "${input.label}" emits; ${advice}`);
  }
  const initial = (run: RunContext): ((value: number) => number) => {
    const rate = givenRate === undefined ? rateOf(input, run) : { now: () => givenRate, canChange: false };
    if (!rate.canChange) checkRate(rate.now());
    const filter = new Butterworth(passes);
    let tunedFor = 0;
    return (value) => {
      const now = rate.now();
      if (now !== tunedFor && now > 0) filter.tune(hz / (tunedFor = now));
      return filter.push(value);
    };
  };
  return {
    kind: "stateful",
    block: { name: `${passes}_pass`, followsRate: givenRate === undefined },
    initial,
    apply: (push: (value: number) => number, value: number) => push(value),
    folds: false,
  };
}

export function statistic(name: "mean" | "rms" | "median" | "min" | "max"): NodeRule {
  const apply = name === "median" ? medianFinder() : { mean, rms, min, max }[name];
  return { kind: "map", block: { name }, apply };
}

export function spectrum(input: GraphNode): NodeRule {
  if (input.kind === "buffer") checkSpectrumLength(input.size);
  let transform: Spectrum | undefined;
  const apply = (values: ArrayLike<number>): number[] => {
    if (transform?.length !== values.length) transform = new Spectrum(values.length);
    return transform.amplitudes(values);
  };
  return { kind: "map", block: { name: "spectrum" }, apply };
}

export function hysteresis(low: number, high: number): NodeRule {
  if (!(low < high))
    throw new RangeError(`hysteresis needs its low level below its high one, not ${low} and ${high}`);
  // A source's 0.7 is the nearest 32-bit float, and reaches a level of 0.7, as it does in C++.
  const [lowFloat, highFloat] = [Math.fround(low), Math.fround(high)];
  const apply = (isOn: boolean, value: number): boolean =>
    value >= high || value === highFloat || (isOn && !(value <= low || value === lowFloat));
  return { kind: "stateful", block: { name: "hysteresis" }, initial: () => false, apply, folds: true };
}

/** What `debounce` holds before its first value, and gives for a value that is to be dropped. */
export const nothing: unique symbol = Symbol("nothing");

/** Takes `[value, ms]`, and gives the value or `nothing`. */
export function debounce(ms: number): NodeRule {
  if (!(ms >= 0 && Number.isFinite(ms)))
    throw new RangeError(`debounce needs a time of 0 ms or more, not ${ms}`);
  const initial = (): { held: unknown; sinceMs: number; given: unknown } => ({
    held: nothing,
    sinceMs: 0,
    given: nothing,
  });
  const apply = (state: ReturnType<typeof initial>, [value, nowMs]: readonly [unknown, number]): unknown => {
    if (!isSame(value, state.held) || nowMs < state.sinceMs) {
      state.held = value;
      state.sinceMs = nowMs;
    }
    if (nowMs - state.sinceMs < ms || isSame(value, state.given)) return nothing;
    return (state.given = value);
  };
  return { kind: "stateful", block: { name: "debounce" }, initial, apply, folds: false };
}
