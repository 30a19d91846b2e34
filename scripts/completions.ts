// The built-in names that an editor offers while someone writes a spec or a model.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { builtInSpecs, definitionsDir } from "../generator/installation.js";

/** Each name, with the text that an editor shows beside it. */
export type Choices = ReadonlyMap<string, string>;

type Entry = Readonly<Partial<Record<"name" | "description" | "symbol" | "units", string>>>;
type Definitions = Readonly<Record<string, Readonly<Record<string, Entry | "">> | undefined>>;

const read = (path: string): unknown => parse(readFileSync(path, "utf8"), { schema: "failsafe" });

const definitionFiles = (): string[] =>
  ["sensorloom", "pw_sensor"].flatMap((folder) =>
    readdirSync(join(definitionsDir, folder)).map((name) => `${folder}/${name}`),
  );

function ids(kind: string): [string, string][] {
  return definitionFiles().flatMap((file) =>
    Object.entries((read(join(definitionsDir, file)) as Definitions)[kind] ?? {}).map(
      ([id, entry]): [string, string] => {
        const { name, description, symbol, units } = entry || {};
        const detail = (symbol ?? units) ? ` (${symbol ?? units})` : "";
        return [
          id,
          `${(description ?? name ?? id).trim().replace(/\.$/, "")}${detail}. It is defined in ${file}.`,
        ];
      },
    ),
  );
}

function parts(): [string, string][] {
  return builtInSpecs()
    .sort()
    .map((path) => {
      const spec = read(path) as { compatible: { part: string }; description?: string };
      return [spec.compatible.part, spec.description ?? "A built-in part."];
    });
}

/** What the keyword `completes` stands for in a schema. */
export function completions(kind: string): Choices {
  if (kind === "parts") return new Map(parts());
  if (kind === "deps") return new Map(definitionFiles().map((file) => [file, "Built-in definitions."]));
  const found = ids(kind);
  if (found.length === 0)
    throw new Error(`a schema completes "${kind}", but nothing of that kind is built in`);
  return new Map(found);
}
