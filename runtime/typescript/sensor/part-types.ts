import type { Bus } from "./bus.js";
import type { Settings } from "./description.js";

/** What the type system knows of a part. The generator writes one of these for each. */
export interface PartTypes {
  readonly name: string;
  readonly config: Settings;
  readonly source: string;
  /** The signals of its Machine Learning Core, or `never`. */
  readonly signal: string;
  readonly bus: Bus["kind"];
  /** For each interrupt pin, the triggers that can be sent to it. */
  readonly routes: Readonly<Record<string, string>>;
  readonly fifo: boolean;
}

/** A value for each of a part's sources, in the source's own units. */
export type Sample<T extends PartTypes> = Record<T["source"], number>;

type Below<Limit extends number, Found extends number[] = []> = Found["length"] extends Limit
  ? Found[number]
  : Below<Limit, [...Found, Found["length"]]>;

/** The whole numbers from `Min` to `Max`, which must be below 1000. */
export type WholeNumber<Min extends number, Max extends number> = Exclude<Below<Max>, Below<Min>> | Max;

/** Builds a configuration. Each method changes one setting, and returns a new builder. */
export type ConfigBuilder<Config extends Settings> = {
  readonly [Key in keyof Config]: (value: Config[Key]) => ConfigBuilder<Config>;
} & {
  /** The configuration. Throws if it breaks a rule between settings. */
  build(): Config;
};
