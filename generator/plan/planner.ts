import type { PartDescription } from "../../runtime/typescript/sensor/description.js";
import type {
  Bytes,
  Expression,
  Plan,
  Procedure,
  Statement,
  Variable,
} from "../../runtime/typescript/sensor/plan.js";
import { bytesAt } from "./expressions.js";
import { Integers } from "./integers.js";

/** The largest value of a variable that may hold anything. */
export const anyNumber = 0xffffffff;

export type ProcedureParts = Pick<Procedure, "note" | "body"> & Partial<Procedure>;

/** Collects one part's variables and procedures, each when it is first needed. */
export class Planner {
  readonly integers: Integers;
  readonly #variables = new Map<string, Variable>();
  readonly #procedures = new Map<string, Procedure>();

  constructor(readonly part: PartDescription) {
    this.integers = new Integers(part.settings);
  }

  /** Declares a variable of the driver's, and gives its name. */
  variable(name: string, max: number, note: string): string {
    this.#variables.set(name, { name, max, note });
    return name;
  }

  /** Declares a buffer of the driver's, or makes it longer. */
  buffer(name: string, length: number, note: string): Bytes {
    const known = this.#variables.get(name);
    this.#variables.set(name, {
      name,
      length: Math.max(length, known && "length" in known ? known.length : 1),
      note,
    });
    return bytesAt(name);
  }

  define(name: string, make: () => ProcedureParts): Procedure {
    if (!this.#procedures.has(name)) {
      const procedure = { parameters: [], locals: [], ...make() };
      this.#procedures.set(name, procedure);
    }
    return this.#procedures.get(name)!;
  }

  /** A call of a procedure; or nothing, if the procedure has nothing to do. */
  call(name: string, make: () => ProcedureParts, ...given: readonly (Expression | Bytes)[]): Statement[] {
    if (this.define(name, make).body.length > 0) return [{ call: name, with: given }];
    this.#procedures.delete(name);
    return [];
  }

  finish(): Pick<Plan, "variables" | "procedures"> {
    return { variables: [...this.#variables.values()], procedures: Object.fromEntries(this.#procedures) };
  }
}
