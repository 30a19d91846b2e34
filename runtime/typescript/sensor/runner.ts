// Runs a plan. generator/emit/c prints the same statements as C.
import { hex } from "../hex.js";
import type { ProgramStep } from "../mlc/program.js";
import { defaultsOf, valueOfCode } from "./configuration.js";
import { crc8 } from "./crc.js";
import { countIn, countsIn } from "./decode.js";
import type { PartDescription, Setting, Settings } from "./description.js";
import { DriverError, type DriverErrorCode } from "./errors.js";
import { evaluate, type Formula } from "./formula.js";
import {
  isBytes,
  type Bytes,
  type Expression,
  type IntegerOperator,
  type Message,
  type Plan,
  type Statement,
  type Variable,
} from "./plan.js";
import type { Port } from "./port.js";

/** Work that yields each time it must wait, with the number of microseconds. */
export type Work<Result = void> = AsyncGenerator<number, Result, undefined>;

type Scope = Map<string, number | Uint8Array>;

const operators: Readonly<Record<IntegerOperator, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": Math.imul,
  "/": (a, b) => a / b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >>> b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "&&": (a, b) => a !== 0 && b !== 0,
  "||": (a, b) => a !== 0 || b !== 0,
};

const scopeOf = (variables: readonly Variable[]): Scope =>
  new Map(
    variables.map((variable) => [variable.name, "length" in variable ? new Uint8Array(variable.length) : 0]),
  );

export class Runner {
  active: Settings;
  wanted: Settings;
  program: readonly ProgramStep[] = [];
  onDeliver: () => void = () => undefined;
  readonly #state: Scope;

  constructor(
    private readonly part: PartDescription,
    private readonly plan: Plan,
    private readonly port: Port,
  ) {
    this.active = this.wanted = defaultsOf(part);
    this.#state = scopeOf(plan.variables);
  }

  get(name: string): number {
    return this.#state.get(name) as number;
  }

  set(name: string, value: number): void {
    this.#state.set(name, value);
  }

  buffer(name: string): Uint8Array {
    return this.#state.get(name) as Uint8Array;
  }

  get calibration(): Record<string, number> {
    return countsIn(this.buffer("calibration"), this.part.calibration);
  }

  error(code: DriverErrorCode, reason: string, options?: ErrorOptions): DriverError {
    return new DriverError(code, `${this.part.name}: ${reason}`, options);
  }

  async *run(name: string, given: readonly (number | Uint8Array)[] = []): Work {
    const { parameters, locals, body } = this.plan.procedures[name]!;
    const scope = scopeOf(locals);
    parameters.forEach((parameter, index) => scope.set(parameter.name, given[index]!));
    yield* this.#block(body, scope);
  }

  /** Gives true if it ended at a `break`. */
  async *#block(statements: readonly Statement[], scope: Scope): Work<boolean> {
    const value = (expression: Expression): number => this.#value(expression, scope);
    for (const statement of statements) {
      if ("set" in statement) this.#owner(statement.set, scope).set(statement.set, value(statement.to));
      else if ("put" in statement) this.#bytes(statement.put, scope)[0] = value(statement.to);
      else if ("send" in statement) await this.#transfer(statement, scope);
      else if ("waitUs" in statement) yield value(statement.waitUs);
      else if ("if" in statement) {
        const branch = value(statement.if) ? statement.then : statement.else;
        if (branch && (yield* this.#block(branch, scope))) return true;
      } else if ("while" in statement) {
        while (value(statement.while)) if (yield* this.#block(statement.do, scope)) break;
      } else if ("break" in statement) return true;
      else if ("call" in statement) yield* this.#call(statement, scope);
      else if ("fail" in statement) throw this.error(statement.fail, this.#text(statement.because, scope));
      else if ("adopt" in statement) this.active = Object.freeze(this.wanted);
      else if ("want" in statement) this.#want(this.#setting(statement.want), value(statement.code) | 0);
      else this.onDeliver();
    }
    return false;
  }

  async *#call(
    { call, with: given, onBusError = [] }: Extract<Statement, { call: string }>,
    scope: Scope,
  ): Work {
    const values = given.map((argument) =>
      isBytes(argument) ? this.#bytes(argument, scope) : this.#value(argument, scope),
    );
    try {
      yield* this.run(call, values);
    } catch (error) {
      if (error instanceof DriverError && error.code === "bus-error") yield* this.#block(onBusError, scope);
      throw error;
    }
  }

  async #transfer(
    { send, receive, doing, mayFail, outcome }: Extract<Statement, { send: unknown }>,
    scope: Scope,
  ): Promise<void> {
    const message = Uint8Array.from(send, (byte) => this.#value(byte, scope));
    if (outcome) this.set(outcome, 0);
    try {
      const reply = await this.port.transfer(message, receive ? this.#value(receive.length, scope) : 0);
      if (receive) this.#bytes(receive.into, scope).set(reply);
      if (outcome) this.set(outcome, 1);
    } catch (cause) {
      if (mayFail) return;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw this.error("bus-error", `${this.#text(doing, scope)} failed: ${reason}`, { cause });
    }
  }

  #want(setting: Setting, code: number): void {
    const value = valueOfCode(setting, code);
    if (value === undefined)
      throw this.error("invalid-configuration", `${setting.id} has the unknown code ${code}`);
    this.wanted = { ...this.wanted, [setting.key]: value };
  }

  #value(expression: Expression, scope: Scope): number {
    return typeof expression === "number" ? expression : Number(this.#evaluate(expression, scope)) >>> 0;
  }

  #evaluate(expression: Exclude<Expression, number>, scope: Scope): number | boolean {
    const value = (operand: Expression): number => this.#value(operand, scope);
    switch (expression[0]) {
      case "bits":
        return expression[1];
      case "constant":
        return expression[2];
      case "variable":
        return this.#owner(expression[1], scope).get(expression[1]) as number;
      case "byte":
        return this.#bytes(expression[1], scope)[0]!;
      case "count":
        return countIn(this.#bytes({ buffer: expression[1], offset: 0 }, scope), expression[2]);
      case "code":
        return evaluate(expression, { settings: this.active, declared: this.part.settings });
      case "among":
        return expression[2].includes(this.active[expression[1]]!);
      case "lookup": {
        const [, key, , numbers] = expression;
        return numbers[this.#setting(key).choices.findIndex((choice) => choice.value === this.active[key])]!;
      }
      case "differs":
        return this.wanted[expression[1]] !== this.active[expression[1]];
      case "rounded":
        return Math.min(Math.max(Math.round(this.#formula(expression[1])), 0), expression[2]);
      case "holds":
        return this.#formula(expression[1]) !== 0;
      case "bus":
        return this.#busFact(expression[1]);
      case "programLength":
        return this.program.length;
      case "programStep": {
        const step = this.program[value(expression[2])]!;
        const members = "waitMs" in step ? step : { address: step[0], value: step[1] };
        return { address: 0, value: 0, waitMs: 0, ...members }[expression[1]];
      }
      case "crc":
        return crc8(expression[1], value(expression[2]), [value(expression[3]) & 0xff]);
      case "crcOver":
        return crc8(
          expression[1],
          value(expression[2]),
          this.#bytes(expression[3], scope).subarray(0, expression[4]),
        );
      case "!":
        return value(expression[1]) === 0;
      case "?":
        return value(value(expression[1]) ? expression[2] : expression[3]);
      default:
        return operators[expression[0]](value(expression[1]), value(expression[2]));
    }
  }

  #busFact(fact: Extract<Expression, readonly ["bus", unknown]>[1]): number | boolean {
    const { port } = this;
    if (fact === "isSpi") return port.bus.kind === "spi";
    if (fact === "maxTransfer") return port.bus.maxTransfer ?? 0;
    return fact === "nowUs" ? port.nowUs() : port[fact];
  }

  #formula(formula: Formula): number {
    return evaluate(formula, {
      settings: this.active,
      declared: this.part.settings,
      calibration: this.calibration,
    });
  }

  #setting(key: string): Setting {
    return this.part.settings.find((setting) => setting.key === key)!;
  }

  #owner(name: string, scope: Scope): Scope {
    return scope.has(name) ? scope : this.#state;
  }

  #bytes({ buffer, offset }: Bytes, scope: Scope): Uint8Array {
    return (this.#owner(buffer, scope).get(buffer) as Uint8Array).subarray(this.#value(offset, scope));
  }

  #text(message: Message, scope: Scope): string {
    return message
      .map((piece) => (typeof piece === "string" ? piece : hex(this.#value(piece, scope))))
      .join("");
  }
}
