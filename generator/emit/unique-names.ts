/** A function that gives out each name once, numbering its repeats. */
export function uniqueNames(): (name: string) => string {
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return (name) => {
    let unique = name;
    while (taken.has(unique)) {
      repeats.set(name, (repeats.get(name) ?? 1) + 1);
      unique = `${name}_${repeats.get(name)!}`;
    }
    taken.add(unique);
    return unique;
  };
}
