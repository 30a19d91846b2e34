// From register writes back to a program. Write orders differ between ST's tools, so what is compared is the state
// that they leave: if our own encoding of the result leaves another, something would be lost.
import { hex } from "../../runtime/typescript/hex.js";
import { CoreMemory } from "../../runtime/typescript/mlc/core-memory.js";
import { decodeProgram, ProgramError } from "../../runtime/typescript/mlc/decode.js";
import { addresses, registers, type Write } from "../../runtime/typescript/mlc/program.js";
import type { MlcPart } from "../learn/model.js";
import { encodeProgram, type Program } from "./encode.js";
import { settingsIn } from "./settings.js";

interface State {
  readonly main: ReadonlyMap<number, number>;
  readonly core: CoreMemory;
}

function replay(writes: readonly Write[], { mlc }: MlcPart): State {
  const state = { main: new Map<number, number>(), core: new CoreMemory() };
  let bank = 0;
  for (const [at, value] of writes) {
    if (at === mlc.bank.at) bank = value;
    else if (bank === 0) state.main.set(at, value);
    else if (bank === mlc.bank.select) state.core.write(at, value);
    else
      throw new ProgramError(
        `the program writes to bank ${hex(bank)}, as for an external sensor, and a model cannot hold that`,
      );
  }
  if (state.core.pages.size === 0)
    throw new ProgramError(
      "this is no program for the Machine Learning Core: it writes nothing to the core's memory",
    );
  if (!state.core.isEnabled)
    throw new ProgramError(
      "the program never turns the Machine Learning Core on; it is cut short, or not for the core",
    );
  if (bank !== 0)
    throw new ProgramError("the program ends with the core's registers selected; it is cut short");
  return state;
}

/** What `theirs` holds and `ours` does not. */
function differences(
  theirs: ReadonlyMap<number, number>,
  ours: ReadonlyMap<number, number>,
  ignored: readonly number[] = [],
): Write[] {
  return [...theirs].filter(([at, value]) => value !== (ours.get(at) ?? 0) && !ignored.includes(at));
}

/** Throws a `ProgramError` if the writes are no program for this part, or hold more than a `Program` can. */
export function recoverProgram(writes: readonly Write[], part: MlcPart): Program {
  const theirs = replay(writes, part);
  const program = {
    ...decodeProgram(theirs.core, part.mlc),
    part,
    settings: settingsIn(theirs.main, part),
    extraWrites: [],
  };
  const ours = replay(encodeProgram(program), part);
  const paging = [registers.page, registers.wideNodes, registers.address, registers.data];
  for (const [where, [lost]] of Object.entries({
    "the core's register": differences(theirs.core.registers, ours.core.registers, paging),
    "page memory at": differences(theirs.core.pages, ours.core.pages, [
      addresses.externalScale,
      addresses.externalScale + 1,
    ]),
    "node memory at": differences(theirs.core.nodes, ours.core.nodes),
  })) {
    if (!lost) continue;
    throw new ProgramError(
      `the program writes ${hex(lost[1])} to ${where} ${hex(lost[0])}, and a model would lose that; it may also load a state machine, or be for another part`,
    );
  }
  // Older tools repeat a write that every driver makes when it starts.
  const isInit = ([at, value]: Write): boolean =>
    part.init.some((step) => "write" in step && step.write.at === at && step.value === value);
  return { ...program, extraWrites: differences(theirs.main, ours.main).filter((write) => !isInit(write)) };
}
