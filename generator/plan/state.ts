// Whether the driver knows what the part holds.
import type { Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import { set, variable, when } from "./expressions.js";
import type { Planner } from "./planner.js";
import { recoverMainBank } from "./registers.js";

/** `unsure`: the part has been reset, but its settings are not written, or a change of them stopped halfway. */
const states = { cold: 0, unsure: 1, running: 2 };
type State = keyof typeof states;

const constant = (state: State): Expression => ["constant", `state_${state}`, states[state]];

function stateOf(planner: Planner): string {
  return planner.variable(
    "state",
    states.running,
    "Whether the chip has been reset and configured. The driver gives values only in the state RUNNING.",
  );
}

export const enter = (planner: Planner, state: State): Statement => set(stateOf(planner), constant(state));
export const isIn = (planner: Planner, state: State): Expression => [
  "==",
  variable(stateOf(planner)),
  constant(state),
];

export function requireReset(planner: Planner): Statement[] {
  const refusal: Statement = { fail: "not-configured", because: ["call init or reset first"] };
  return [...when(isIn(planner, "cold"), [refusal]), ...recoverMainBank(planner)];
}

export function requireRunning(planner: Planner): Statement[] {
  const because = [
    "its configuration is not known; call init, or configure it again after a change that failed",
  ];
  const isStopped: Expression = ["!=", variable(stateOf(planner)), constant("running")];
  return [...when(isStopped, [{ fail: "not-configured", because }]), ...recoverMainBank(planner)];
}
