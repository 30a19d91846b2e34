import type { Identity } from "../../../runtime/typescript/sensor/sequence.js";
import type { IdentityTest } from "../../precompiled/sensor.js";
import { itemsOf } from "../sensor-spec.js";
import type { SensorContext } from "../sensor.js";
import type { Located } from "../spec-files.js";
import { fieldOf, inPlace, type Places, spanOf } from "./bits.js";

function readTest(
  { value, origin }: Located<IdentityTest>,
  places: Places,
  hasByteAddresses: boolean,
): Identity {
  const { diagnostics } = places;
  const span = spanOf({ value, origin }, places);
  const field = fieldOf(span);
  const [key, surplus] = (["equals", "one_of", "none_of", "bytes"] as const).filter(
    (name) => value[name] !== undefined,
  );
  if (key === undefined) return { field };
  if (surplus) diagnostics.error(origin.at(surplus).key(), `give ${key} or ${surplus}, not both`);
  const given = value[key]!;
  const where = origin.at(key);
  const numbers = Array.isArray(given)
    ? itemsOf({ value: given, origin: where })
    : [{ value: given, origin: where }];
  if (key === "bytes" || (key === "equals" && numbers.length > 1)) {
    if ((value.bits ?? value.type ?? field.reply) !== undefined)
      diagnostics.error(
        where,
        "a list here means bytes that follow each other; for alternatives, use one_of",
      );
    else if (key === "equals" && hasByteAddresses) {
      diagnostics.warning(
        where,
        "this list is taken as the bytes of consecutive registers; write bytes in place of equals to confirm that, or one_of if they are alternatives",
      );
    }
    return { field, bytes: numbers.map((number) => number.value) };
  }
  const values = numbers.map((number) => inPlace(number, span, diagnostics));
  return key === "none_of" ? { field, noneOf: values } : { field, oneOf: values };
}

/** The tests by which the part is recognised. */
export function readIdentity({ spec }: SensorContext, places: Places): Identity[] {
  const { value = [], origin } = spec.device("identity");
  const tests = Array.isArray(value) ? itemsOf({ value, origin }) : [{ value, origin }];
  return tests.map((test) => readTest(test, places, spec.device("addressing").value !== "registers"));
}
