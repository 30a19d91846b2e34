// C++ passes values by copy and compares them by content. These give TypeScript's objects the same behaviour.

/** Told the class of an object that cannot be copied. */
type OnShared = (className: string) => void;

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

const containers = new Set<unknown>([Object, Array, Map, Set].map(({ prototype }) => prototype as unknown));
const hidingClasses = new WeakMap<object, boolean>();

/** Whether a class keeps state that its properties do not show, in private fields or inside JavaScript itself. */
function hidesState(prototype: object | null): boolean {
  if (prototype === null || containers.has(prototype)) return false;
  let hides = hidingClasses.get(prototype);
  if (hides === undefined) {
    // The last pattern is what compilers turn private fields into.
    const signs = /\.#[\w$]|\[native code\]|__(class)?[pP]rivate/;
    const source = Object.hasOwn(prototype, "constructor") ? String(prototype.constructor) : "";
    hides = signs.test(source) || hidesState(Object.getPrototypeOf(prototype) as object | null);
    hidingClasses.set(prototype, hides);
  }
  return hides;
}

/** Copies objects of any class. It keeps cycles, and works through a list, so that long chains need no stack. */
class Copier {
  readonly #copies = new Map<object, object>();
  readonly #unfilled: [from: object, to: object][] = [];

  constructor(private readonly onShared: OnShared) {}

  copy(value: object): unknown {
    const result = this.#start(value);
    for (const [from, to] of this.#unfilled) this.#fill(from, to);
    return result;
  }

  #start(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (!this.#copies.has(value)) this.#copies.set(value, this.#create(value));
    return this.#copies.get(value);
  }

  #create(value: object): object {
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (ArrayBuffer.isView(value) || [ArrayBuffer, Date, RegExp].some((kind) => value instanceof kind))
      return Object.setPrototypeOf(structuredClone(value), prototype) as object;
    // A constant, such as a member of an enumeration, may be compared by identity.
    const isConstant = Object.isFrozen(value) && !(value instanceof Map || value instanceof Set);
    if (isConstant && !Object.values(value).some(isObject) && !hidesState(prototype)) return value;
    // An instance's own functions are bound to it, so in a copy they would still change the original.
    const isBound =
      !containers.has(prototype) && Object.values(value).some((member) => typeof member === "function");
    if (isBound || hidesState(prototype)) {
      if ("clone" in value && typeof value.clone === "function") return (value.clone as () => object)();
      this.onShared((value.constructor as { name: string } | undefined)?.name ?? "Object");
      return value;
    }
    const empty =
      value instanceof Map ? new Map() : value instanceof Set ? new Set() : Array.isArray(value) ? [] : {};
    this.#unfilled.push([value, Object.setPrototypeOf(empty, prototype) as object]);
    return empty;
  }

  #fill(from: object, to: object): void {
    if (from instanceof Map)
      for (const [key, member] of from) Map.prototype.set.call(to, key, this.#start(member));
    if (from instanceof Set) for (const member of from) Set.prototype.add.call(to, member);
    for (const key of Reflect.ownKeys(from)) {
      const property = Object.getOwnPropertyDescriptor(from, key)!;
      if ("value" in property) property.value = this.#start(property.value);
      Object.defineProperty(to, key, property);
    }
  }
}

/** Beyond this depth, plain data may be a cycle. */
const maxPlainDepth = 4;

/**
 * A copy at any depth. The members of a `Set` and the keys of a `Map` stay the same objects, since they are
 * looked up by identity. An object with hidden state is copied by its `clone` method, or else shared.
 */
export function snapshot(value: unknown, onShared: OnShared, depth = 0): unknown {
  if (!isObject(value)) return value;
  const prototype: unknown = depth < maxPlainDepth && Object.getPrototypeOf(value);
  if (prototype === Array.prototype)
    return (value as unknown[]).map((member) => snapshot(member, onShared, depth + 1));
  if (prototype !== Object.prototype) return new Copier(onShared).copy(value);
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) if (isObject(copy[key])) copy[key] = snapshot(copy[key], onShared, depth + 1);
  return copy;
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
