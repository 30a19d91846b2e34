import type { Rows } from "../../runtime/typescript/flow/ticks.js";
import type { ApplicationDescription, Events } from "./application.js";

/** Names the tick at a position in its batch, as in "the row at walk.csv:12". */
export type TickNamer = (tick: number) => string;

/** Watches a simulation. It sees the same things whichever language the application is in. */
export interface Observer extends Partial<Omit<Events, "refused">> {
  start?(description: ApplicationDescription): void;
  /** Rows as recorded, before their ticks: a column for each of the sensor's `sources`. The arrays are reused. */
  rows?(sensor: number, rows: Rows): void;
  /** Called before each batch of ticks. */
  batch?(nameOfTick: TickNamer): void;
  /** After every few thousand ticks, and before a failure is reported. The simulation waits for it. */
  flush?(): Promise<void> | void;
  /** Each node's count of values. */
  end?(counts: readonly number[]): Promise<void> | void;
}
