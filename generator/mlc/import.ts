// A register program becomes a model and its trees, as files that compile to the same program.
import { join } from "node:path";
import { ProgramError } from "../../runtime/typescript/mlc/decode.js";
import { maxHalf, nearestHalf } from "../../runtime/typescript/mlc/half.js";
import { filterInputs } from "../../runtime/typescript/mlc/pipeline.js";
import type { CoreTree } from "../../runtime/typescript/mlc/program.js";
import { signalNames, signalSuffixes } from "../../runtime/typescript/mlc/signals.js";
import type { OutputFile } from "../emit/output-file.js";
import { type Diagnostics, inputError } from "../input/diagnostics.js";
import type { ModelFile, ModelFilter, ModelTree } from "../precompiled/model.js";
import { type MlcPart, switchedOff } from "../learn/model.js";
import { axesUsed } from "../learn/processing.js";
import { treeText } from "../learn/tree/write-text.js";
import { checkProgram } from "./check.js";
import { modelText } from "./model-text.js";
import type { Program } from "./encode.js";
import { readProgram } from "./read/index.js";
import { isNamed } from "./read/stored-program.js";
import { type RecoveredProgram, recoverProgram } from "./recover.js";
import { uniqueNames } from "../emit/unique-names.js";
import type { Labels } from "./write.js";

/** The fewest digits that round to this half. */
function shortest(half: number): number {
  const candidates = [1, 2, 3, 4, 5].map((digits) => Number(half.toPrecision(digits)));
  return (
    candidates.find((value) => Object.is(nearestHalf(value), half) && Math.abs(value) <= maxHalf) ?? half
  );
}

function describeProcessing(
  program: Program,
): Pick<ModelFile, "filters" | "features" | "count_thresholds"> & { columns: string[] } {
  const { inputs } = program.part.mlc;
  const signals = signalNames(inputs.slice(0, program.sensors));
  const unique = uniqueNames();
  const filters = program.filters.map(({ type, signal, coefficients }): [string, ModelFilter] => {
    const onAxes = filterInputs({ signal }).length > 1;
    const input = onAxes ? inputs[signal / signalSuffixes.length]!.name : signals[signal]!;
    const name = unique(`${type}_${input}`);
    signals.push(...(onAxes ? signalSuffixes.slice(0, 3).map((axis) => name + axis) : [name]));
    const values = Object.entries(coefficients).map(([key, half]): [string, number] => [key, shortest(half)]);
    return [name, { type, input, ...Object.fromEntries(values) }];
  });
  const features = program.features.map(
    ({ abs, kind, signal }) => `${abs ? "abs_" : ""}${kind}_${signals[signal]!}`,
  );
  const columns = features.map(unique);
  const thresholds = program.features.flatMap(({ threshold }, index): [string, number][] =>
    Object.is(threshold, 0) ? [] : [[columns[index]!, shortest(threshold)]],
  );
  return {
    columns,
    ...(filters.length > 0 && { filters: Object.fromEntries(filters) }),
    features:
      new Set(features).size === features.length
        ? features
        : Object.fromEntries(columns.map((name, index) => [name, features[index]!])),
    ...(thresholds.length > 0 && { count_thresholds: Object.fromEntries(thresholds) }),
  };
}

function describeSettings(program: Program): Pick<ModelFile, "config" | "core_rate" | "inputs"> {
  const { part, sensors, rate, window } = program;
  const { inputs } = part.mlc;
  const settings: Program["settings"] = { ...program.settings, [part.mlc.window]: window };
  const idle = inputs.slice(sensors).filter((input) => typeof settings[input.rate] !== "number");
  const stated = [part.mlc.window, ...inputs.flatMap((input) => [input.rate, input.range])];
  const config = part.settings
    .filter(
      ({ key, default: usual }) =>
        !(key in switchedOff(part, idle)) && (stated.includes(key) || settings[key] !== usual),
    )
    .map(({ id, key }): [string, string | number] => [id, settings[key]!]);
  const running = inputs.findLastIndex((input) => typeof settings[input.rate] === "number") + 1;
  const used = Math.max(...axesUsed(program).map(([sensor]) => sensor + 1));
  return {
    config: Object.fromEntries(config),
    ...(rate !== settings[inputs[0]!.rate] && { core_rate: rate }),
    ...(sensors !== Math.max(running, used) && { inputs: inputs.slice(0, sensors).map(({ name }) => name) }),
  };
}

function describeTree(
  tree: CoreTree,
  file: string,
  given: Labels,
  features: readonly string[],
  maxResult: number,
): { entry: ModelTree; text: string } {
  const leaves = tree.nodes.filter((node) => typeof node === "number");
  const named = given.filter(([label, result]) => label.trim() !== "" && result <= maxResult);
  const unnamed = [...new Set(leaves)].filter((leaf) => !named.some(([, result]) => result === leaf));
  const unique = uniqueNames();
  const labels = [...unnamed.map((result) => [String(result), result] as const), ...named].map(
    ([label, result]) => [unique(label), result] as const,
  );
  const nodes = tree.nodes.map((node) =>
    typeof node === "number" ? labels.findIndex(([, result]) => result === node) : node,
  );
  const endCounters = tree.endCounters.slice(0, tree.endCounters.findLastIndex(Boolean) + 1);
  const interrupt = tree.int2 ? (tree.int1 ? "both" : "int2") : tree.int1 ? "int1" : "none";
  return {
    entry: {
      file,
      results: Object.fromEntries(labels),
      ...(endCounters.length > 0 && { end_counters: endCounters }),
      interrupt,
    },
    // Thresholds are written in full, so that the tree decides the same on a processor.
    text: treeText({ features, classes: labels.map(([label]) => label), trees: [nodes] }),
  };
}

/** `sensor` is how the model is to name the part. Throws an `InputError` rather than lose anything. */
export function importProgram(
  file: string,
  part: MlcPart,
  sensor: string,
  folder: string,
  diagnostics: Diagnostics,
): OutputFile[] {
  const stored = readProgram(file, part, diagnostics);
  const isForeign = stored.parts.length > 0 && !isNamed(stored.parts, part);
  const origin = `this program is for ${stored.parts.join(", ")}, not ${part.name}`;
  let program: RecoveredProgram;
  try {
    program = recoverProgram(stored.writes, part);
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    throw inputError({ file }, isForeign ? `${origin}: ${error.message}` : error.message);
  }
  if (isForeign)
    diagnostics.warning(
      { file },
      `${origin}; both parts use the same format, but check the rates, ranges and units, which may differ`,
    );
  for (const { kind, message } of checkProgram(program)) {
    if (kind === "limit") diagnostics.error({ file }, `the program is cut short, or cannot run: ${message}`);
    if (kind === "risk") diagnostics.warning({ file }, message);
    if (kind === "guess")
      diagnostics.warning({ file }, `the model may be wrong, and will not compile as it is: ${message}`);
  }
  diagnostics.throwIfErrors();
  if (program.hadOldRoots)
    diagnostics.warning(
      { file },
      "Sensorloom 0.1.0 wrote this program, and misplaced the roots of the third and later trees; compile the imported model, and load that program instead",
    );

  const { columns, ...processing } = describeProcessing(program);
  const trees = program.trees.map((tree, index) =>
    describeTree(
      tree,
      program.trees.length > 1 ? `tree_${index + 1}.txt` : "tree.txt",
      stored.labels.get(index) ?? [],
      columns,
      part.mlc.maxResult,
    ),
  );
  const extras = program.extraWrites.map(([at, value]) => ({ at, value }));
  const model = {
    sensor,
    ...describeSettings(program),
    ...processing,
    trees: trees.map(({ entry }) => entry),
    ...(extras.length > 0 && { extra_writes: extras }),
  };
  return [
    { path: join(folder, "model.yaml"), text: modelText(model, file) },
    ...trees.map(({ entry, text }) => ({ path: join(folder, entry.file), text })),
  ];
}
