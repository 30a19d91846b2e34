import type { Field } from "../../../runtime/typescript/flow/output.js";
import type { Reconfiguration } from "../../../runtime/typescript/flow/sensor-state.js";
import type { Rows } from "../../../runtime/typescript/flow/ticks.js";
import { type ApplicationDescription, describeChanges } from "../../simulate/application.js";
import type { Observer } from "../../simulate/simulate.js";
import { clipped } from "../html.js";
import { Bands } from "./bands.js";
import { Envelope } from "./envelope.js";
import { Marks } from "./marks.js";

export const maxOutputs = 48;
const longestLabel = 60;

/** One value of an output record, named by its path: `pose.level`. */
interface OutputTrack {
  readonly numbers: Envelope;
  readonly labels: Bands;
  /** Whether it only ever repeats the tick's timestamp, which is not worth a plot. */
  isClock: boolean;
}

/** Watches a simulation, and keeps what its report needs in memory that does not grow with the logs. */
export class Recording implements Observer {
  description!: ApplicationDescription;
  /** For each sensor: its rows, and a signal for each source in use. Times are in microseconds. */
  sensors: { rows: number; readonly signals: readonly Envelope[] }[] = [];
  readonly outputs = new Map<string, OutputTrack>();
  /** By the tree's position among the nodes. */
  readonly classes = new Map<number, Bands>();
  readonly marks = new Marks();
  counts: readonly number[] = [];
  firstTime = Infinity;
  lastTime = -Infinity;
  droppedOutputs = false;

  start(description: ApplicationDescription): void {
    this.description = description;
    this.sensors = description.sensors.map(({ sources }) => ({
      rows: 0,
      signals: sources.map(() => new Envelope()),
    }));
    description.nodes.forEach(({ kind }, node) => kind === "tree" && this.classes.set(node, new Bands()));
  }

  rows(sensor: number, { length, timeUs, columns }: Rows): void {
    const seen = this.sensors[sensor]!;
    seen.rows += length;
    for (let row = 0; row < length; row++) {
      this.firstTime = Math.min(this.firstTime, timeUs[row]!);
      this.lastTime = Math.max(this.lastTime, timeUs[row]!);
    }
    seen.signals.forEach((signal, source) => {
      const values = columns[source]!;
      for (let row = 0; row < length; row++) signal.add(timeUs[row]!, values[row]!);
    });
  }

  output(field: Field, timeUs: number): void {
    this.#add(field, timeUs, field.name);
  }

  #add(field: Field, timeUs: number, path: string): void {
    if (field.schema === "Array") return;
    if (field.schema === "Object") {
      for (const member of field.value) this.#add(member, timeUs, `${path}.${member.name}`);
      return;
    }
    let track = this.outputs.get(path);
    if (!track && this.outputs.size < maxOutputs)
      this.outputs.set(path, (track = { numbers: new Envelope(), labels: new Bands(), isClock: true }));
    if (!track) {
      this.droppedOutputs = true;
      return;
    }
    const { schema, value } = field;
    track.isClock &&= schema === "Long" && Number(value) === Math.floor(timeUs / 1000);
    if (schema === "String" || schema === "Boolean") {
      const label = String(value);
      track.labels.add(timeUs, label.length > longestLabel ? clipped(label, longestLabel) : label);
    } else track.numbers.add(timeUs, Number(value));
  }

  classified(node: number, label: string, timeUs: number): void {
    this.classes.get(node)!.add(timeUs, label);
  }

  reconfigured({ sensor, timeUs, changes }: Reconfiguration): void {
    const { part } = this.description.sensors.find(({ label }) => label === sensor)!;
    this.marks.add(timeUs, clipped(`${sensor}: ${describeChanges(part, changes)}`, 2 * longestLabel));
  }

  end(counts: readonly number[]): void {
    this.counts = counts;
  }
}
