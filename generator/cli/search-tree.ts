// How `sensorloom train --search` finds its tree.
import { Diagnostics, inputError } from "../input/diagnostics.js";
import { type Dataset, rowsBy, withColumns } from "../learn/dataset.js";
import { featureTable } from "../learn/features.js";
import { withLogChoices } from "../learn/log-formats.js";
import { type AnyModel, hasMlc, readAnyModel, resolveModel } from "../learn/model.js";
import { type Candidate, candidatesFor, withFeatures } from "../learn/search/candidates.js";
import { columnsFor, search } from "../learn/search/search.js";
import { optionsFor } from "../learn/training/model-options.js";
import { spellOption, type TrainingOptions } from "../learn/training/options.js";
import { forTraining } from "../learn/training/prepare.js";
import { checkProgram } from "../mlc/check.js";
import { logChoices, type LogFlags, logNotes } from "./log-options.js";
import { withProgress } from "./progress.js";
import { fitTree, type Outcome, unsearchable } from "./train-tree.js";

const narrowed = (model: AnyModel, features: readonly Candidate[]): AnyModel =>
  resolveModel({ ...model, written: withFeatures(model.written, features) }, new Diagnostics());

/** Whether a program for the part can hold the model's filters and features. */
function fitsCore({ part, processing, settings }: AnyModel): boolean {
  if (!hasMlc(part)) return true;
  const program = { ...processing, part, settings, rate: part.mlc.rates[0]!, trees: [], extraWrites: [] };
  return checkProgram(program).every(({ kind, about }) => kind === "doubt" || about === "rate");
}

function checkClasses({ labels, classes }: Dataset, { origin }: AnyModel, diagnostics: Diagnostics): void {
  if (classes.length < 2)
    diagnostics.error(origin.at("logs").key(), "a search needs logs of at least two classes");
  for (const [row] of rowsBy(labels).filter(({ length }) => length < 2)) {
    const name = classes[labels[row!]!]!;
    diagnostics.error(
      origin.at("logs", name).key(),
      `"${name}" has only one window, and a search needs at least two`,
    );
  }
}

export async function searchTree(
  file: string,
  given: TrainingOptions & LogFlags & { readonly folds?: number },
  diagnostics: Diagnostics,
): Promise<Outcome> {
  const model = withLogChoices(readAnyModel(file, diagnostics, { forSearch: true }), logChoices(given));
  // A size in the model is what an earlier search chose, and so does not limit this one.
  const options = { ...optionsFor(model, given, diagnostics), maxLeafNodes: given.maxLeafNodes };
  for (const name of unsearchable
    .filter((key) => options[key] !== undefined)
    .map((key) => spellOption(key, "_")))
    diagnostics.error(
      model.origin.at("training", name).key(),
      `a search cannot be used with ${name}; remove it`,
    );
  const fits = (features: readonly Candidate[]): boolean => fitsCore(narrowed(model, features));
  const pool = candidatesFor(model).filter((candidate) => fits([candidate]));

  // What the sensor does on overflow is unknown, so such a feature is not chosen.
  const overflowed = new Set<number>();
  const windows = await withProgress("reading", (onProgress) =>
    featureTable(narrowed(model, pool), diagnostics, {
      onProgress,
      onNote: logNotes(given),
      onOverflow: (at) => overflowed.add(at),
    }),
  );
  const usable = [...pool.keys()].filter((at) => !overflowed.has(at));
  if (usable.length === 0)
    throw inputError({ file }, "every feature overflows on these logs; check their units");
  const table = forTraining(withColumns(windows, usable), options, file, diagnostics);
  checkClasses(table, model, diagnostics);
  diagnostics.throwIfErrors();

  const candidates = usable.map((at) => pool[at]!);
  const maxDecisions = model.part.mlc?.maxNodes ?? Infinity;
  const task = { table, candidates, fits, maxDecisions, options, folds: given.folds };
  const found = await withProgress("searching", (advance) => search(task, advance));
  const dataset = columnsFor(task, table, found.features);
  const outcome = await fitTree(file, dataset, found.options, narrowed(model, found.features), diagnostics);
  return { ...outcome, search: found };
}
