// The operations that only some parts have: interrupt routes, the FIFO and the Machine Learning Core.
import type { Fifo, Mlc } from "../../runtime/typescript/sensor/description.js";
import type { Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import { any, bits, choose, minus, noted, plus, set, variable, wait, when } from "./expressions.js";
import { lastingWrites } from "./health.js";
import { writeField } from "./images.js";
import { anyNumber, type Planner, type ProcedureParts } from "./planner.js";
import { registerConstant } from "./register-names.js";
import { visitingBanks, readRegisters, recoverMainBank, writeAnywhere } from "./registers.js";
import { lowerSteps, scratch } from "./sequences.js";
import { enter, requireReset, requireRunning } from "./state.js";

export function route(planner: Planner): ProcedureParts {
  const { routes } = planner.part;
  const chosen = variable(planner.variable("route", anyNumber, "The argument of route."));
  const isEnabled = variable(planner.variable("is_enabled", 1, "Whether that route is to be switched on."));
  const cases = routes.flatMap(({ trigger, pin, field, setup }, index) =>
    when(
      ["==", chosen, ["constant", `${trigger}_to_${pin}`, index]],
      [
        ...when(isEnabled, lowerSteps(planner, setup)),
        ...writeField(planner, field, choose(isEnabled, bits(field.mask), 0)),
      ],
    ),
  );
  const refusal: Statement = { fail: "invalid-configuration", because: ["it has no such route"] };
  return {
    note: "Sends a trigger to an interrupt pin, or stops doing so.",
    body: [...when([">=", chosen, routes.length], [refusal]), ...recoverMainBank(planner), ...cases],
  };
}

export function readFifo(planner: Planner, { status, level, overrun, word }: Fifo): ProcedureParts {
  const left = planner.variable("words_left", anyNumber, "The words still to be taken from the FIFO.");
  const hasOverrun = planner.variable("has_overrun", 1, "Whether the FIFO had lost words.");
  const into = scratch(planner, status.length);
  return {
    note: "Hands over each word that waits in the FIFO.",
    body: [
      set(hasOverrun, 0),
      ...requireRunning(planner),
      ...readRegisters(planner, status, into, status.length),
      ...(overrun.pieces.length > 0 ? [set(hasOverrun, ["!=", ["count", into.buffer, overrun], 0])] : []),
      set(left, ["count", into.buffer, { ...level, signed: false }]),
      {
        while: variable(left),
        do: [
          ...readRegisters(
            planner,
            word,
            planner.buffer("fifo_word", word.length, "The last word from the FIFO."),
            word.length,
          ),
          { deliver: true },
          set(left, minus(variable(left), 1)),
        ],
      },
    ],
  };
}

export function loadProgram(planner: Planner, readBack: readonly Statement[]): ProcedureParts {
  const name = planner.variable(
    "program_step",
    anyNumber,
    "The position in the program that is being loaded.",
  );
  const member = (key: "address" | "value" | "waitMs"): Expression => ["programStep", key, variable(name)];
  const steps: Statement = {
    while: ["<", variable(name), ["programLength"]],
    do: [
      ...when(
        member("waitMs"),
        wait(["*", member("waitMs"), 1000]),
        writeAnywhere(planner, member("address"), member("value")),
      ),
      set(name, plus(variable(name), 1)),
    ],
  };
  return {
    note: "Loads a program into the Machine Learning Core, and takes over the settings that it writes.",
    body: [
      ...requireReset(planner),
      enter(planner, "unsure"),
      ...visitingBanks(planner, "write_program", {
        note: "Makes a program's writes and pauses.",
        body: [set(name, 0), steps],
      }),
      ...noted(
        "A program writes whole registers, which may clear these bits.",
        lowerSteps(planner, lastingWrites(planner.part)),
      ),
      ...readBack,
    ],
  };
}

export function readResults(planner: Planner, { bank, results, maxTrees }: Mlc): ProcedureParts {
  const count = variable(planner.variable("result_count", anyNumber, "The argument of read_results."));
  const into = planner.buffer("results", maxTrees, "The trees' last results.");
  const refusal: Statement = {
    fail: "invalid-configuration",
    because: [`it has results for 1 to ${maxTrees} trees`],
  };
  return {
    note: "Reads the latest results of the core's first trees.",
    body: [
      ...requireRunning(planner),
      ...when(any(["==", count, 0], [">", count, maxTrees]), [refusal]),
      ...visitingBanks(planner, "fetch_results", {
        note: "Reads the results from the core's bank.",
        body: [
          ...writeAnywhere(planner, registerConstant(planner.part, bank.at), bits(bank.select)),
          ...readRegisters(planner, { at: results }, into, count),
        ],
      }),
    ],
  };
}
