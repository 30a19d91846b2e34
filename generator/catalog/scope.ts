import { type Diagnostics, type Locatable, suggestion } from "../input/diagnostics.js";
import type { DefinitionsFile } from "../precompiled/definitions.js";
import {
  dependenciesOf,
  type Located,
  type Reference,
  type SpecFile,
  type SpecFiles,
  standardName,
} from "./spec-files.js";

export const kinds = ["units", "channels", "attributes", "triggers"] as const;
export type Kind = (typeof kinds)[number];

export interface Declaration<K extends Kind = Kind> extends Located<NonNullable<DefinitionsFile[K]>[string]> {
  readonly id: string;
  readonly builtIn: boolean;
  /** Whether it is in one of Pigweed's standard files, ours or a project's own copy. */
  readonly standard: boolean;
}

type Declarations = { readonly [K in Kind]: Map<string, Declaration<K>> };

export function noDeclarations(): Declarations {
  return { units: new Map(), channels: new Map(), attributes: new Map(), triggers: new Map() };
}

/** The name behind a declaration's token. */
export function nameOf({ id, value }: Declaration): string {
  return value.name || ("symbol" in value ? value.symbol : id);
}

function tokenText(declaration: Declaration): string {
  const { symbol, units } = declaration.value as { symbol?: string; units?: string };
  return JSON.stringify([nameOf(declaration), symbol, units]);
}

function isSpelled({ value: { symbol, spellings = [] } }: Declaration<"units">, text: string): boolean {
  return [symbol, ...spellings].some((known) => known.toLowerCase() === text.toLowerCase());
}

const singular = (kind: Kind): string => kind.slice(0, -1);

/**
 * Adds a declaration. An id may come twice only where `alike` allows it, or where a user's copy of one of
 * Pigweed's files meets ours: they differ in their descriptions alone, and the user's wins.
 */
export function declare(
  all: Declarations,
  kind: Kind,
  added: Declaration,
  rule: "once" | "alike",
  diagnostics: Diagnostics,
): void {
  const declared: Map<string, Declaration> = all[kind];
  const earlier = declared.get(added.id);
  if (earlier?.value === added.value) return;
  if (earlier) {
    const sameTokens = tokenText(earlier) === tokenText(added);
    const sameWords = (earlier.value.description ?? "") === (added.value.description ?? "");
    const isCopy = earlier.standard && added.standard && earlier.builtIn !== added.builtIn;
    if (!sameTokens || !(isCopy || (rule === "alike" && sameWords))) {
      const [own, other] = added.builtIn ? [earlier, added] : [added, earlier];
      const fault = rule === "once" ? "twice in one sensor's dependencies" : "differently for two sensors";
      diagnostics.error(own.origin.key(), `the ${singular(kind)} "${added.id}" is defined ${fault}`, [
        other.origin.key(),
        "the other definition is here",
      ]);
    }
    if (!earlier.builtIn) return;
  }
  declared.set(added.id, added);
}

/** The ids that one sensor's dependencies define. */
export class Scope {
  readonly declared = noDeclarations();

  /** `complete` is false if a dependency could not be read; unknown ids follow from that, so they are not reported. */
  constructor(
    files: readonly SpecFile<DefinitionsFile>[],
    private readonly complete: boolean,
    private readonly diagnostics: Diagnostics,
  ) {
    for (const { value: file, origin, builtIn, path } of files) {
      const standard = standardName(path) !== undefined;
      for (const kind of kinds) {
        for (const [id, value] of Object.entries<Declaration["value"]>(file[kind] ?? {})) {
          declare(
            this.declared,
            kind,
            { id, value, origin: origin.at(kind, id), builtIn, standard },
            "once",
            diagnostics,
          );
        }
      }
    }
    for (const { value, origin } of this.declared.channels.values())
      this.has("units", value.units, origin.at("units"));
    for (const { value, origin } of this.declared.units.values()) {
      if (value.base === undefined || !this.has("units", value.base, origin.at("base"))) continue;
      const further = this.declared.units.get(value.base)!.value.base;
      if (further !== undefined) {
        diagnostics.error(
          origin.at("base"),
          `"${value.base}" is not a base unit; give the factor to "${further}"`,
        );
      }
    }
  }

  /** Whether an id is defined, reporting it if not. */
  has(kind: Kind, id: string, where: Locatable): boolean {
    const declared = this.declared[kind];
    if (declared.has(id)) return true;
    if (this.complete)
      this.diagnostics.error(where, `unknown ${singular(kind)} "${id}"${this.#hint(kind, id)}`);
    return false;
  }

  /** The end of the message about an unknown id. */
  #hint(kind: Kind, id: string): string {
    const declared: Declaration[] = [...this.declared[kind].values()];
    const meant =
      kind === "units"
        ? [...this.declared.units.values()].find((unit) => isSpelled(unit, id))?.id
        : undefined;
    const nearMiss = suggestion(meant ?? id, this.declared[kind].keys());
    if (nearMiss) return nearMiss;
    // Only our own files go beyond Pigweed's standard ids.
    const builtIn = declared.filter(({ builtIn }) => builtIn);
    if (builtIn.every(({ standard }) => standard))
      return "; add the file that defines it to deps (sensorloom/all.yaml has every built-in one)";
    const ids = builtIn.map(({ id }) => id).sort();
    const related = ids.filter((known) => known.split("_").includes(id));
    return `; declare it in a definitions file of your own, or use one of ${(related.length > 0 ? related : ids).join(", ")}`;
  }
}

/** Makes scopes. Sensors with the same dependencies share one, so that many specs cost little more than one. */
export class Scopes {
  readonly #made = new Map<string, Scope>();

  constructor(
    private readonly files: SpecFiles,
    private readonly diagnostics: Diagnostics,
  ) {}

  get all(): Iterable<Scope> {
    return this.#made.values();
  }

  of(deps: readonly Reference[]): Scope {
    return this.#ofPaths(deps.map((dep) => this.files.find(dep)));
  }

  ofFile(path: string): Scope {
    return this.#ofPaths([path]);
  }

  #ofPaths(paths: (string | undefined)[]): Scope {
    const key = JSON.stringify(paths);
    const scope = this.#made.get(key) ?? this.#gather(paths);
    this.#made.set(key, scope);
    return scope;
  }

  #gather(paths: (string | undefined)[]): Scope {
    const gathered = new Set<SpecFile<DefinitionsFile>>();
    let complete = true;
    for (const path of paths) {
      const file = path === undefined ? undefined : this.files.definitions(path);
      complete &&= file !== undefined;
      if (!file || gathered.has(file)) continue;
      gathered.add(file);
      for (const dep of dependenciesOf(file)) paths.push(this.files.find(dep));
    }
    return new Scope([...gathered], complete, this.diagnostics);
  }
}
