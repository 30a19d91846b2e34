// From bytes to values. Nothing here touches a bus.
import type { Field, Fifo, PartDescription, Reading, Settings } from "./description.js";
import { evaluate } from "./formula.js";

type Values = Record<string, number>;

/** One sample's bytes, with all that is needed to decode them later, whatever the driver does meanwhile. */
export interface Frame {
  readonly bytes: Uint8Array;
  readonly config: Settings;
  readonly calibration: Readonly<Values>;
}

export function widthOf({ pieces }: Reading): number {
  return pieces.reduce((sum, { width }) => sum + width, 0);
}

/** Both are 0 for a source that has no count. */
export function countBounds(reading: Reading | undefined): { lowest: number; highest: number } {
  const span = reading ? 2 ** widthOf(reading) : 1;
  const lowest = reading?.signed ? -span / 2 : 0;
  return { lowest, highest: lowest + span - 1 };
}

export function countIn(bytes: Uint8Array, reading: Reading): number {
  let count = 0;
  for (const { offset, shift, width } of reading.pieces) {
    count = count * 2 ** width + ((bytes[offset]! >> shift) % 2 ** width);
  }
  const span = 2 ** widthOf(reading);
  return reading.signed && count >= span / 2 ? count - span : count;
}

export function countsIn(bytes: Uint8Array, readings: Readonly<Record<string, Reading>>): Values {
  return Object.fromEntries(
    Object.entries(readings).map(([name, reading]) => [name, countIn(bytes, reading)]),
  );
}

/** A register's contents as a number. */
export function wordIn(bytes: Uint8Array, { bigEndian }: Field): number {
  return (bigEndian ? bytes : bytes.toReversed()).reduce((word, byte) => word * 256 + byte, 0);
}

export function bytesOf(word: number, { size = 1, bigEndian }: Field): Uint8Array {
  return Uint8Array.from(
    { length: size },
    (_, index) => word >>> (8 * (bigEndian ? size - 1 - index : index)),
  );
}

/** The counts in a frame's bytes: the sources', and the further ones. */
export function frameCounts(part: PartDescription, bytes: Uint8Array): Values {
  const counts = countsIn(bytes, part.counts);
  for (const { id, reading } of part.sources) if (reading) counts[id] = countIn(bytes, reading);
  return counts;
}

/** The counts in one FIFO word; nothing if the spec does not list its tag. */
export function fifoCounts(fifo: Fifo, bytes: Uint8Array): Values | undefined {
  const found = countIn(bytes, fifo.tag);
  const readings = fifo.tags.find(({ tag }) => tag === found)?.readings;
  return readings && countsIn(bytes, readings);
}

/** The counts of the sources among `raw`. One that is the chip's pattern for no value is NaN. */
export function sourceCounts(part: PartDescription, raw: Values, settings: Settings): Values {
  const exactly = { settings, declared: part.settings, raw, round: (value: number) => value };
  const counts: Values = {};
  for (const { id, noValue } of part.sources) {
    if (Object.hasOwn(raw, id)) counts[id] = noValue && evaluate(noValue, exactly) !== 0 ? NaN : raw[id]!;
  }
  return counts;
}

/** The values of the sources among `raw`, whether or not the settings have them measured. */
export function valuesOf(
  part: PartDescription,
  raw: Values,
  { config, calibration }: Omit<Frame, "bytes">,
): Values {
  const formula: Values = {};
  const bindings = { settings: config, declared: part.settings, raw, calibration, formula };
  for (const [name, step] of Object.entries(part.formulas)) formula[name] = evaluate(step, bindings);
  const values = sourceCounts(part, raw, config);
  for (const { id, value } of part.sources) {
    if (Object.hasOwn(values, id) && !Number.isNaN(values[id])) values[id] = evaluate(value!, bindings);
  }
  return values;
}

/** Sets the sources that are off to NaN, since their registers hold an old value or none. */
export function withoutSourcesOff(part: PartDescription, values: Values, settings: Settings): Values {
  for (const { id, isOn } of part.sources) {
    if (evaluate(isOn, { settings, declared: part.settings }) === 0) values[id] = NaN;
  }
  return values;
}

export function decodeFrame(part: PartDescription, frame: Frame): Values {
  return withoutSourcesOff(part, valuesOf(part, frameCounts(part, frame.bytes), frame), frame.config);
}
