// Where each sensor's rows come from.
import { tickRate } from "../../runtime/typescript/flow/emulator.js";
import type { Table } from "../../runtime/typescript/flow/node.js";
import { tableRows } from "../../runtime/typescript/flow/table.js";
import type { Rows } from "../../runtime/typescript/flow/ticks.js";
import { type LogOptions, readLog, readLogByPosition } from "../../runtime/typescript/log/read-log.js";
import { inputError, type Place } from "../input/diagnostics.js";
import type { DeclaredData, SensorDescription } from "./application.js";
import { withExcerpt } from "./places.js";

function* tableFeed(
  { label, sources }: SensorDescription,
  table: Table,
  place: Place,
  rate: number,
): Generator<Rows, void> {
  try {
    yield* tableRows(table, sources, rate);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw inputError(withExcerpt(place), `cannot simulate "${label}": ${error.message}`);
  }
}

function* csvFeed(
  { label, part, sources }: SensorDescription,
  { file, separator, place }: DeclaredData & { kind: "load_csv" },
  options: LogOptions,
): Generator<Rows, void> {
  const columns = part.sources.filter(({ column }) => column).map(({ id }) => id);
  const missing = sources.find((id) => !columns.includes(id));
  if (missing !== undefined)
    throw inputError(withExcerpt(place), `load_csv has no column for ${missing}; use --data ${label}=LOG`);
  const types = [...columns.map(() => "float" as const), "timestamp" as const];
  for (const batch of readLogByPosition(file, separator, types, options))
    yield { ...batch, columns: sources.map((id) => batch.columns[columns.indexOf(id)]!) };
}

export function feedOf(sensor: SensorDescription, data: DeclaredData, options: LogOptions): Iterable<Rows> {
  const { part, sources, config } = sensor;
  const rate = tickRate(part, sources, config);
  if (data.kind === "log") return readLog(data.file, part, sources, { ...options, rate, allowMissing: true });
  return data.kind === "table"
    ? tableFeed(sensor, data.table, data.place, rate)
    : csvFeed(sensor, data, options);
}
