// Decides which of an application's trees run inside their sensor.
import { isDeepStrictEqual } from "node:util";
import { tickRate } from "../../runtime/typescript/flow/emulator.js";
import { windowSettings } from "../../runtime/typescript/flow/sensor-state.js";
import { parseFeature } from "../../runtime/typescript/mlc/accumulator.js";
import { roundDownToHalf } from "../../runtime/typescript/mlc/half.js";
import {
  type FeatureStep,
  type FilterStep,
  type Processing,
  signalCount,
} from "../../runtime/typescript/mlc/pipeline.js";
import { signalNames } from "../../runtime/typescript/mlc/signals.js";
import type { MlcInput, PartDescription, Settings } from "../../runtime/typescript/sensor/description.js";
import type { TreeDefinition } from "../../runtime/typescript/tree/tree.js";
import { hasMlc, type MlcPart, settingOf, switchedOff } from "../learn/model.js";
import { filteredAxis } from "../learn/processing.js";
import { checkProgram } from "./check.js";
import { toCoreNodes } from "./compile.js";
import { encodeProgram, type Program } from "./encode.js";
import type { ProgramFile } from "./write.js";

/** A feature such as `mean_accZ`, whose signal may pass through a filter first. */
type FeatureUse = string | { readonly id: string; readonly filter?: Omit<FilterStep, "signal"> };

export interface TreeUse {
  readonly name: string;
  readonly tree: Pick<TreeDefinition, "classes" | "trees">;
  /** The features that feed it, in order; or the reason why its inputs are not features of one sensor. */
  readonly inputs: readonly FeatureUse[] | { readonly reason: string };
}

/** One sensor of an application. */
interface SensorUse {
  readonly part: PartDescription;
  /** Its initial configuration. */
  readonly settings: Settings;
  readonly trees: readonly TreeUse[];
  /** The keys of the settings that the application changes as it runs. */
  readonly reconfigured: readonly string[];
  /** The sources and features that nodes other than these trees take. */
  readonly otherInputs: readonly string[];
  /** Whether a node takes its timestamp. */
  readonly usesTime?: boolean;
}

/** What a live run asks of a sensor, which decides the traffic on its bus. */
export interface BusUse {
  /** The sources that set the pace at which it reads samples. It reads none if there are none. */
  readonly sources: readonly string[];
  /** The number of trees whose results it reads. */
  readonly results: number;
  readonly usesTime?: boolean;
}

interface TreePlacement {
  readonly name: string;
  readonly runsOn: "sensor" | "processor";
  readonly reason: string;
  /** On the sensor: its position among the results that the driver reads. A result is a position in `classes`. */
  readonly result?: number;
  /** What this tree alone would need in either place. Absent if the part has no core. */
  readonly busUse?: { readonly sensor: BusUse; readonly processor: BusUse };
}

export interface Placement {
  readonly trees: readonly TreePlacement[];
  /** Absent if no tree runs in the sensor. */
  readonly program?: ProgramFile;
  /** Whether anything on the processor still takes samples. */
  readonly needsSamples: boolean;
  /** For the whole sensor. Absent if no tree runs in the sensor. */
  readonly busUse?: { readonly placed: BusUse; readonly unplaced: BusUse };
  readonly warnings: readonly string[];
}

const featuresOf = ({ inputs }: TreeUse): Exclude<FeatureUse, string>[] =>
  "reason" in inputs ? [] : inputs.map((input) => (typeof input === "string" ? { id: input } : input));
const idsOf = (use: TreeUse): string[] => featuresOf(use).map(({ id }) => id);

/** The position of an equal item, which is added if there is none. */
function positionIn<T>(list: T[], item: T): number {
  const at = list.findIndex((other) => isDeepStrictEqual(other, item));
  return at >= 0 ? at : list.push(item) - 1;
}

/** The filters and features that these trees share, and where each tree's inputs are among the features. */
function processingOf(
  placed: readonly TreeUse[],
  part: MlcPart,
): Omit<Processing, "window"> & { positions: number[][] } {
  const last = sensorsOf(placed.flatMap(idsOf), part).at(-1);
  const sensors = last ? part.mlc.inputs.indexOf(last) + 1 : 1;
  const filters: FilterStep[] = [];
  const features: FeatureStep[] = [];
  const positions = placed.map((use) =>
    featuresOf(use).map(({ id, filter }) => {
      const { kind, abs, signal: name } = parseFeature(id)!;
      let signal = signalNames(part.mlc.inputs).indexOf(name);
      if (filter) {
        const axis = filteredAxis(signal);
        const at = positionIn(filters, {
          type: filter.type,
          coefficients: filter.coefficients,
          signal: signal - axis,
        });
        signal = signalCount({ sensors, filters: filters.slice(0, at) }) + axis;
      }
      return positionIn(features, { kind, abs, signal, threshold: 0 });
    }),
  );
  return { sensors, filters, features, positions };
}

function sensorsOf(names: readonly string[], { mlc }: MlcPart): MlcInput[] {
  return mlc.inputs.filter((input) =>
    names.some(
      (name) =>
        signalNames([input]).includes(parseFeature(name)?.signal ?? name) || input.sources.includes(name),
    ),
  );
}

/** The sources that a run must read to give these sources and features. */
function sourcesOf(names: readonly string[], part: MlcPart): string[] {
  return names.flatMap((name) =>
    part.sources.some(({ id }) => id === name)
      ? name
      : sensorsOf([name], part).flatMap(({ sources }) => sources),
  );
}

/** The sources that a run reads while these trees are on the processor. */
const sourcesRead = (trees: readonly TreeUse[], part: MlcPart, { otherInputs }: SensorUse): string[] =>
  sourcesOf([...trees.flatMap(idsOf), ...otherInputs], part);

/** Why this tree could not run in the sensor even alone. */
function obstacle(use: TreeUse, part: MlcPart, sensor: SensorUse): string | undefined {
  const { settings, reconfigured } = sensor;
  const { inputs, tree } = use;
  const { mlc } = part;
  if ("reason" in inputs) return inputs.reason;
  const stranger = idsOf(use).find(
    (name) => !signalNames(mlc.inputs).includes(parseFeature(name)?.signal ?? ""),
  );
  if (stranger !== undefined) return `its input ${stranger} is not a feature that the core computes`;
  if (tree.trees.length > 1)
    return `it is an ensemble of ${tree.trees.length} trees, and the core cannot vote among them`;
  if (tree.classes.length > mlc.maxResult + 1)
    return `it has ${tree.classes.length} classes, and ${part.name} reports at most ${mlc.maxResult + 1}`;

  const idOf = (key: string): string => settingOf(part, key).id;
  const pace = mlc.inputs[0]!.rate;
  const used = sensorsOf(idsOf(use), part);
  // On the processor, a change of any rate restarts the window. The sensor's core would not do that.
  const changing = [...windowSettings(mlc), ...used.map(({ range }) => range)].find((key) =>
    reconfigured.includes(key),
  );
  if (changing !== undefined)
    return `the application changes ${idOf(changing)} as it runs, and a program in the sensor needs it to stay the same`;
  if (!mlc.rates.includes(Number(settings[pace])))
    return `${idOf(pace)} is ${settings[pace]!}, and the core runs at ${mlc.rates.join(", ")} Hz only`;
  const apart = used.find(({ rate }) => settings[rate] !== settings[pace]);
  if (apart)
    return `${idOf(apart.rate)} differs from ${idOf(pace)}, and the core needs all of its inputs at one rate`;
  // A window on the processor counts ticks, which come at the rate of the fastest source in use.
  const ticks = tickRate(part, sourcesRead(sensor.trees, part, sensor), settings);
  if (ticks > Number(settings[pace]))
    return `other nodes read this sensor at ${ticks} Hz, but the core would run at ${settings[pace]!} Hz, so its windows would be longer; give the sources in use one rate`;
  return undefined;
}

function programOf(placed: readonly TreeUse[], part: MlcPart, sensor: SensorUse): Program {
  const { mlc } = part;
  const { positions, ...processing } = processingOf(placed, part);
  const wanted = sensorsOf([...sensor.trees.flatMap(idsOf), ...sensor.otherInputs], part);
  const isIdle = (input: MlcInput): boolean =>
    !wanted.includes(input) && ![input.rate, input.range].some((key) => sensor.reconfigured.includes(key));
  // A tree whose inputs we cannot see may take any sample.
  const idle = sensor.trees.some(({ inputs }) => "reason" in inputs)
    ? []
    : mlc.inputs.slice(1).filter(isIdle);
  return {
    part,
    settings: { ...sensor.settings, ...switchedOff(part, idle) },
    ...processing,
    window: Number(sensor.settings[mlc.window]),
    rate: Number(sensor.settings[mlc.inputs[0]!.rate]),
    trees: placed.map((use, index) => ({
      nodes: toCoreNodes(use.tree.trees[0]!, {
        result: (leaf) => leaf,
        feature: (position) => positions[index]![position]!,
        threshold: roundDownToHalf,
      }),
      endCounters: [],
      int1: true,
      int2: false,
    })),
    extraWrites: [],
  };
}

/** Takes the trees in order, and places each that still fits. */
export function placeTrees(sensor: SensorUse): Placement {
  const { part, trees, usesTime = false } = sensor;
  if (!hasMlc(part)) {
    const reason = `${part.name} has no Machine Learning Core`;
    return {
      trees: trees.map(({ name }) => ({ name, runsOn: "processor", reason })),
      needsSamples: true,
      warnings: [],
    };
  }
  const placed: TreeUse[] = [];
  let program: Program | undefined;
  const reasons = trees.map((use) => {
    const reason = obstacle(use, part, sensor);
    if (reason !== undefined) return reason;
    const larger = programOf([...placed, use], part, sensor);
    const finding = checkProgram(larger).find(({ kind }) => kind !== "doubt");
    if (finding) return finding.message;
    placed.push(use);
    program = larger;
    return "the core computes all of its inputs, and has room for it";
  });

  const unplaced = { sources: sourcesRead(trees, part, sensor), results: 0 };
  const needsSamples = sensor.otherInputs.length > 0 || placed.length < trees.length;
  return {
    trees: trees.map((use, index) => ({
      name: use.name,
      runsOn: placed.includes(use) ? "sensor" : "processor",
      reason: reasons[index]!,
      ...(placed.includes(use) && { result: placed.indexOf(use) }),
      busUse: {
        sensor: { sources: [], results: 1 },
        processor: "reason" in use.inputs ? unplaced : { sources: sourcesOf(idsOf(use), part), results: 0 },
      },
    })),
    ...(program && {
      program: {
        part: program.part,
        writes: encodeProgram(program),
        labels: placed.map(({ tree }) => tree.classes.map((label, result) => [label, result] as const)),
      },
      // A run that reads any samples keeps the core's pace, which is the pace that it had before.
      busUse: {
        placed: { sources: needsSamples ? unplaced.sources : [], results: placed.length, usesTime },
        unplaced,
      },
    }),
    needsSamples,
    warnings: program ? checkProgram(program).map(({ message }) => message) : [],
  };
}
