// One list of steps, such as a reset or a reply.
import type { PartDescription } from "../../../runtime/typescript/sensor/description.js";
import { evaluate, type Formula } from "../../../runtime/typescript/sensor/formula.js";
import {
  bytesBroughtBy,
  type Checksum,
  type Sent,
  type SequenceStep,
} from "../../../runtime/typescript/sensor/sequence.js";
import type { Diagnostics } from "../../input/diagnostics.js";
import type { Checksum as WrittenChecksum, Steps } from "../../precompiled/sensor.js";
import { itemsOf } from "../sensor-spec.js";
import type { Located } from "../spec-files.js";
import { checkFits, fieldOf, inPlace, type Places, registersOnly, spanOf } from "./bits.js";
import { leavesOf, settingsIn } from "../../../runtime/typescript/sensor/formula-names.js";
import { combinationsFor, extremesFor } from "./formula-analysis.js";
import { parseFormula, type Vocabulary } from "./formula-parser.js";

type WrittenStep = Located<Steps[number]>;

/** What a list of steps may refer to. */
export interface StepScope {
  readonly places: Places;
  readonly vocabulary: Vocabulary;
  readonly constraints: PartDescription["constraints"];
  readonly checksum: Checksum | undefined;
}

const defaultTimeoutMs = 100;
const longestWaitMs = 1_000_000;

/** Parses a formula, and gives the values that it takes with the settings that the rules allow, or with their extremes. */
function withOutcomes(
  written: Located<string | number>,
  { vocabulary, constraints, places }: StepScope,
): { formula: Formula; outcomes: number[] } {
  const formula = parseFormula(written, vocabulary, places.diagnostics);
  if (typeof formula === "number") return { formula, outcomes: [formula] };
  const declared = vocabulary.settings;
  for (const [kind, key] of leavesOf(formula)) {
    const { id, choices = [] } = (kind === "setting" && declared.find((each) => each.key === key)) || {};
    if (choices.length > 0 && choices.every(({ value }) => typeof value === "string"))
      places.diagnostics.error(
        written.origin,
        `the values of ${id!} are words; for a value's code, write ${id!}.code`,
      );
  }
  const keys = settingsIn([formula]);
  const rules = constraints.filter(({ require }) => [...settingsIn([require])].every((key) => keys.has(key)));
  const outcomes = (combinationsFor(formula, declared) ?? extremesFor(formula, declared))
    .filter((settings) => rules.every(({ require }) => evaluate(require, { settings, declared }) !== 0))
    .map((settings) => evaluate(formula, { settings, declared }));
  return { formula, outcomes };
}

/** A formula whose value must fit in so many bits. It is rounded to the nearest whole number. */
export function readBitsValue(
  written: Located<string | number>,
  width: number,
  scope: StepScope,
  advice = "",
): Formula {
  const { diagnostics } = scope.places;
  const { formula, outcomes } = withOutcomes(written, scope);
  const [lowest, highest] = [Math.min(...outcomes), Math.round(Math.max(...outcomes))];
  if (!(lowest >= 0))
    diagnostics.error(written.origin, `this can be ${lowest}, but the value must not be negative`);
  else if (typeof formula === "number" && !Number.isInteger(formula))
    diagnostics.error(written.origin, `${formula} is not a whole number`);
  else if (advice && highest >= 2 ** width)
    diagnostics.error(written.origin, `${highest} does not fit in a byte; ${advice}`);
  else checkFits({ value: highest, origin: written.origin }, width, "value", diagnostics);
  return formula;
}

export function readMilliseconds(written: Located<string | number>, scope: StepScope): Formula {
  const { formula, outcomes } = withOutcomes(written, scope);
  const wrong = outcomes.find((ms) => !(ms >= 0 && ms <= longestWaitMs));
  if (wrong !== undefined)
    scope.places.diagnostics.error(
      written.origin,
      `this can be ${wrong} ms, but a time must be from 0 to ${longestWaitMs} ms`,
    );
  return formula;
}

export function readChecksum(
  { value, origin }: Located<WrittenChecksum>,
  diagnostics: Diagnostics,
): Checksum {
  const { crc8, crc4, every, with_address: withAddress = false } = value;
  if (!crc8 === !crc4) diagnostics.error(origin, "a checksum has exactly one of crc8 and crc4");
  const { polynomial = 1, start = 0 } = crc8 ?? crc4 ?? {};
  const width = crc4 ? 4 : 8;
  if (crc4)
    checkFits({ value: Math.max(polynomial, start), origin: origin.at("crc4") }, width, "value", diagnostics);
  return { width, polynomial, start, every, withAddress };
}

function readSent({ value: { send = [] }, origin }: WrittenStep, scope: StepScope): Sent[] {
  const { diagnostics } = scope.places;
  const where = origin.at("send");
  const items = Array.isArray(send)
    ? itemsOf({ value: send, origin: where })
    : [{ value: send, origin: where }];
  return items.map(({ value, origin: at }): Sent => {
    if (typeof value !== "object") {
      const advice = "write a 16-bit command as { command: … }, or as two bytes";
      return { kind: "byte", value: readBitsValue({ value, origin: at }, 8, scope, advice) };
    }
    const kind = value.command === undefined ? "word" : "command";
    if ((value.command === undefined) === (value.word === undefined))
      diagnostics.error(at, "give exactly one of command and word");
    if (kind === "word" && scope.checksum && (scope.checksum.every !== 2 || scope.checksum.withAddress))
      diagnostics.error(at, "a word can be sent only with a checksum that covers just its two bytes");
    return { kind, value: readBitsValue({ value: value[kind] ?? 0, origin: at.at(kind) }, 16, scope) };
  });
}

function readTransfer(written: WrittenStep, scope: StepScope): SequenceStep {
  const {
    value: { receive = 0, may_fail: mayFail, retry_ms: retryMs },
    origin,
  } = written;
  const {
    checksum,
    places: { diagnostics },
  } = scope;
  const group = (checksum?.every ?? Infinity) + 1;
  if (receive > group && receive % group !== 0)
    diagnostics.error(
      origin.at("receive"),
      `with its checksum, each group has ${group} bytes, and ${receive} is not a multiple of that`,
    );
  if (receive === checksum?.every)
    diagnostics.warning(
      origin.at("receive"),
      `this stops just before the checksum, so nothing checks these bytes; receive ${group}`,
    );
  if (mayFail && receive > 0)
    diagnostics.error(
      origin.at("may_fail").key(),
      "a step that receives cannot be allowed to fail, since its bytes would be unknown",
    );
  if (mayFail && retryMs)
    diagnostics.error(origin.at("retry_ms").key(), "give may_fail or retry_ms, not both");
  return {
    send: readSent(written, scope),
    receive,
    ...(mayFail && { mayFail }),
    ...(retryMs && { retryMs }),
  };
}

function readPoll({ value, origin }: WrittenStep, scope: StepScope): SequenceStep {
  const { diagnostics } = scope.places;
  const span = spanOf({ value: value.poll!, origin: origin.at("poll") }, scope.places);
  const key = value.while === undefined ? "until" : "while";
  if ((value.while === undefined) === (value.until === undefined))
    diagnostics.error(origin.at("poll").key(), '"poll" needs either "until" or "while" beside it');
  return {
    poll: fieldOf(span),
    until: inPlace({ value: value[key] ?? 0, origin: origin.at(key) }, span, diagnostics),
    ...(key === "while" && { isNegated: true }),
    everyMs: value.every_ms ?? 1,
    timeoutMs: readMilliseconds(
      { value: value.timeout_ms ?? defaultTimeoutMs, origin: origin.at("timeout_ms") },
      scope,
    ),
  };
}

function readAction(written: WrittenStep, scope: StepScope): SequenceStep | undefined {
  const { value: step, origin } = written;
  const { diagnostics } = scope.places;
  const actions = [step.write, step.read, step.poll, step.wait_ms, step.send ?? step.receive, step.verify];
  if (actions.filter((action) => action !== undefined).length !== 1) {
    diagnostics.error(
      origin,
      "a step has exactly one of write, poll and wait_ms, or one of read, verify, send and receive; only send and receive can go together",
    );
    return undefined;
  }
  if (step.write) {
    const span = spanOf({ value: step.write, origin: origin.at("write") }, registersOnly(scope.places));
    const value = readBitsValue({ value: step.value!, origin: origin.at("value") }, span.width, scope);
    return { write: fieldOf(span), value, ...(step.stays && { stays: true }) };
  }
  if (step.read) return { read: { at: step.read.at, length: step.read.length ?? 1 } };
  if (step.poll) return readPoll(written, scope);
  if (step.verify)
    return { verify: readChecksum({ value: step.verify, origin: origin.at("verify") }, diagnostics) };
  if (step.wait_ms === undefined) return readTransfer(written, scope);
  return { waitMs: readMilliseconds({ value: step.wait_ms, origin: origin.at("wait_ms") }, scope) };
}

/** In a reply, the bytes that steps bring are kept. Elsewhere they are thrown away. */
export function readSteps(
  steps: Located<Steps | undefined>,
  scope: StepScope,
  isReply = false,
): SequenceStep[] {
  const { diagnostics } = scope.places;
  let length = 0;
  return itemsOf(steps).flatMap((written) => {
    const { value, origin } = written;
    const action = readAction(written, scope);
    if (!action) return [];
    length += bytesBroughtBy(action);
    if ("verify" in action && (!isReply || action.verify.every >= length || action.verify.withAddress))
      diagnostics.error(
        origin.at("verify").key(),
        "verify belongs in a reply, after the steps that bring its bytes and the checksum; it covers no address",
      );
    if (value.when === undefined) return action;
    if (isReply && bytesBroughtBy(action) > 0)
      diagnostics.error(
        origin.at("when").key(),
        "a reply always has the same length, so a step that brings bytes cannot have when",
      );
    return {
      ...action,
      when: parseFormula({ value: value.when, origin: origin.at("when") }, scope.vocabulary, diagnostics),
    };
  });
}

/** The formulas in a step. */
export function formulasIn(step: SequenceStep): Formula[] {
  const own =
    "write" in step
      ? [step.value]
      : "poll" in step
        ? [step.timeoutMs]
        : "waitMs" in step
          ? [step.waitMs]
          : "send" in step
            ? step.send.map(({ value }) => value)
            : [];
  return [...own, step.when ?? 1];
}
