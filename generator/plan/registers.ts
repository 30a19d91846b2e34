// Reads and writes registers by the conventions of the part's buses.
import type { Field, Transfer } from "../../runtime/typescript/sensor/description.js";
import type { Bytes, Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import {
  all,
  bits,
  bytesAt,
  choose,
  joined,
  masked,
  minus,
  plus,
  set,
  shiftedRight,
  variable,
  wait,
  when,
} from "./expressions.js";
import { anyNumber, type Planner, type ProcedureParts } from "./planner.js";
import { registerConstant } from "./register-names.js";

const longestRead = 64;
const at = variable("at");
const addressParameter = { name: "at", max: anyNumber };

export function isSpi({ part: { i2c, spi } }: Planner): Expression {
  return i2c && spi ? ["bus", "isSpi"] : Number(spi !== undefined);
}

/** The first byte of a transfer. `isBurst` says whether several bytes follow. */
function command(
  planner: Planner,
  address: Expression,
  direction: "read" | "write",
  isBurst: Expression,
): Expression {
  const { i2c, spi } = planner.part;
  const increment = (flag = 0): Expression => choose(isBurst, bits(flag), bits(0));
  // Setting the direction bit is enough, where it is to be set.
  const other = spi?.[direction === "read" ? "write" : "read"] ?? 0;
  const overSpi = joined(
    other ? masked(address, 0xff & ~other) : address,
    bits(spi?.[direction] ?? 0),
    increment(spi?.increment),
  );
  return choose(isSpi(planner), overSpi, joined(address, increment(i2c?.increment)));
}

/** It is chosen for every transfer, since a loss of power would undo a remembered choice. */
function selectPage(planner: Planner): Statement[] {
  const page = planner.part.spi?.page;
  if (!page) return [];
  const value = choose(masked(at, 0x80), bits(page.upper), bits(page.lower));
  const send = [masked(registerConstant(planner.part, page.at), 0x7f), value];
  return when(isSpi(planner), [{ send, doing: ["choosing the page of register ", at] }]);
}

function readBurst(
  planner: Planner,
  ...given: [at: Expression, into: Bytes, length: Expression]
): Statement[] {
  const { spi, addressing } = planner.part;
  const [done, count, index] = [variable("done"), variable("count"), variable("index")];
  const skipped = choose(isSpi(planner), spi?.dummyBytes ?? 0, 0);
  const room = minus(["bus", "maxTransfer"], skipped);
  const address = plus(at, done);
  const transfer = (into: Bytes): Statement => ({
    send: [command(planner, address, "read", [">", count, 1])],
    receive: { into, length: plus(count, skipped) },
    doing: ["reading register ", address],
  });
  const skipping: Statement[] = [
    transfer(bytesAt("received")),
    set("index", 0, "Over SPI, the first bytes are not data."),
    {
      while: ["<", index, count],
      do: [
        { put: bytesAt("into", plus(done, index)), to: ["byte", bytesAt("received", plus(index, skipped))] },
        set("index", plus(index, 1)),
      ],
    },
  ];
  const isTooLong = all([">", ["bus", "maxTransfer"], skipped], [">", count, room]);
  return planner.call(
    "read_registers",
    () => ({
      note:
        addressing === "bytes"
          ? "Reads consecutive registers, in as many transfers as the bus needs."
          : "Reads one register.",
      parameters: [addressParameter, { name: "into", length: 0 }, { name: "length", max: anyNumber }],
      locals: [
        { name: "done", max: anyNumber },
        { name: "count", max: anyNumber },
        ...(skipped === 0
          ? []
          : [
              { name: "index", max: anyNumber },
              { name: "received", length: longestRead + spi!.dummyBytes },
            ]),
      ],
      body: [
        ...selectPage(planner),
        {
          while: ["<", done, variable("length")],
          do: [
            set("count", minus(variable("length"), done)),
            ...(addressing === "bytes" ? when(isTooLong, [set("count", room)]) : []),
            ...(skipped === 0 ? [transfer(bytesAt("into", done))] : skipping),
            set("done", plus(done, count)),
          ],
        },
      ],
    }),
    ...given,
  );
}

/** The number that a register's bytes make, wherever they are. */
export function wordIn({ buffer, offset }: Bytes, { size = 1, bigEndian }: Field): Expression {
  if (size === 1) return ["byte", { buffer, offset }];
  const pieces = Array.from({ length: size }, (_, index) => ({
    offset: (offset as number) + (bigEndian ? index : size - 1 - index),
    shift: 0,
    width: 8,
  }));
  return ["count", buffer, { pieces, signed: false }];
}

/** Procedures for a register of several bytes are named after its type. */
function typeSuffix({ size = 1, bigEndian }: Field): string {
  return size === 1 ? "register" : `u${8 * size}${bigEndian ? "be" : "le"}`;
}

export const wholeMask = ({ size = 1 }: Field): number => 256 ** size - 1;

function writeWord(planner: Planner, field: Field, address: Expression, value: Expression): Statement[] {
  const { size = 1, bigEndian } = field;
  const bytes = Array.from({ length: size }, (_, index) =>
    shiftedRight(variable("value"), 8 * (bigEndian ? size - 1 - index : index)),
  );
  return planner.call(
    `write_${typeSuffix(field)}`,
    () => ({
      note: "Writes a whole register.",
      parameters: [addressParameter, { name: "value", max: anyNumber }],
      body: [
        ...selectPage(planner),
        {
          send: [command(planner, at, "write", Number(size > 1)), ...bytes],
          doing: ["writing register ", at],
        },
      ],
    }),
    address,
    value,
  );
}

/** A procedure that reads the register `at`, and then does something with its contents, a mask and a value. */
export function withRegister(
  planner: Planner,
  [verb, note]: [string, string],
  field: Field,
  [mask, value]: [Expression, Expression],
  rest: (contents: Expression) => Statement[],
): Statement[] {
  const { size = 1 } = field;
  return planner.call(
    `${verb}_${typeSuffix(field)}`,
    () => ({
      note,
      parameters: [addressParameter, { name: "mask", max: anyNumber }, { name: "value", max: anyNumber }],
      locals: [{ name: "contents", length: size }],
      body: [
        ...readBurst(planner, at, bytesAt("contents"), size),
        ...rest(wordIn(bytesAt("contents"), field)),
      ],
    }),
    registerConstant(planner.part, field.at),
    mask,
    value,
  );
}

const afterWrite = ({ part }: Planner): Statement[] => wait(part.writeDelayUs);

/** Writes a byte to a register that is known only at run time. */
export function writeAnywhere(planner: Planner, address: Expression, value: Expression): Statement[] {
  return [...writeWord(planner, { at: 0, mask: 0xff }, address, value), ...afterWrite(planner)];
}

const bankRegisters = ({ part }: Planner): number[] =>
  [...new Set([part.bankAt, part.mlc?.bank.at])].filter((address) => address !== undefined);

function strayFlag(planner: Planner): string {
  return planner.variable("may_be_in_bank", 1, "Whether another bank than the main one may be selected.");
}

export function selectMainBank(planner: Planner): Statement[] {
  return bankRegisters(planner).flatMap((address) => [
    ...writeAnywhere(planner, registerConstant(planner.part, address), 0),
    set(strayFlag(planner), 0),
  ]);
}

/** Comes before other transfers, since a call that failed may have left a bank selected. */
export function recoverMainBank(planner: Planner): Statement[] {
  return bankRegisters(planner).length === 0
    ? []
    : when(variable(strayFlag(planner)), selectMainBank(planner));
}

/** Statements that may select another bank, followed by the way back. */
export function leavingMainBank(planner: Planner, statements: readonly Statement[]): Statement[] {
  return [set(strayFlag(planner), 1), ...statements, ...selectMainBank(planner)];
}

/** The same as a procedure of its own, which also tries the way back when a transfer fails. */
export function visitingBanks(planner: Planner, name: string, parts: ProcedureParts): Statement[] {
  const onBusError = bankRegisters(planner).map((address): Statement => ({
    send: [command(planner, bits(address), "write", 0), 0],
    doing: ["selecting the main bank"],
    mayFail: true,
  }));
  const calls = planner.call(name, () => parts).map((call) => ({ ...call, onBusError }));
  return leavingMainBank(planner, calls);
}

export function inBankOf(planner: Planner, address: number, statements: readonly Statement[]): Statement[] {
  if (address <= 0xff) return [...statements];
  const select = writeAnywhere(planner, registerConstant(planner.part, planner.part.bankAt!), address >> 8);
  return leavingMainBank(planner, [...select, ...statements]);
}

export function readRegisters(
  planner: Planner,
  from: Pick<Transfer, "at">,
  into: Bytes,
  length: Expression,
): Statement[] {
  return inBankOf(
    planner,
    from.at,
    readBurst(planner, registerConstant(planner.part, from.at), into, length),
  );
}

/** Sets the bits of `field` to `value`, which is shifted into place, and keeps the register's other bits. */
export function writeBits(planner: Planner, field: Field, value: Expression): Statement[] {
  const write =
    field.mask === wholeMask(field)
      ? writeWord(planner, field, registerConstant(planner.part, field.at), value)
      : withRegister(
          planner,
          ["update", "Writes some bits of a register, and keeps the others."],
          field,
          [bits(field.mask), value],
          (contents) => {
            // Taking away the bits under the mask clears them.
            const others = minus(contents, ["&", contents, variable("mask")]);
            return writeWord(planner, field, at, joined(others, variable("value")));
          },
        );
  return inBankOf(planner, field.at, [...write, ...afterWrite(planner)]);
}
