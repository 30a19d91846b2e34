// Lowers the steps that a spec writes down.
import { hex } from "../../runtime/typescript/hex.js";
import type { Field, Transfer } from "../../runtime/typescript/sensor/description.js";
import type { Bytes, Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import { bytesBroughtBy, type SequenceStep } from "../../runtime/typescript/sensor/sequence.js";
import { exchange, verify } from "./commands.js";
import { bits, bytesAt, constantOf, masked, minus, set, variable, wait, when } from "./expressions.js";
import { valueIn, writeField } from "./images.js";
import { anyNumber, type Planner } from "./planner.js";
import { readRegisters, wholeMask, wordIn } from "./registers.js";

interface Context {
  /** Absent outside a reply, where what is received is thrown away. */
  readonly reply?: string;
  /** False for the steps that come before any settings are written. */
  readonly hasSettings?: boolean;
}

export function scratch(planner: Planner, length: number): Bytes {
  return planner.buffer("scratch", length, "The bytes of the last register that was looked at.");
}

function askFor(planner: Planner, reply: string, into: Bytes): Statement[] {
  return planner.call(
    `ask_${reply}`,
    () => ({
      note: `Brings the reply "${reply}".`,
      parameters: [{ name: "into", length: 0 }],
      body: lowerSteps(planner, planner.part.replies[reply]!.steps, { reply }),
    }),
    into,
  );
}

/** Fills a buffer with some reads and then some replies. */
export function gather(
  planner: Planner,
  buffer: string,
  reads: readonly Transfer[],
  replies: readonly string[],
): Statement[] {
  let end = 0;
  const next = (length: number): Bytes => bytesAt(buffer, (end += length) - length);
  return [
    ...reads.flatMap((read) => readRegisters(planner, read, next(read.length), read.length)),
    ...replies.flatMap((reply) => askFor(planner, reply, next(planner.part.replies[reply]!.length))),
  ];
}

/** The statements that bring a field's register or reply, and then the field's bits, in place. */
export function look(planner: Planner, field: Field): { statements: Statement[]; found: Expression } {
  const { at, reply, mask, size = 1 } = field;
  const only = (word: Expression): Expression => (mask === wholeMask(field) ? word : masked(word, mask));
  if (reply === undefined) {
    const into = scratch(planner, size);
    return { statements: readRegisters(planner, field, into, size), found: only(wordIn(into, field)) };
  }
  const into = planner.buffer(
    `reply_${reply}`,
    planner.part.replies[reply]!.length,
    `The last reply "${reply}".`,
  );
  return { statements: askFor(planner, reply, into), found: only(wordIn({ ...into, offset: at }, field)) };
}

export function placeName({ at, reply }: Field): string {
  return reply === undefined ? `register ${hex(at)}` : `the reply "${reply}"`;
}

function poll(
  planner: Planner,
  step: Extract<SequenceStep, { poll: unknown }>,
  { reply }: Context,
): Statement[] {
  const { poll: field, until, isNegated, everyMs, timeoutMs } = step;
  const tries = planner.integers.atLeast(timeoutMs, 1 / everyMs, "tries");
  // A reply that polls may itself be polled, so it counts for itself.
  const name = planner.variable(
    reply ? `tries_${reply}` : "tries",
    anyNumber,
    "How many more times a poll may look.",
  );
  const { statements, found } = look(planner, field);
  const limit = typeof timeoutMs === "number" ? `after ${timeoutMs} ms` : "when its time ran out";
  return [
    set(name, tries),
    {
      while: 1,
      do: [
        ...statements,
        ...when([isNegated ? "!=" : "==", found, bits(until)], [{ break: true }]),
        ...when(
          ["==", variable(name), 0],
          [{ fail: "timeout", because: [`${placeName(field)} still showed it busy ${limit}`] }],
        ),
        set(name, minus(variable(name), 1)),
        ...wait(everyMs * 1000),
      ],
    },
  ];
}

function lowerStep(planner: Planner, step: SequenceStep, into: () => Bytes, context: Context): Statement[] {
  if ("write" in step)
    return writeField(
      planner,
      step.write,
      valueIn(planner, step.write.mask, step.value),
      context.hasSettings,
    );
  if ("poll" in step) return poll(planner, step, context);
  if ("waitMs" in step) return wait(planner.integers.atLeast(step.waitMs, 1000, "wait_us"));
  if ("read" in step) return readRegisters(planner, step.read, into(), step.read.length);
  if ("verify" in step) return verify(step.verify, bytesAt("into"));
  return exchange(planner, step, into);
}

export function lowerSteps(
  planner: Planner,
  steps: readonly SequenceStep[],
  context: Context = {},
): Statement[] {
  let end = 0;
  return steps.flatMap((step) => {
    const length = bytesBroughtBy(step);
    const offset = (end += length) - length;
    const into = (): Bytes => (context.reply ? bytesAt("into", offset) : scratch(planner, length));
    const test = planner.integers.test(step.when ?? 1);
    return constantOf(test) === 0 ? [] : when(test, lowerStep(planner, step, into, context));
  });
}
