import { type Field, valueJson } from "../../../runtime/typescript/flow/output.js";
import { clipped } from "../html.js";
import { Bands } from "./bands.js";
import { Changes } from "./changes.js";
import { Envelope } from "./envelope.js";
import { HeatGrid } from "./heat-grid.js";
import type { Meaning } from "./meanings.js";
import { RateMeter } from "./rate-meter.js";

export const longestLabel = 60;
/** An array of up to this many numbers is drawn as lines. */
const maxLines = 4;

const isNumber = ({ schema }: Field): boolean => !["String", "Boolean", "Object", "Array"].includes(schema);

/** What a report keeps of one value of the output records, such as `pose.level`. */
export class OutputTrack {
  /** One for a number, or one for each item of a short array. */
  readonly lines: Envelope[] = [];
  readonly labels = new Bands();
  readonly changes = new Changes();
  readonly grid = new HeatGrid();
  readonly gridRate = new RateMeter();

  /** `isClock` stays true while the value only repeats the time of its tick. */
  constructor(
    public meaning: Meaning,
    public isClock: boolean,
  ) {}

  add(field: Field, timeUs: number, meaning: Meaning): void {
    // Several nodes may report under one name.
    if (meaning !== this.meaning && (meaning.unit !== this.meaning.unit || this.meaning.spectrum))
      this.meaning = {};
    this.isClock &&= field.schema === "Long" && Number(field.value) === Math.floor(timeUs / 1000);
    if (isNumber(field)) this.#line(0).add(timeUs, Number(field.value));
    else if (field.schema === "Array" && field.value.every(isNumber))
      this.#addNumbers(
        timeUs,
        field.value.map(({ value }) => Number(value)),
      );
    else this.#addLabel(timeUs, field.schema === "String" ? field.value : valueJson(field));
  }

  #line(item: number): Envelope {
    return (this.lines[item] ??= new Envelope());
  }

  #addNumbers(timeUs: number, values: readonly number[]): void {
    if (values.length > maxLines || this.meaning.spectrum) {
      this.grid.add(timeUs, values);
      this.gridRate.add(timeUs);
    } else values.forEach((value, item) => this.#line(item).add(timeUs, value));
  }

  #addLabel(timeUs: number, label: string): void {
    this.changes.add(timeUs, label);
    this.labels.add(timeUs, label.length > longestLabel ? clipped(label, longestLabel) : label);
  }
}
