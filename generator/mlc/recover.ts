// Turns register writes back into a program. ST's tools write in different orders, so we compare the state that the
// writes leave. If our own encoding of the result leaves a different state, the import would lose something.
import { hex } from "../../runtime/typescript/hex.js";
import { CoreMemory } from "../../runtime/typescript/mlc/core-memory.js";
import { decodeProgram, ProgramError } from "../../runtime/typescript/mlc/decode.js";
import {
  bits,
  headerOffsets,
  isWrite,
  type ProgramStep,
  pointerOffsets,
  registers,
  type Write,
} from "../../runtime/typescript/mlc/program.js";
import type { MlcPart } from "../learn/model.js";
import { isInit, isReset } from "./driver-writes.js";
import { encodeProgram, layOutNodes, type Program } from "./encode.js";
import { families } from "./families/index.js";
import { settingsIn } from "./settings.js";

interface State {
  readonly main: Map<number, number>;
  readonly core: CoreMemory;
}

export interface RecoveredProgram extends Program {
  /** Set if its table has the roots that Sensorloom 0.1.0 wrote, which are wrong from the third tree on. */
  readonly hadOldRoots?: true;
}

function fail(message: string): never {
  throw new ProgramError(message);
}

function replay(steps: readonly ProgramStep[], part: MlcPart): State {
  const { bank, family, layout } = part.mlc;
  const { restartBit = 0 } = families[family];
  const fresh = (): State => ({ main: new Map(), core: new CoreMemory() });
  let state = fresh();
  let selected = 0;
  let undoing: Write | undefined;
  for (const write of steps.filter(isWrite)) {
    const [at, value] = write;
    if (at === bank.at ? value & restartBit : selected === 0 && isReset(write, part)) {
      if (state.core.pages.size > 0) undoing = write;
      [state, selected] = [fresh(), 0];
    } else if (at === bank.at) selected = value;
    else if (selected === 0) state.main.set(at, value);
    else if (selected === bank.select) state.core.write(at, value);
    else
      fail(
        `the program writes to register bank ${hex(selected)}, probably to set up an external sensor, and a model cannot hold that`,
      );
  }

  const { core, main } = state;
  if (undoing && !core.pages.has(layout.pointers))
    fail(
      `the program resets the part after it has begun to load, by writing ${hex(undoing[1])} to ${hex(undoing[0])}; remove that write, or move it to the start`,
    );
  if (core.register(registers.enable) & bits.stateMachine)
    fail("the program loads a state machine, and a model cannot hold one");
  if (core.pages.size === 0)
    fail(
      `this is not a program for the Machine Learning Core of ${part.name}: it writes nothing to the core's memory`,
    );
  const { power } = layout;
  if (!core.isEnabled || (power && !((main.get(power.at) ?? 0) & power.mask)))
    fail(
      "the program never turns the Machine Learning Core on; the file is cut short, or configures something else",
    );
  if (selected !== 0) fail("the program ends with the core's register bank selected; the file is cut short");
  return state;
}

/** What `theirs` holds and `ours` does not. */
function differences(theirs: ReadonlyMap<number, number>, ours: ReadonlyMap<number, number>): Write[] {
  return [...theirs].filter(([at, value]) => value !== (ours.get(at) ?? 0));
}

function pointer({ pages }: CoreMemory, { mlc }: MlcPart, offset: number): number {
  const at = mlc.layout.pointers + offset;
  return (pages.get(at) ?? 0) + 256 * (pages.get(at + 1) ?? 0);
}

function checkNothingLost(theirs: CoreMemory, ours: CoreMemory, program: Program): void {
  const { part, trees } = program;
  const { sparePages, spareWrites } = families[part.mlc.family];
  const paging: readonly number[] = [registers.page, registers.wideNodes, registers.address, registers.data];
  const isSpare = ([at, value]: Write): boolean =>
    paging.includes(at) || spareWrites.some((spare) => spare[0] === at && spare[1] === value);
  const register = differences(theirs.registers, ours.registers).find((write) => !isSpare(write));
  const page = differences(theirs.pages, ours.pages).find(([at]) => !sparePages.includes(at));
  const [node] = differences(theirs.nodes, ours.nodes);
  const lose = ([at, value]: Write, where: string, cause: string): never =>
    fail(`the program writes ${hex(value)} to ${where} ${hex(at)}, and a model would lose that; ${cause}`);
  const foreign = "it may use a function other than the core, or be for another part";
  if (register) lose(register, "the core's register", foreign);
  if (!page && !node) return;
  const reached = layOutNodes(trees, part.mlc).end;
  if (theirs.nodes.size > 8 * reached)
    fail(
      `the program stores ${Math.ceil(theirs.nodes.size / 8)} nodes, and its trees reach only ${reached}; a model would lose the unreachable ones`,
    );
  if (page) lose(page, "page memory at", foreign);
  if (node) lose(node, "node memory at", foreign);
}

function recover(theirs: State, part: MlcPart): Program {
  const program = {
    ...decodeProgram(theirs.core, part.mlc),
    part,
    settings: settingsIn(theirs.main, part),
    extraWrites: [],
  };
  const ours = replay(encodeProgram(program, pointer(theirs.core, part, pointerOffsets.list)), part);
  checkNothingLost(theirs.core, ours.core, program);
  return {
    ...program,
    extraWrites: differences(theirs.main, ours.main).filter((write) => !isInit(write, part)),
  };
}

/** Sensorloom 0.1.0 stored each narrow root as an index. This turns the indices into distances. */
function correctOldRoots(core: CoreMemory, part: MlcPart): void {
  const roots = pointer(core, part, pointerOffsets.table) + 1;
  const byte = (at: number): number => core.pages.get(at) ?? 0;
  for (let tree = byte(part.mlc.layout.header + headerOffsets.lastTree); tree > 0; tree--)
    core.pages.set(roots + tree, (byte(roots + tree) - byte(roots + tree - 1)) & 0xff);
}

/** Throws a `ProgramError` if the steps are not a program for this part, or hold more than a `Program` can. */
export function recoverProgram(steps: readonly ProgramStep[], part: MlcPart): RecoveredProgram {
  const theirs = replay(steps, part);
  try {
    return recover(theirs, part);
  } catch (error) {
    if (!(error instanceof ProgramError) || part.mlc.family !== "dso" || part.mlc.nodeFormat === "wide")
      throw error;
    correctOldRoots(theirs.core, part);
    try {
      return { ...recover(theirs, part), hadOldRoots: true };
    } catch {
      throw error;
    }
  }
}
