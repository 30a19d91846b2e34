// The keys of `device` that hold steps: replies, the start, a change of settings, and a measurement.
import type { PartDescription } from "../../../runtime/typescript/sensor/description.js";
import {
  bytesBroughtBy,
  type Checksum,
  type Reply,
  type SequenceStep,
} from "../../../runtime/typescript/sensor/sequence.js";
import type { Steps } from "../../precompiled/sensor.js";
import type { SensorContext } from "../sensor.js";
import type { Located } from "../spec-files.js";
import { measureReply } from "./bits.js";
import { parseFormula } from "./formula-parser.js";
import { readChecksum, readMilliseconds, readSteps, type StepScope } from "./steps.js";
import type { Vocabularies } from "./vocabularies.js";

type Sequences = Pick<
  PartDescription,
  | "checksum"
  | "replies"
  | "beforeProbe"
  | "reset"
  | "init"
  | "beforeChange"
  | "afterChange"
  | "whileRunning"
  | "keepAlive"
  | "isOneShot"
  | "measure"
  | "acknowledge"
  | "conversionMs"
>;

const longestReply = 255;

/** The bytes of a reply that hold a checksum, each with its width. */
function checksumsIn(steps: readonly SequenceStep[], checksum: Checksum | undefined): Map<number, number> {
  const widths = new Map<number, number>();
  let start = 0;
  for (const step of steps) {
    if ("verify" in step) widths.set(step.verify.every, step.verify.width);
    if ("send" in step && checksum) {
      for (let byte = checksum.every; byte < step.receive; byte += checksum.every + 1)
        widths.set(start + byte, checksum.width);
    }
    start += bytesBroughtBy(step);
  }
  return widths;
}

export function readSequences(
  { spec, diagnostics }: SensorContext,
  {
    places,
    vocabularies,
    constraints,
  }: Pick<StepScope, "places" | "constraints"> & { readonly vocabularies: Vocabularies },
): { sequences: Sequences; scope: StepScope } {
  const written = spec.device("checksum");
  const checksum =
    written.value && readChecksum({ value: written.value, origin: written.origin }, diagnostics);
  // It grows as the replies are read, so that each can poll only those above it.
  const lengths = new Map<string, number>();
  const checksums = new Map<string, Map<number, number>>();
  const scope = {
    places: { ...places, replies: lengths, checksums },
    vocabulary: vocabularies.ofSteps,
    constraints,
    checksum,
  };
  const replies = new Map<string, Reply>();
  const addReply = (name: string, list: Located<Steps | undefined>): void => {
    const steps = readSteps(list, scope, true);
    const length = steps.reduce((sum, step) => sum + bytesBroughtBy(step), 0);
    if (length === 0 || length > longestReply)
      diagnostics.error(
        list.origin.key(),
        `a reply must receive or read 1 to ${longestReply} bytes, and this one brings ${length}`,
      );
    replies.set(name, { steps, length });
    lengths.set(name, length);
    checksums.set(name, checksumsIn(steps, checksum));
  };
  const declared = spec.device("replies");
  for (const [name, value] of Object.entries(declared.value ?? {})) {
    const origin = declared.origin.at(name);
    if (name === measureReply)
      diagnostics.error(origin.key(), `"${name}" is the name of what measure receives; choose another`);
    addReply(name, { value, origin });
  }

  const [measure, oneShot] = [spec.device("measure"), spec.device("one_shot")];
  const isReply = measure.value?.some(({ receive }) => receive !== undefined) ?? false;
  if (isReply) addReply(measureReply, measure);
  if (oneShot.value !== undefined && (isReply || !measure.value)) {
    const problem = isReply
      ? "measure receives the sample, so every mode needs it; move the receive to replies"
      : "one_shot says when measure is needed, but there is no measure";
    diagnostics.error(oneShot.origin.key(), problem);
  }
  const keepAlive = spec.device("keep_alive");
  if (keepAlive.value && measure.value && oneShot.value === undefined)
    diagnostics.error(
      keepAlive.origin.key(),
      "keep_alive never runs, since every mode is one-shot; move its steps to measure",
    );
  const conversion = spec.device("conversion_ms");
  const atStart = (key: "before_probe" | "reset" | "init"): SequenceStep[] =>
    readSteps(spec.device(key), { ...scope, vocabulary: vocabularies.ofStart });
  const sequences = {
    checksum,
    replies: Object.fromEntries(replies),
    beforeProbe: atStart("before_probe"),
    reset: atStart("reset"),
    init: atStart("init"),
    beforeChange: readSteps(spec.device("before_change"), scope),
    afterChange: readSteps(spec.device("after_change"), scope),
    whileRunning: readSteps(spec.device("while_running"), scope),
    keepAlive: readSteps(keepAlive, scope),
    isOneShot: parseFormula(
      { value: oneShot.value ?? Number(measure.value !== undefined), origin: oneShot.origin },
      vocabularies.ofSettings,
      diagnostics,
    ),
    measure: isReply ? [] : readSteps(measure, scope),
    acknowledge: readSteps(spec.device("acknowledge"), scope),
    conversionMs:
      conversion.value === undefined
        ? undefined
        : readMilliseconds({ value: conversion.value, origin: conversion.origin }, scope),
  };
  return { sequences, scope };
}
