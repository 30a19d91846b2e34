// Prints a plan's procedures as C functions. One that must wait returns, and jumps back in when it is called again.
import type { DriverErrorCode } from "../../../runtime/typescript/sensor/errors.js";
import {
  isBytes,
  type Expression,
  type Message,
  type Plan,
  type Procedure,
  type Statement,
  type Variable,
} from "../../../runtime/typescript/sensor/plan.js";
import { constantOf } from "../../plan/expressions.js";
import { cppComment } from "../cpp/literals.js";
import { ExpressionPrinter, type Scope, typeFor } from "./expression.js";
import { inDriver } from "./formula.js";
import type { Lookups } from "./lookups.js";
import type { CNames } from "./names.js";

type Of<Key extends string> = Extract<Statement, Record<Key, unknown>>;

const indented = (lines: readonly string[]): string[] =>
  lines.map((line) => (/^resume_\d+:/.test(line) ? line : `  ${line}`));
const statusOf = (code: DriverErrorCode): string => `SENSORLOOM_${code.replace("-", "_").toUpperCase()}`;
const sentenceOf = (message: Message): string =>
  cppComment(message.map((piece) => (typeof piece === "string" ? piece : "...")).join(""));

export function declaration(variable: Variable): string {
  if ("max" in variable) return `${typeFor(variable.max)} ${variable.name}`;
  return variable.length === 0 ? `uint8_t* ${variable.name}` : `uint8_t ${variable.name}[${variable.length}]`;
}

function everyStatement(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => [
    statement,
    ...everyStatement(
      "if" in statement
        ? [...statement.then, ...(statement.else ?? [])]
        : "while" in statement
          ? statement.do
          : [],
    ),
  ]);
}

/** For each procedure that may wait, its entry in the driver's `resume_at`. It differs from those of all that it calls. */
export function resumeSlots({ procedures }: Plan): Map<string, number> {
  const slots = new Map<string, number>();
  for (const [name, { body }] of Object.entries(procedures)) {
    const needed = everyStatement(body).flatMap((statement) =>
      "waitUs" in statement
        ? 0
        : "call" in statement && slots.has(statement.call)
          ? slots.get(statement.call)! + 1
          : [],
    );
    if (needed.length > 0) slots.set(name, Math.max(...needed));
  }
  return slots;
}

export class ProcedurePrinter {
  readonly #procedure: Procedure;
  readonly #scope: Scope;
  readonly #expressions: ExpressionPrinter;
  #resumePoints = 0;

  constructor(
    plan: Plan,
    private readonly name: string,
    private readonly slots: ReadonlyMap<string, number>,
    private readonly names: CNames,
    lookups: Lookups,
  ) {
    this.#procedure = plan.procedures[name]!;
    const own = [...this.#procedure.parameters, ...this.#procedure.locals];
    this.#scope = (wanted) => {
      const local = own.find((variable) => variable.name === wanted);
      const variable = local ?? plan.variables.find((candidate) => candidate.name === wanted)!;
      return { text: local ? wanted : `sensor->${wanted}`, variable };
    };
    this.#expressions = new ExpressionPrinter(names, lookups, inDriver, this.#scope);
  }

  print(): string {
    const { note, parameters, locals, body } = this.#procedure;
    const lines = this.#block(body);
    const last = /^SENSORLOOM_TRY\((.*)\);$/.exec(lines.at(-1) ?? "")?.[1];
    const ending =
      last === undefined ? [...lines, "return SENSORLOOM_OK;"] : [...lines.slice(0, -1), `return ${last};`];
    const jumps = Array.from(
      { length: this.#resumePoints },
      (_, index) => `if (${this.#slot(this.name)} == ${index + 1}) goto resume_${index + 1};`,
    );
    const signature = [`${this.names.prefix}* sensor`, ...parameters.map(declaration)].join(", ");
    return [
      `// ${cppComment(note)}`,
      `SENSORLOOM_FUNCTION sensorloom_status ${this.names.symbol(`run_${this.name}`)}(${signature}) {`,
      ...indented([
        ...locals.map((local) => `${declaration(local)} = ${"max" in local ? "0" : "{0}"};`),
        ...jumps,
        ...ending,
      ]),
      "}",
    ].join("\n");
  }

  #slot(procedure: string): string {
    return `sensor->resume_at[${this.slots.get(procedure)!}]`;
  }

  #block(statements: readonly Statement[]): string[] {
    return statements.flatMap((statement) => [
      ...(statement.note === undefined ? [] : [`// ${cppComment(statement.note)}`]),
      ...this.#statement(statement),
    ]);
  }

  #statement(statement: Statement): string[] {
    const expressions = this.#expressions;
    if ("set" in statement) {
      const { text, variable } = this.#scope(statement.set);
      return [`${text} = ${expressions.narrowed(statement.to, "max" in variable ? variable.max : 0)};`];
    }
    if ("put" in statement)
      return [`${expressions.byte(statement.put)} = ${expressions.narrowed(statement.to, 0xff)};`];
    if ("send" in statement) return this.#transfer(statement);
    if ("waitUs" in statement) return this.#wait(statement.waitUs);
    if ("if" in statement) return this.#branch(statement);
    if ("while" in statement) {
      const head =
        statement.while === 1 ? "for (;;) {" : `while (${expressions.condition(statement.while)}) {`;
      return [head, ...indented(this.#block(statement.do)), "}"];
    }
    if ("break" in statement) return ["break;"];
    if ("call" in statement) return this.#call(statement);
    if ("fail" in statement)
      return [`return ${statusOf(statement.fail)};  // ${sentenceOf(statement.because)}`];
    if ("adopt" in statement) return ["sensor->config = sensor->wanted;"];
    if ("deliver" in statement) return [`${this.names.symbol("deliver")}(sensor);`];
    const take = this.names.symbol(`take_${this.names.setting(statement.want).id}`);
    return [
      `if (!${take}(&sensor->wanted, (int32_t)${expressions.operand(statement.code)})) return SENSORLOOM_INVALID_CONFIGURATION;`,
    ];
  }

  #branch(statement: Of<"if">): string[] {
    const head = `if (${this.#expressions.condition(statement.if)})`;
    const then = this.#block(statement.then);
    if (statement.else)
      return [`${head} {`, ...indented(then), "} else {", ...indented(this.#block(statement.else)), "}"];
    const line = `${head} ${then[0]!}`;
    return then.length === 1 && line.length <= 100 && !then[0]!.startsWith("if")
      ? [line]
      : [`${head} {`, ...indented(then), "}"];
  }

  #transfer({ send, receive, mayFail, outcome }: Of<"send">): string[] {
    const expressions = this.#expressions;
    const out = send.length > 0 ? "message, sizeof message" : "NULL, 0";
    const into = receive
      ? `${expressions.pointer(receive.into)}, ${expressions.text(receive.length)}`
      : "NULL, 0";
    const call = `sensorloom_transfer(&sensor->port, ${out}, ${into})`;
    const tolerant = outcome ? `${this.#scope(outcome).text} = ${call} == SENSORLOOM_OK;` : `(void)${call};`;
    const line = mayFail ? tolerant : `SENSORLOOM_TRY(${call});`;
    if (send.length === 0) return [line];
    const bytes = send.map((byte) => expressions.narrowed(byte, 0xff));
    return ["{", ...indented([`const uint8_t message[] = {${bytes.join(", ")}};`, line]), "}"];
  }

  #wait(microseconds: Expression): string[] {
    const point = ++this.#resumePoints;
    const leave =
      constantOf(microseconds) === undefined
        ? "if (sensor->wait_us > 0) return SENSORLOOM_WAITING;"
        : "return SENSORLOOM_WAITING;";
    return [
      `sensor->wait_us = ${this.#expressions.text(microseconds)};`,
      `${this.#slot(this.name)} = ${point};`,
      leave,
      `resume_${point}:;`,
    ];
  }

  #call({ call, with: given, onBusError }: Of<"call">): string[] {
    const values = given.map((argument) =>
      isBytes(argument) ? this.#expressions.pointer(argument) : this.#expressions.text(argument),
    );
    const run = `${this.names.symbol(`run_${call}`)}(${["sensor", ...values].join(", ")})`;
    const checked = onBusError && [
      `const sensorloom_status status = ${run};`,
      "if (status == SENSORLOOM_BUS_ERROR) {",
      ...indented(this.#block(onBusError)),
      "}",
      "SENSORLOOM_TRY(status);",
    ];
    const lines = checked ? ["{", ...indented(checked), "}"] : [`SENSORLOOM_TRY(${run});`];
    if (!this.slots.has(call)) return lines;
    const point = ++this.#resumePoints;
    return [`${this.#slot(call)} = 0;`, `${this.#slot(this.name)} = ${point};`, `resume_${point}:`, ...lines];
  }
}
