import type { Table } from "./node.js";
import { emptyRows, maxTicks, type Rows } from "./ticks.js";

function lengthOf(table: Table, sources: readonly string[]): number {
  const missing = sources.filter((id) => !table[id]);
  if (missing.length > 0) throw new RangeError(`the data has no column for ${missing.join(", ")}`);
  const given = Object.entries(table).flatMap(([name, values]) =>
    values ? [{ name, length: values.length }] : [],
  );
  const { name, length } = given[0] ?? { name: "", length: 0 };
  const odd = given.find((column) => column.length !== length);
  if (odd)
    throw new RangeError(`the data has ${length} values for ${name}, but ${odd.length} for ${odd.name}`);
  return length;
}

function copy(from: ArrayLike<number>, start: number, count: number, to: Float64Array): void {
  if (ArrayBuffer.isView(from)) to.set((from as Float64Array).subarray(start, start + count));
  else for (let row = 0; row < count; row++) to[row] = from[start + row]!;
}

/** Numbers the rows and gives them their times: `periodUs` apart, or else from the milliseconds in `timeUs`. */
function stamp({ length, timeUs, lines }: Rows, start: number, periodUs: number | undefined): void {
  for (let row = 0; row < length; row++) {
    const time = Math.floor((periodUs === undefined ? timeUs[row]! * 1000 : (start + row) * periodUs) + 0.5);
    if (!(time >= 0 && time <= Number.MAX_SAFE_INTEGER))
      throw new RangeError(
        `row ${start + row + 1} has the timestamp ${timeUs[row]!}, which is not a time in milliseconds`,
      );
    timeUs[row] = time;
    lines[row] = start + row + 1;
  }
}

/** Checks a table, and gives it in batches. Without timestamps, rows are `1 / rate` apart, or else 1 ms. */
export function* tableRows(table: Table, sources: readonly string[], rate: number): Generator<Rows, void> {
  const total = lengthOf(table, sources);
  const { columns, timeUs, lines } = emptyRows(sources.length, Math.min(total, maxTicks));
  const { timestamp } = table;
  for (let start = 0; start < total; start += maxTicks) {
    const rows = { length: Math.min(maxTicks, total - start), columns, timeUs, lines };
    sources.forEach((id, index) => copy(table[id]!, start, rows.length, columns[index]!));
    if (timestamp) copy(timestamp, start, rows.length, timeUs);
    stamp(rows, start, timestamp ? undefined : rate > 0 ? 1e6 / rate : 1000);
    yield rows;
  }
}
