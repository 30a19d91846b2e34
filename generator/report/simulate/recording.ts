import type { Field } from "../../../runtime/typescript/flow/output.js";
import type { Reconfiguration } from "../../../runtime/typescript/flow/sensor-state.js";
import type { Rows } from "../../../runtime/typescript/flow/ticks.js";
import { type ApplicationDescription, describeChanges } from "../../simulate/application.js";
import type { Observer } from "../../simulate/observer.js";
import { clipped } from "../html.js";
import { Bands } from "./bands.js";
import { Changes } from "./changes.js";
import { Envelope } from "./envelope.js";
import { Marks } from "./marks.js";
import { type Meaning, meanings } from "./meanings.js";
import { longestLabel, OutputTrack } from "./output-track.js";

export const maxOutputs = 48;
const unknown: Meaning = {};

/** Watches a simulation, and keeps what its report needs in memory that does not grow with the logs. */
export class Recording implements Observer {
  description!: ApplicationDescription;
  /** For each sensor: its rows, and a signal for each source in use. Times are in microseconds. */
  sensors: { rows: number; readonly signals: readonly Envelope[] }[] = [];
  readonly outputs = new Map<string, OutputTrack>();
  /** By the tree's position among the nodes. */
  readonly classes = new Map<number, { readonly labels: Bands; readonly changes: Changes }>();
  readonly marks = new Marks();
  counts: readonly number[] = [];
  firstTime = Infinity;
  lastTime = -Infinity;
  droppedOutputs = false;
  #meanings: readonly Meaning[] = [];

  start(description: ApplicationDescription): void {
    this.description = description;
    this.#meanings = meanings(description);
    this.sensors = description.sensors.map(({ sources }) => ({
      rows: 0,
      signals: sources.map(() => new Envelope()),
    }));
    description.nodes.forEach(({ kind }, node) => {
      if (kind === "tree") this.classes.set(node, { labels: new Bands(), changes: new Changes() });
    });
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

  output(field: Field, timeUs: number, node: number): void {
    this.#add(field, timeUs, field.name, this.#meanings[node]!);
  }

  #add(field: Field, timeUs: number, path: string, meaning: Meaning): void {
    if (field.schema === "Object") {
      for (const member of field.value) this.#add(member, timeUs, `${path}.${member.name}`, unknown);
      return;
    }
    let track = this.outputs.get(path);
    // A time that is a whole record, such as a heartbeat, is worth a plot.
    if (!track && this.outputs.size < maxOutputs)
      this.outputs.set(path, (track = new OutputTrack(meaning, path !== field.name)));
    if (track) track.add(field, timeUs, meaning);
    else this.droppedOutputs = true;
  }

  classified(node: number, label: string, timeUs: number): void {
    const { labels, changes } = this.classes.get(node)!;
    labels.add(timeUs, label);
    changes.add(timeUs, label);
  }

  reconfigured({ sensor, timeUs, changes }: Reconfiguration): void {
    const { part } = this.description.sensors.find(({ label }) => label === sensor)!;
    this.marks.add(timeUs, clipped(`${sensor}: ${describeChanges(part, changes)}`, 2 * longestLabel));
  }

  end(counts: readonly number[]): void {
    this.counts = counts;
  }
}
