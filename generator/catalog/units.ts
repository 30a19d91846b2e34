import type { Source, Unit } from "../../runtime/typescript/sensor/description.js";
import type { Diagnostics, Locatable } from "../input/diagnostics.js";
import type { Declaration, Scope } from "./scope.js";

function unitOf({ id, value }: Declaration<"units">): Unit {
  const { symbol, spellings = [], base = id, factor = 1, offset = 0 } = value;
  return { symbol, spellings, quantity: base, factor, offset };
}

/** A sensor's units, and those built-in ones that convert to them, whether or not it depends on them. */
export class UnitTable {
  readonly #declared: Map<string, Declaration<"units">>;

  constructor(
    own: Scope,
    builtIn: Scope,
    private readonly diagnostics: Diagnostics,
  ) {
    const ours = builtIn.declared.units;
    const redefined = (id: string): boolean => {
      const theirs = own.declared.units.get(id)?.value;
      const standard = ours.get(id)?.value;
      return theirs !== undefined && (theirs.symbol !== standard?.symbol || theirs.base !== standard.base);
    };
    this.#declared = new Map(own.declared.units);
    for (const [id, unit] of ours) {
      if (!redefined(id) && !redefined(unit.value.base ?? id)) this.#declared.set(id, unit);
    }
  }

  get(id: string): Unit {
    return unitOf(this.#declared.get(id)!);
  }

  /** All units of some quantities. */
  measuring(quantities: readonly string[]): Unit[] {
    return [...this.#declared.values()].map(unitOf).filter(({ quantity }) => quantities.includes(quantity));
  }

  /** How many of one unit make one of another; nothing if they measure different things. */
  factor(from: string, to: string): number | undefined {
    if (!this.#declared.has(from) || !this.#declared.has(to)) return undefined;
    const [source, target] = [this.get(from), this.get(to)];
    return source.quantity === target.quantity ? source.factor / target.factor : undefined;
  }

  toSi(id: string): Source["si"] {
    const { quantity, factor, offset } = this.get(id);
    const marked = [...this.#declared.values()].find(
      (unit) => unit.value.si && unitOf(unit).quantity === quantity,
    );
    const si = unitOf(marked ?? this.#declared.get(quantity) ?? this.#declared.get(id)!);
    return { symbol: si.symbol, factor: factor / si.factor, offset: (offset - si.offset) / si.factor };
  }

  /** Reports units that are known to measure something else than `expected` does. */
  checkQuantity(id: string, expected: string, subject: string, where: Locatable): void {
    const [found, wanted] = [this.#declared.get(id), this.#declared.get(expected)];
    if (!found || !wanted || unitOf(found).quantity === unitOf(wanted).quantity) return;
    // A user's unit that names no base could measure anything.
    if ([found, wanted].some(({ builtIn, value }) => !builtIn && value.base === undefined)) return;
    const fitting = [...this.#declared.values()].filter(
      (unit) => unitOf(unit).quantity === unitOf(wanted).quantity,
    );
    this.diagnostics.error(
      where,
      `"${id}" is the wrong quantity for ${subject}; expected one of ${fitting.map((unit) => unit.id).join(", ")}`,
    );
  }
}
