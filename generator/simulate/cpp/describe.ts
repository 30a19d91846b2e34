// Reads what a compiled application says about itself; simulation/describe.hpp writes it.
import { shortestFloat32 } from "../../../runtime/typescript/float32.js";
import {
  type FeatureFilter,
  featureLabel,
  type FilterOptions,
} from "../../../runtime/typescript/flow/filter.js";
import type { Block } from "../../../runtime/typescript/flow/node.js";
import { featureKinds } from "../../../runtime/typescript/mlc/accumulator.js";
import { fromBits } from "../../../runtime/typescript/mlc/half.js";
import { type FilterType, filterTypes, signalSuffixes } from "../../../runtime/typescript/mlc/signals.js";
import type { PartDescription, Settings } from "../../../runtime/typescript/sensor/description.js";
import type { TrainedFeature, TreeTraining } from "../../../runtime/typescript/tree/training.js";
import type { TreeDefinition, TreeNode } from "../../../runtime/typescript/tree/tree.js";
import type { Place } from "../../input/diagnostics.js";
import type { NodeDescription, SensorDescription } from "../application.js";
import { shownPath } from "../places.js";
import type { Message } from "./messages.js";

export type DeclaredSensor = Omit<SensorDescription, "sources">;

export function readOrigin(message: Message, application: string): { label: string; place: Place } {
  const [label, file, line] = [message.text(), message.text(), message.number()];
  return { label, place: file ? { file: shownPath(file), line } : { file: application } };
}

export function readConfig(message: Message, { settings }: PartDescription): Settings {
  return Object.fromEntries(
    settings.map(({ key, choices, range }) => {
      const number = range?.isReal ? shortestFloat32(message.number()) : message.number();
      return [key, choices.find(({ code }) => code === number)?.value ?? number];
    }),
  );
}

export function readSensor(message: Message, application: string): DeclaredSensor {
  const origin = readOrigin(message, application);
  // JSON has no NaN, so a formula's `nan` arrives as null.
  const part = JSON.parse(message.text(), (_, value: unknown) => value ?? NaN) as PartDescription;
  return { ...origin, part, config: readConfig(message, part) };
}

function readTraining(message: Message, features: number): TreeTraining {
  const readFeature = (): TrainedFeature => {
    const [id, type] = [message.text(), message.text() as FilterType | ""];
    const values = message.list(() => message.number(), 5);
    const coefficients = type === "" ? [] : filterTypes[type].free.map((name, at) => [name, values[at]]);
    const filter = type === "" ? undefined : ({ type, ...Object.fromEntries(coefficients) } as FilterOptions);
    return { id, filter, threshold: message.number() };
  };
  return {
    part: message.text(),
    rate: message.number(),
    window: message.number(),
    inputs: message.list(() => ({
      name: message.text(),
      range: message.number(),
      unit: message.text(),
      scale: message.number(),
    })),
    features: message.list(readFeature, features),
  };
}

function readTree(message: Message, name: string): TreeDefinition {
  const [features, classes, trees] = [message.number(), message.number(), message.number()];
  const readNode = (): TreeNode => {
    const [feature, threshold, low, high, value] = message.list(() => message.number(), 5) as [
      number,
      number,
      number,
      number,
      number,
    ];
    return feature < 0 ? value : { feature, threshold, low, high };
  };
  return {
    name,
    features: Array.from({ length: features }, (_, index) => message.text() || `feature ${index + 1}`),
    classes: message.list(() => /([^\s:)]+)\]$/.exec(message.text())?.[1] ?? "", classes),
    trees: message.list(() => message.list(readNode), trees),
    training: message.number() ? readTraining(message, features) : undefined,
  };
}

export function readNode(
  message: Message,
  application: string,
  sensors: readonly DeclaredSensor[],
): NodeDescription {
  const kind = message.text() as NodeDescription["kind"];
  const { label, place } = readOrigin(message, application);
  const [name, followsRate] = [message.text(), message.number() !== 0];
  const block = name ? ({ name, followsRate } as Block) : undefined;
  const common = { label: label || kind, place, block, inputs: message.list(() => message.number()) };
  if (kind === "buffer") return { ...common, kind, size: message.number(), hop: message.number() };
  if (kind === "timer") return { ...common, kind, periodUs: message.number() };
  if (kind === "tree")
    return { ...common, kind, fingerprint: message.number(), tree: readTree(message, label) };
  if (kind !== "source" && kind !== "timestamp" && kind !== "feature" && kind !== "configure")
    return { ...common, kind };

  const sensor = message.number();
  const owner = sensors[sensor]!;
  const own = (name: string): typeof common & { sensor: number } => ({
    ...common,
    label: `${owner.label}.${name}`,
    place: owner.place,
    sensor,
  });
  if (kind === "timestamp") return { ...own(kind), kind };
  if (kind === "configure") {
    const { id, key } = owner.part.settings[message.number()]!;
    return { ...own(id), kind, key };
  }
  if (kind === "source") {
    const { id } = owner.part.sources[message.number()]!;
    return { ...own(id), kind, id };
  }
  const { id, filter } = readFeature(message, owner.part);
  return { ...own(featureLabel(id, filter)), kind, id, filter };
}

function readFeature(
  message: Message,
  { mlc }: PartDescription,
): { id: string; filter: FeatureFilter | undefined } {
  const prefix = message.number() ? "abs_" : "";
  const id = `${prefix}${featureKinds[message.number()]!}_${mlc!.inputs[message.number()]!.name}${signalSuffixes[message.number()]!}`;
  const type = (Object.keys(filterTypes) as FilterType[])[message.number() - 1];
  const halves = message.list(() => fromBits(message.number()), 5);
  return {
    id,
    filter: type && {
      type,
      coefficients: Object.fromEntries(filterTypes[type].free.map((name, at) => [name, halves[at]])),
    },
  };
}

/** A step of a configurator that was never registered: the node that feeds it, and the id of its setting. */
export function readUnregistered(
  message: Message,
  application: string,
): { label: string; place: Place; setting: string } {
  const origin = readOrigin(message, application);
  const { settings } = JSON.parse(message.text()) as PartDescription;
  return { ...origin, setting: settings[message.number()]!.id };
}
