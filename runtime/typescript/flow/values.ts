// C++ passes values by copy and compares them by content. These give TypeScript's objects the same behaviour.

const isPlain = (value: object): boolean => Object.getPrototypeOf(value) === Object.prototype;

/** A copy of arrays and plain objects, at any depth. */
export function snapshot<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(snapshot) as T;
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, snapshot(member)])) as T;
}

/** Equality by own properties, at any depth. As in C++, NaN equals nothing. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((member, index) => isSame(member, b[index]));
  // Their content is not in their properties.
  if (a instanceof Map || a instanceof Set)
    return a.constructor === b.constructor && isSame([...a], [...(b as Set<unknown>)]);
  if (a instanceof Date) return a.getTime() === b.valueOf();
  const members = Object.entries(a);
  return (
    members.length === Object.keys(b).length &&
    members.every(([key, member]) => key in b && isSame(member, (b as Record<string, unknown>)[key]))
  );
}
