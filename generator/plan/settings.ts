// Writes the settings to the part, and reads them back.
import type { PartDescription, SettingsRegister } from "../../runtime/typescript/sensor/description.js";
import type { Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import { settingsIn } from "../../runtime/typescript/sensor/formula-names.js";
import { formulasIn } from "../catalog/device/steps.js";
import {
  all,
  any,
  bits,
  bytesAt,
  choose,
  joined,
  masked,
  minus,
  not,
  noted,
  set,
  shiftedLeft,
  shiftedRight,
  variable,
  when,
} from "./expressions.js";
import { codeWidth, imageOf, isSigned, isWriteOnly, settingsOf, writeField } from "./images.js";
import { anyNumber, type Planner, type ProcedureParts } from "./planner.js";
import { readRegisters, wordIn } from "./registers.js";
import type { Sampling } from "./sampling.js";
import { lowerSteps } from "./sequences.js";
import { enter, isIn, requireReset, requireRunning } from "./state.js";

const adopt: Statement = { adopt: true };
const anyDiffers = (keys: Iterable<string>): Expression =>
  any(...[...new Set(keys)].map((key): Expression => ["differs", key]));

const isSetByCommands = ({ afterChange, whileRunning }: PartDescription): boolean =>
  [...afterChange, ...whileRunning].some((step) => "send" in step);

function idsIn({ settings }: PartDescription, register: SettingsRegister): string {
  const keys = settingsOf(register);
  return settings.flatMap(({ id, key }) => (keys.includes(key) ? id : [])).join(", ") || "A computed field";
}

function writeRegister(planner: Planner, register: SettingsRegister): Statement[] {
  return noted(idsIn(planner.part, register), writeField(planner, register, imageOf(planner, register)));
}

/** Words that wait in the FIFO were measured at the old scale, and would be converted at the new one. */
function emptyFifo(planner: Planner): Statement[] {
  const { fifo, registers, settings } = planner.part;
  if (!fifo) return [];
  const register = registers.find(({ holds }) => holds.some(({ key }) => key === fifo.mode))!;
  const { width, shift } = register.holds.find(({ key }) => key === fifo.mode)!;
  const field = { ...register, mask: (2 ** width - 1) * 2 ** shift };
  const off = settings
    .find(({ key }) => key === fifo.mode)!
    .choices.find(({ value }) => value === fifo.off)!.code;
  return planner.call("empty_fifo", () => ({
    note: "Turns the FIFO off and on again, which throws away words of the old scale.",
    body: when(not(["among", fifo.mode, [fifo.off]]), [
      ...writeField(planner, field, bits(off * 2 ** shift)),
      ...writeField(planner, field, shiftedLeft(["code", fifo.mode], shift)),
    ]),
  }));
}

/** Writes every setting to a part that has been reset. */
export function writeAll(planner: Planner, sampling: Sampling): Statement[] {
  const { beforeChange, afterChange, whileRunning, registers } = planner.part;
  return [
    ...noted("before_change:", lowerSteps(planner, beforeChange)),
    ...(beforeChange.length > 0 ? [adopt] : []),
    ...planner.call("write_settings", () => ({
      note: "Writes every register that holds settings.",
      body: registers.flatMap((register) => writeRegister(planner, register)),
    })),
    ...noted("after_change:", lowerSteps(planner, afterChange)),
    ...noted("while_running:", lowerSteps(planner, whileRunning)),
    ...sampling.restart(bits(sampling.allGroups)),
  ];
}

export function configure(planner: Planner, sampling: Sampling): ProcedureParts {
  return {
    note: "Writes every setting.",
    body: [
      ...requireReset(planner),
      // The steps before a change go by the settings that are being left, if those are known.
      ...when(planner.part.beforeChange.length === 0 ? 1 : not(isIn(planner, "running")), [adopt]),
      enter(planner, "unsure"),
      ...writeAll(planner, sampling),
      ...emptyFifo(planner),
      enter(planner, "running"),
    ],
  };
}

/** Notes the groups whose scale is about to change, and gives the statements that deal with them afterwards. */
function rescaling(
  planner: Planner,
  sampling: Sampling,
  more: Expression,
): { before: Statement[]; after: Statement[] } {
  if (sampling.groups.length === 0) return { before: [], after: [] };
  const name = planner.variable(
    "rescaled",
    sampling.allGroups,
    "The groups of sources whose scale the current change alters.",
  );
  const groups = sampling.groups.map(({ scaledBy, bit }) => choose(anyDiffers(scaledBy), bits(bit), bits(0)));
  return {
    before: [set(name, joined(...groups, more))],
    after: [...when(variable(name), emptyFifo(planner)), ...sampling.restart(variable(name))],
  };
}

export function reconfigure(planner: Planner, sampling: Sampling): ProcedureParts {
  const { registers, beforeChange, afterChange, whileRunning } = planner.part;
  const name = planner.variable(
    "changed",
    anyNumber,
    "The registers that the current change alters, one bit each.",
  );
  const changed = variable(name);
  // Past 32 registers, the rest share a bit.
  const bitOf = (index: number): number => 2 ** Math.min(index, 31);
  const keysByBit = [
    ...registers.map(settingsOf),
    settingsIn([...beforeChange, ...afterChange].flatMap(formulasIn)),
  ];
  // Commands around a change stop the part and start it again, which throws its sample away.
  const restarted = isSetByCommands(planner.part) ? sampling.allGroups : sampling.timedBit;
  const { before, after } = rescaling(planner, sampling, choose(changed, bits(restarted), bits(0)));
  const isSentAlone = anyDiffers(settingsIn(whileRunning.flatMap(formulasIn)));
  const mustSend =
    whileRunning.length > 0 &&
    planner.variable("must_send", 1, "Whether the current change needs while_running.");
  const writes = registers.flatMap((register, index) =>
    when(register.always ? changed : masked(changed, bitOf(index)), writeRegister(planner, register)),
  );
  const inPart = [
    ...requireReset(planner),
    enter(planner, "unsure"),
    set(name, 0),
    ...keysByBit.flatMap((keys, index) =>
      when(anyDiffers(keys), [set(name, joined(changed, bits(bitOf(index))))]),
    ),
    ...(mustSend ? [set(mustSend, choose(any(changed, isSentAlone), 1, 0))] : []),
    ...before,
    ...noted("before_change:", when(changed, lowerSteps(planner, beforeChange))),
    adopt,
    ...writes,
    ...noted("after_change:", when(changed, lowerSteps(planner, afterChange))),
    ...noted("while_running:", mustSend ? when(variable(mustSend), lowerSteps(planner, whileRunning)) : []),
    ...after,
    enter(planner, "running"),
  ];
  return {
    note: "Writes only the registers that change, or all of them if what the part holds is not known.",
    body: when(
      isIn(planner, "running"),
      inPart,
      planner.call("configure", () => configure(planner, sampling)),
    ),
  };
}

export function refresh(planner: Planner, sampling: Sampling): ProcedureParts {
  const { part } = planner;
  const registers = part.registers.filter(
    (register) => register.holds.length > 0 && !isWriteOnly(part, register),
  );
  let end = 0;
  const places = registers.map(({ size = 1 }) => bytesAt("stored", (end += size) - size));
  if (end > 0)
    planner.buffer("stored", end, "The registers that hold settings, as they were last read back.");
  const wants = part.settings.flatMap(({ key }): Statement[] => {
    const pieces = registers.flatMap((register, index) =>
      register.holds
        .filter((piece) => piece.key === key)
        .map(({ from, width, shift }) => ({
          width,
          code: shiftedLeft(
            masked(shiftedRight(wordIn(places[index]!, register), shift), 2 ** width - 1),
            from,
          ),
        })),
    );
    const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
    if (width === 0 || width < codeWidth(part, key)) return [];
    const code = joined(...pieces.map((piece) => piece.code));
    // In two's complement, the highest bit counts against the others.
    return [
      {
        want: key,
        code: isSigned(part, key) ? minus(code, shiftedLeft(masked(code, 2 ** (width - 1)), 1)) : code,
      },
    ];
  });
  const wasRunning = planner.variable(
    "was_running",
    1,
    "Whether the settings were known before they were read back.",
  );
  const { before, after } = rescaling(
    planner,
    sampling,
    choose(all(not(variable(wasRunning))), bits(sampling.allGroups), bits(0)),
  );
  return {
    note: "Takes the settings from the part's registers.",
    body: [
      // What commands have set cannot be read back, so it must be known already.
      ...(isSetByCommands(part) ? requireRunning(planner) : requireReset(planner)),
      set(wasRunning, isIn(planner, "running")),
      enter(planner, "unsure"),
      ...registers.flatMap((register, index) =>
        readRegisters(planner, register, places[index]!, register.size ?? 1),
      ),
      ...wants,
      ...before,
      adopt,
      ...after,
      enter(planner, "running"),
    ],
  };
}
