// The steps that recognise a chip and reset it, whatever state it is in.
import { hex } from "../../runtime/typescript/hex.js";
import type { Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import { type Identity, shiftOf } from "../../runtime/typescript/sensor/sequence.js";
import { all, any, bits, bytesAt, noted, shiftedRight, wait, when } from "./expressions.js";
import type { Planner } from "./planner.js";
import { isSpi, readRegisters } from "./registers.js";
import { gather, look, lowerSteps, placeName, scratch } from "./sequences.js";
import { enter } from "./state.js";

const beforeSettings = { hasSettings: false };

/** Some parts leave I2C mode only on a chip select, and answer the first one with nonsense. */
function wakeSpi(planner: Planner): Statement[] {
  const { spi, identity } = planner.part;
  if (!spi?.wake) return [];
  const read = readRegisters(planner, { at: identity[0]?.field.at ?? 0 }, scratch(planner, 1), 1);
  return noted("A read takes the part out of I2C mode.", when(isSpi(planner), read));
}

export function makeItAnswer(planner: Planner): Statement[] {
  return noted("before_probe:", lowerSteps(planner, planner.part.beforeProbe, beforeSettings));
}

export function wake(planner: Planner): Statement[] {
  const { powerUpMs } = planner.part;
  return [
    ...noted("It may only just have been powered up.", wait(powerUpMs * 1000)),
    ...wakeSpi(planner),
    ...makeItAnswer(planner),
  ];
}

function expectBytes(planner: Planner, { field }: Identity, bytes: readonly number[]): Statement[] {
  const into = scratch(planner, bytes.length);
  const found = bytes.map((_, index): Expression => ["byte", bytesAt(into.buffer, index)]);
  const because = [
    `${placeName(field)} holds`,
    ...found.flatMap((byte) => [" ", byte]),
    `, not ${bytes.map((byte) => hex(byte)).join(" ")}`,
  ];
  const isWrong = any(...bytes.map((byte, index): Expression => ["!=", found[index]!, bits(byte)]));
  return [
    ...readRegisters(planner, field, into, bytes.length),
    ...when(isWrong, [{ fail: "wrong-identity", because }]),
  ];
}

function expectIdentity(planner: Planner, test: Identity, previous: Identity | undefined): Statement[] {
  const { field, bytes, oneOf, noneOf } = test;
  if (bytes) return expectBytes(planner, test, bytes);
  const { statements, found } = look(planner, field);
  const shift = shiftOf(field.mask);
  const isWrong = oneOf
    ? all(...oneOf.map((value): Expression => ["!=", found, bits(value)]))
    : any(...(noneOf ?? []).map((value): Expression => ["==", found, bits(value)]));
  const expected = oneOf
    ? `, not ${oneOf.map((value) => hex(value >>> shift)).join(" or ")}`
    : ", which this part never gives";
  const because = [`${placeName(field)} holds `, shiftedRight(found, shift), expected];
  const isAtHand = field.reply !== undefined && field.reply === previous?.field.reply;
  return [...(isAtHand ? [] : statements), ...when(isWrong, [{ fail: "wrong-identity", because }])];
}

export function identify(planner: Planner): Statement[] {
  const { identity, reads, sampleReplies } = planner.part;
  if (identity.length > 0)
    return identity.flatMap((test, index) => expectIdentity(planner, test, identity[index - 1]));
  const first =
    reads.length > 0
      ? gather(planner, "frame", reads.slice(0, 1), [])
      : gather(planner, "frame", [], sampleReplies.slice(0, 1));
  return noted("It has no identity, so it only has to answer.", first);
}

export function reset(planner: Planner): Statement[] {
  const { part } = planner;
  return [
    ...noted("reset:", lowerSteps(planner, part.reset, beforeSettings)),
    ...wakeSpi(planner),
    ...noted("init:", lowerSteps(planner, part.init, beforeSettings)),
    ...gather(planner, "calibration", part.calibrationReads, part.calibrationReplies),
    enter(planner, "unsure"),
  ];
}
