// Turns a part's description into the steps of each of its operations.
import {
  hasDriver,
  type PartDescription,
  type Transfer,
} from "../../runtime/typescript/sensor/description.js";
import { Part } from "../../runtime/typescript/sensor/part.js";
import type { OperationName, Plan } from "../../runtime/typescript/sensor/plan.js";
import { noted } from "./expressions.js";
import { pacingOf } from "./groups.js";
import { checkHealth } from "./health.js";
import { loadProgram, readFifo, readResults, route } from "./optional.js";
import { Planner, type ProcedureParts } from "./planner.js";
import { recoverMainBank, selectMainBank } from "./registers.js";
import { Sampling } from "./sampling.js";
import { configure, reconfigure, refresh, writeAll } from "./settings.js";
import { simulationOf } from "./simulation.js";
import { identify, makeItAnswer, reset, wake } from "./start.js";
import { enter } from "./state.js";

const plans = new WeakMap<PartDescription, Plan>();

function makePlan(part: PartDescription): Plan {
  const planner = new Planner(part);
  const lengthOf = (reads: readonly Transfer[], replies: readonly string[]): number =>
    [...reads, ...replies.map((name) => part.replies[name]!)].reduce((sum, { length }) => sum + length, 0);
  const cold = enter(planner, "cold");
  const sampling = new Sampling(planner);
  const define = (name: OperationName, make: () => ProcedureParts): void => void planner.define(name, make);
  define("init", () => ({
    note: "Probes, resets and configures the part, from whatever state it is in.",
    body: [
      cold,
      { adopt: true },
      ...wake(planner),
      ...noted("An earlier program may have left another bank selected.", selectMainBank(planner)),
      ...identify(planner),
      ...reset(planner),
      ...writeAll(planner, sampling),
      enter(planner, "running"),
    ],
  }));
  define("probe", () => ({
    note: "Checks that this part, and no other, answers.",
    // Steps before the probe may stop the part.
    body: [
      ...(part.beforeProbe.length > 0 ? [cold] : []),
      ...wake(planner),
      ...recoverMainBank(planner),
      ...identify(planner),
    ],
  }));
  define("reset", () => ({
    note: "Brings the part to a known state, and reads its calibration.",
    body: [cold, ...makeItAnswer(planner), ...selectMainBank(planner), ...reset(planner)],
  }));
  define("configure", () => configure(planner, sampling));
  define("reconfigure", () => reconfigure(planner, sampling));
  define("refresh", () => refresh(planner, sampling));
  define("data_ready", () => sampling.dataReady());
  define("read", () => sampling.read());
  define("check_health", () => checkHealth(planner));
  const { routes, fifo, mlc } = part;
  if (routes.length > 0) define("route", () => route(planner));
  if (fifo) define("read_fifo", () => readFifo(planner, fifo));
  if (mlc) {
    define("load_program", () => loadProgram(planner, [{ call: "refresh", with: [] }]));
    define("read_results", () => readResults(planner, mlc));
  }
  planner.buffer("frame", lengthOf(part.reads, part.sampleReplies), "The bytes of the last sample.");
  planner.buffer(
    "calibration",
    lengthOf(part.calibrationReads, part.calibrationReplies),
    "The bytes of the calibration, if it has one.",
  );
  return { ...planner.finish(), pacing: pacingOf(part), simulation: simulationOf(part) };
}

/** The plan of a part that has a driver. */
export function planOf(part: PartDescription): Plan {
  if (!plans.has(part)) plans.set(part, makePlan(part));
  return plans.get(part)!;
}

/** What a generated module would export, for commands that load a spec at run time. */
export function partOf(description: PartDescription): Part {
  return new Part(description, hasDriver(description) ? () => planOf(description) : undefined);
}
