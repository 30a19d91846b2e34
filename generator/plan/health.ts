// Notices a chip that has lost its configuration, by reading some of it back.
import type { Field, PartDescription } from "../../runtime/typescript/sensor/description.js";
import type { Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import type { SequenceStep } from "../../runtime/typescript/sensor/sequence.js";
import { settingsIn } from "../../runtime/typescript/sensor/formula-names.js";
import { withNamed } from "../catalog/device/formula-analysis.js";
import { bits, choose, constantOf, not, noted, variable, when } from "./expressions.js";
import { imageOf, isWriteOnly, settingsOf, valueIn } from "./images.js";
import type { Planner, ProcedureParts } from "./planner.js";
import { inBankOf, withRegister } from "./registers.js";
import { lowerSteps } from "./sequences.js";
import { enter, requireRunning } from "./state.js";

type Write = Extract<SequenceStep, { write: unknown }>;

/** The writes whose bits keep their value until the chip loses power. */
export function lastingWrites({ beforeProbe, reset, init, afterChange }: PartDescription): Write[] {
  return [...beforeProbe, ...reset, ...init, ...afterChange].filter(
    (step): step is Write => "write" in step && step.stays === true,
  );
}

function bitsWritten(steps: readonly SequenceStep[], { at }: Field): number {
  return steps.reduce(
    (mask, step) => mask | ("write" in step && step.write.at === at ? step.write.mask : 0),
    0,
  );
}

function expect(planner: Planner, field: Field, mask: Expression, value: Expression): Statement[] {
  if (constantOf(mask) === 0 || isWriteOnly(planner.part, field)) return [];
  const note = "Fails unless some bits of a register have the value that they were given.";
  const call = withRegister(planner, ["expect", note], field, [mask, value], (contents) => {
    const [found, expected] = [contents, variable("value")].map((word): Expression => [
      "&",
      word,
      variable("mask"),
    ]) as [Expression, Expression];
    const because = [
      "it has lost its configuration, as after a power dip: register ",
      variable("at"),
      " holds ",
      found,
      " where ",
      expected,
      " was written",
    ];
    return when(["!=", found, expected], [enter(planner, "cold"), { fail: "not-configured", because }]);
  });
  return inBankOf(planner, field.at, call);
}

export function checkHealth(planner: Planner): ProcedureParts {
  const { part, integers } = planner;
  const lasting = lastingWrites(part);
  const formulas = part.sources.flatMap(({ value = 0, noValue = 0, rate = 0 }) => [value, noValue, rate]);
  const decisive = settingsIn(withNamed(formulas, part.formulas));
  // A lasting write shows any loss of power, so only what decides the values needs reading besides.
  const registers = part.registers.filter(
    (register) => lasting.length === 0 || settingsOf(register).some((key) => decisive.has(key)),
  );
  const everySample = [
    ...part.afterChange,
    ...part.acknowledge,
    ...Object.values(part.replies).flatMap(({ steps }) => steps),
  ];
  return {
    note: "Fails if the chip has lost its configuration.",
    body: [
      ...requireRunning(planner),
      ...lasting.flatMap(({ write, value, when: test = 1 }) =>
        when(
          integers.test(test),
          expect(planner, write, bits(write.mask), valueIn(planner, write.mask, value)),
        ),
      ),
      ...registers.flatMap((register) => {
        // Bits that steps write too are commands, which the chip may clear.
        const steady = register.mask & ~bitsWritten(everySample, register);
        const mask = choose(
          integers.test(part.isOneShot),
          bits(steady & ~bitsWritten(part.measure, register)),
          bits(steady),
        );
        return expect(planner, register, mask, imageOf(planner, register));
      }),
      ...noted("keep_alive:", when(not(integers.test(part.isOneShot)), lowerSteps(planner, part.keepAlive))),
    ],
  };
}
