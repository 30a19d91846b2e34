// Takes --column and --unit to the logs that they are meant for, and spells the reader's advice as those flags.
import type { LogChoices } from "../../runtime/typescript/log/choices.js";
import { type LogProblem, withRemedy } from "../../runtime/typescript/log/log-error.js";
import { inputError, suggestion } from "../input/diagnostics.js";

/** Double quotes work in every shell, Windows' included, as long as nothing in them is expanded. */
function shellWord(text: string): string {
  if (/^[\w.=/+-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** A problem's message, with the flags that settle it. `label` is needed where there are several logs. */
export function withFlags(problem: LogProblem, label?: string): string {
  return withRemedy(problem, ({ columns, units, skipBadLines }) => {
    const spell = (flag: string, pairs: LogChoices["columns"] = {}): string[] =>
      Object.entries(pairs).map(
        ([id, value]) => `${flag} ${shellWord(`${label === undefined ? "" : `${label}.`}${id}=${value}`)}`,
      );
    const flags = [...spell("--column", columns), ...spell("--unit", units)];
    return `add ${[...flags, ...(skipBadLines ? ["--skip-bad-lines"] : [])].join(" ")}`;
  });
}

/**
 * The choices for each sensor whose log is read by its header. An id may have its sensor's label in front, as in
 * `imu.accX`, and it must if there are several such sensors.
 */
export function choicesByLabel(
  file: string,
  labels: readonly string[],
  { columns, units }: LogChoices,
): Map<string, LogChoices> {
  const split = <Value>(
    flag: string,
    pairs: Readonly<Record<string, Value>> = {},
  ): [string, string, Value][] =>
    Object.entries(pairs).map(([key, value]) => {
      const dot = key.lastIndexOf(".");
      const label = dot < 0 ? labels[0] : key.slice(0, dot);
      if (label === undefined || labels.length === 0)
        throw inputError(
          { file },
          `${flag} applies to a log that is read by its header; add --data LABEL=LOG`,
        );
      if (dot < 0 && labels.length > 1)
        throw inputError(
          { file },
          `several sensors have logs, so ${flag} needs a label, as in ${label}.${key}`,
        );
      if (!labels.includes(label))
        throw inputError({ file }, `${flag} names "${label}", which has no log${suggestion(label, labels)}`);
      return [label, key.slice(dot + 1), value];
    });
  const own = <Value>(entries: [string, string, Value][], label: string): Record<string, Value> =>
    Object.fromEntries(entries.filter(([owner]) => owner === label).map(([, id, value]) => [id, value]));
  const [allColumns, allUnits] = [split("--column", columns), split("--unit", units)];
  return new Map(
    labels.map((label) => [label, { columns: own(allColumns, label), units: own(allUnits, label) }]),
  );
}
