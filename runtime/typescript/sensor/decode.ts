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

/** The value of each source that has a count. */
function convert(part: PartDescription, raw: Values, { config, calibration }: Frame): Values {
  const formula: Values = {};
  const bindings = { settings: config, declared: part.settings, raw, calibration, formula };
  for (const [name, step] of Object.entries(part.formulas)) formula[name] = evaluate(step, bindings);
  const values: Values = {};
  for (const { id, value } of part.sources) {
    if (value !== undefined && Object.hasOwn(raw, id)) values[id] = evaluate(value, bindings);
  }
  return values;
}

export function decodeFrame(part: PartDescription, frame: Frame): Values {
  const raw: Values = {};
  for (const { id, reading } of part.sources) if (reading) raw[id] = countIn(frame.bytes, reading);
  return convert(part, raw, frame);
}

/** The values in one FIFO word; nothing if the spec does not list its tag. */
export function decodeFifoWord(part: PartDescription, fifo: Fifo, word: Frame): Values | undefined {
  const found = countIn(word.bytes, fifo.tag);
  const readings = fifo.tags.find(({ tag }) => tag === found)?.readings;
  return readings && convert(part, countsIn(word.bytes, readings), word);
}
