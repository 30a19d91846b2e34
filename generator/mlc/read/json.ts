// ST's `reg_config` JSON: a list of sensors, each with its steps and outputs.
import type { Write } from "../../../runtime/typescript/mlc/program.js";
import { type Diagnostics, inputError } from "../../input/diagnostics.js";
import type { MlcPart } from "../../learn/model.js";
import { type JsonValue, parseJson } from "../../input/json-file.js";
import type { Labels } from "../write.js";
import { isNamed, type StoredProgram, treeOf } from "./stored-program.js";

const passiveSteps = ["delay", "read", "poll_set", "poll_reset"];

function byteOf({ value }: JsonValue): number | undefined {
  const number = typeof value === "string" && /^(0x[\da-f]+|\d+)$/i.test(value) ? Number(value) : value;
  return typeof number === "number" && (number & 0xff) === number ? number : undefined;
}

function namesOf(sensor: JsonValue): string[] {
  const name = sensor.get("name");
  return [name, ...name.items].flatMap(({ text }) => text ?? []);
}

function writesOf(step: JsonValue): Write[] {
  const type = step.get("type").text?.toLowerCase();
  if (type === undefined ? step.get("comment").value !== undefined : passiveSteps.includes(type)) return [];
  if (type !== "write")
    throw inputError(
      step.get("type").origin,
      `a step's "type" must be one of write, ${passiveSteps.join(", ")}`,
    );
  const byte = (key: string): number => {
    const value = byteOf(step.get(key));
    if (value !== undefined) return value;
    throw inputError(step.get(key).origin, `a write's "${key}" must be one byte, such as "0x10"`);
  };
  return [[byte("address"), byte("data")]];
}

function labelsOf(sensor: JsonValue, part: MlcPart): Map<number, Labels> {
  const outputs = sensor.get("outputs").items.filter((output) => output.get("core").text === "MLC");
  return new Map(
    outputs.map((output, position) => {
      const register = byteOf(output.get("reg_addr"));
      const tree = treeOf(
        { register, name: output.get("name").text, registerName: output.get("reg_name").text },
        part,
      );
      const labels = output.get("results").items.flatMap((entry): Labels => {
        const [label, result] = [entry.get("label").text, byteOf(entry.get("code"))];
        return label !== undefined && result !== undefined ? [[label, result]] : [];
      });
      return [tree ?? position, labels];
    }),
  );
}

export function parseRegConfig(
  file: string,
  text: string,
  part: MlcPart,
  diagnostics: Diagnostics,
): StoredProgram {
  const sensors = parseJson(file, text).get("sensors").items;
  const named = sensors.filter((entry) => isNamed(namesOf(entry), part));
  const [sensor, second] = named.length > 0 ? named : sensors;
  if (!sensor || !Array.isArray(sensor.get("configuration").value))
    throw inputError(
      { file },
      'this JSON is not a register program: it has no "sensors" with a "configuration"',
    );
  if (second)
    diagnostics.warning(
      second.origin,
      `this file holds more than one program that could be for ${part.name}, and only the first was imported; to import another, remove those before it`,
    );
  return {
    writes: sensor.get("configuration").items.flatMap(writesOf),
    parts: namesOf(sensor),
    labels: labelsOf(sensor, part),
  };
}
