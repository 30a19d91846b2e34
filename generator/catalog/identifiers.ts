import { Diagnostics } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";

const titleCase = (id: string): string =>
  id.toLowerCase().replace(/(?<![a-z])[a-z]/g, (c) => c.toUpperCase());

/** Pigweed's spelling: `i2c_addr` → `kI2CAddr`. */
export function constantName(id: string): string {
  return `k${titleCase(id).replace(/[\W_]/g, "")}`;
}

/** The spelling that keeps numbers apart: `dust_1_0` → `kDust_1_0`. */
function spacedConstantName(id: string): string {
  return `k${titleCase(id)
    .replace(/[\W_]+/g, "_")
    .replace(/_(?!\d)/g, "")}`;
}

/** `acc_fs` → `accFs` */
export function camelCase(id: string): string {
  return id.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());
}

/** `acc_fs` → `AccFs` */
export function pascalCase(id: string): string {
  return camelCase(`_${id}`);
}

interface Named {
  readonly id: string;
  readonly origin: Origin;
}

/** The constant's name for each id, reporting those that clash with each other or with a name in `members`. */
export function nameConstants(
  entries: readonly Named[],
  members: readonly string[],
  diagnostics: Diagnostics,
): Map<string, string> {
  const groups = new Map<string, Named[]>();
  for (const entry of entries) {
    const name = constantName(entry.id);
    const group = groups.get(name);
    if (group) group.push(entry);
    else groups.set(name, [entry]);
  }

  const names = new Map<string, string>();
  for (const [shared, group] of groups) {
    const owners = new Map<string, Named>();
    for (const entry of group) {
      const name = group.length > 1 ? spacedConstantName(entry.id) : shared;
      const owner = owners.get(name);
      if (owner) {
        diagnostics.error(
          entry.origin.key(),
          `"${entry.id}" and "${owner.id}" both become ${name}; rename one`,
          [owner.origin.key(), `"${owner.id}" is defined here`],
        );
      } else if (members.includes(name)) {
        diagnostics.error(
          entry.origin.key(),
          `"${entry.id}" becomes ${name}, the name of one of its own members; rename it`,
        );
      }
      owners.set(name, entry);
      names.set(entry.id, name);
    }
    if (owners.size > 1) keepApart(shared, owners, names, diagnostics);
  }
  return names;
}

/** The names of `nameConstants`, except that a clash is settled with a number and not reported. */
export function numberConstants(entries: readonly Named[]): Map<string, string> {
  const names = nameConstants(entries, [], new Diagnostics());
  const counts = new Map<string, number>();
  for (const id of [...names.keys()].sort()) {
    const name = names.get(id)!;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    if (count > 1) names.set(id, `${name}_v${count}`);
  }
  return names;
}

/** None of them may keep the shared name, or existing code would silently change its meaning. */
function keepApart(
  shared: string,
  owners: ReadonlyMap<string, Named>,
  names: Map<string, string>,
  diagnostics: Diagnostics,
): void {
  const keeper = owners.get(shared);
  if (keeper) names.set(keeper.id, shared.replace(/\d/, "_$&"));
  const entries = [...owners.values()];
  const ids = entries.map(({ id }) => `"${id}"`).join(" and ");
  const chosen = entries.map(({ id }) => names.get(id));
  const where = entries.at(-1)!.origin.key();
  const other = [entries[0]!.origin.key(), `"${entries[0]!.id}" is defined here`] as const;
  if (new Set(chosen).size < chosen.length)
    diagnostics.error(where, `${ids} both become ${shared}; rename one`, other);
  else
    diagnostics.warning(where, `${ids} would both be ${shared}, so they are ${chosen.join(" and ")}`, other);
}
