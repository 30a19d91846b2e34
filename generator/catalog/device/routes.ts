import type { PartDescription } from "../../../runtime/typescript/sensor/description.js";
import { suggestion } from "../../input/diagnostics.js";
import type { SensorContext } from "../sensor.js";
import { fieldOf, registersOnly, type Span, spanOf } from "./bits.js";
import { Names } from "./names.js";
import { readSteps, type StepScope } from "./steps.js";

/** The ways from a trigger to an interrupt pin, and the fields that they need to themselves. */
export function readRoutes(
  { spec, diagnostics }: SensorContext,
  scope: StepScope,
  registerNames: PartDescription["registerNames"],
): { routes: PartDescription["routes"]; fields: { id: string; spans: Span[] }[] } {
  const pins = spec.device("pins");
  const triggers = spec.get("triggers").value ?? [];
  const names = new Names(diagnostics);
  const fields = new Map<string, { id: string; spans: Span[] }>();
  const routes = Object.entries(pins.value ?? {}).flatMap(([pin, { routes: written, setup: steps }]) => {
    const pinSetup = readSteps({ value: steps, origin: pins.origin.at(pin, "setup") }, scope);
    return Object.entries(written).map(([trigger, value]) => {
      const origin = pins.origin.at(pin, "routes", trigger);
      names.claim(origin.key(), `${trigger}_to_${pin}`);
      if (!triggers.includes(trigger)) {
        diagnostics.error(
          origin.key(),
          `"${trigger}" is not among this sensor's triggers${suggestion(trigger, triggers)}`,
        );
      }
      const span = spanOf({ value, origin }, registersOnly(scope.places));
      const field = fieldOf(span);
      if (registerNames.some(({ at, otherBits }) => at === field.at && otherBits !== undefined))
        diagnostics.error(
          origin,
          "a route cannot be in a write-only register, since the next write would undo it; make it a setting",
        );
      // Where a route's own steps pick the pin, the pins share the bits that enable it.
      const id = `${trigger} on ${pin}`;
      fields.set(value.setup ? JSON.stringify([trigger, field]) : id, { id, spans: [span] });
      const setup = [...pinSetup, ...readSteps({ value: value.setup, origin: origin.at("setup") }, scope)];
      return { trigger, pin, field, setup };
    });
  });
  return { routes, fields: [...fields.values()] };
}
