import type { PartDescription, Step } from "../../../runtime/typescript/sensor/description.js";
import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import type { Steps } from "../../precompiled/sensor.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import type { Located } from "../spec-files.js";
import { checkFits, fieldOf, type Span, spanOf } from "./bits.js";
import { Names } from "./names.js";

const defaultTimeoutMs = 100;

/** The values in the result are shifted into place. */
export function readSteps(steps: Located<Steps | undefined>, diagnostics: Diagnostics): Step[] {
  return itemsOf(steps).flatMap(({ value: step, origin }): Step[] => {
    if ([step.write, step.poll, step.wait_ms].filter((action) => action !== undefined).length !== 1) {
      diagnostics.error(origin, "a step has exactly one of write, poll and wait_ms");
      return [];
    }
    if (step.wait_ms !== undefined) return [{ waitMs: step.wait_ms }];
    const [action, operand] = step.write ? (["write", "value"] as const) : (["poll", "until"] as const);
    const span = spanOf({ value: step[action]!, origin: origin.at(action) }, diagnostics);
    checkFits({ value: step[operand]!, origin: origin.at(operand) }, span.width, "value", diagnostics);
    const [field, value] = [fieldOf(span), step[operand]! * 2 ** span.shift];
    return [
      step.write
        ? { write: field, value }
        : { poll: field, until: value, timeoutMs: step.timeout_ms ?? defaultTimeoutMs },
    ];
  });
}

export type DeclaredRoute = PartDescription["routes"][number] & { readonly span: Span };

/** The ways from a trigger to an interrupt pin. */
export function readRoutes({ spec, diagnostics }: SensorContext): DeclaredRoute[] {
  const pins = spec.device("pins");
  const triggers = spec.get("triggers").value ?? [];
  const names = new Names(diagnostics);
  return Object.entries(pins.value ?? {}).flatMap(([pin, { routes, setup: steps }]) => {
    const setup = readSteps({ value: steps, origin: pins.origin.at(pin, "setup") }, diagnostics);
    return Object.entries(routes).map(([trigger, value]) => {
      const origin = pins.origin.at(pin, "routes", trigger);
      names.claim(origin.key(), `${trigger}_to_${pin}`);
      if (!triggers.includes(trigger)) {
        diagnostics.error(
          origin.key(),
          `"${trigger}" is not among this sensor's triggers${suggestion(trigger, triggers)}`,
        );
      }
      const span = spanOf({ value, origin }, diagnostics);
      return { trigger, pin, field: fieldOf(span), setup, span };
    });
  });
}
