// The training options that a model file holds under "training".
import type { Diagnostics } from "../../input/diagnostics.js";
import type { AnyModel } from "../model.js";
import { optionSyntax, spellOption, type TrainingOptions } from "./options.js";

const keys = Object.keys(optionSyntax) as (keyof TrainingOptions)[];

/** The model's options, with those in `given` in their place. Anything else in `given` is left out. */
export function optionsFor(
  { written, origin }: AnyModel,
  given: TrainingOptions,
  diagnostics: Diagnostics,
): TrainingOptions {
  const own = new Map(Object.entries(written.training ?? {}));
  const entries = keys.flatMap((key) => {
    const name = spellOption(key, "_");
    const parsed = own.has(name) ? optionSyntax[key].parse(String(own.get(name))) : undefined;
    if (own.has(name) && parsed === undefined)
      diagnostics.error(origin.at("training", name), `${name} must be ${optionSyntax[key].expected}`);
    const value = given[key] ?? parsed;
    return value === undefined ? [] : [[key, value] as const];
  });
  return Object.fromEntries(entries);
}

/** Options as a model file spells them. */
export function writtenOptions(options: TrainingOptions): Record<string, string | number> {
  const spelt = (value: NonNullable<TrainingOptions[keyof TrainingOptions]>): string | number => {
    if (typeof value !== "object") return value;
    return "share" in value ? value.share : Array.from(value, (pair) => pair.join("=")).join();
  };
  return Object.fromEntries(
    keys.flatMap((key) => (options[key] === undefined ? [] : [[spellOption(key, "_"), spelt(options[key])]])),
  );
}
