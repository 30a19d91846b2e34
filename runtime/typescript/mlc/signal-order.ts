import type { Mlc } from "./description.js";
import { filterInputs, type Processing } from "./pipeline.js";
import { normSignal, signalSuffixes } from "./signals.js";

/**
 * For each signal, its number in a program, counted from 0. The two differ where a part numbers its axes Z, Y, X.
 * Swapping X and Z undoes itself, so the same table also leads from a program's numbers back to ours.
 */
export function signalOrder(
  { inputs }: Mlc,
  { sensors, filters }: Pick<Processing, "sensors" | "filters">,
): number[] {
  const perSensor = signalSuffixes.length;
  const origins = [...Array(sensors * perSensor).keys(), ...filters.flatMap(filterInputs)];
  return origins.map((origin, signal) => {
    const axis = origin % perSensor;
    const isSwapped = axis < normSignal && inputs[Math.floor(origin / perSensor)]!.reversed;
    return isSwapped ? signal + 2 - 2 * axis : signal;
  });
}
