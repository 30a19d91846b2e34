// Transfers that have no register address, and their checksums.
import type { Bytes, Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import { hex } from "../../runtime/typescript/hex.js";
import type { Checksum, SequenceStep } from "../../runtime/typescript/sensor/sequence.js";
import {
  bits,
  constantOf,
  joined,
  masked,
  minus,
  not,
  plus,
  set,
  shiftedLeft,
  shiftedRight,
  variable,
  wait,
  when,
} from "./expressions.js";
import type { Planner } from "./planner.js";

const mostRetries = 20;

/** A CRC of 4 bits is the high half of one of 8. */
const padding = ({ width }: Checksum): number => 8 - width;

function crcOf(checksum: Checksum, bytes: readonly Expression[]): Expression {
  const polynomial = checksum.polynomial << padding(checksum);
  return bytes.reduce(
    (seed, byte) => ["crc", polynomial, seed, byte],
    bits(checksum.start << padding(checksum)),
  );
}

/** Fails unless the byte after the group at `from` holds its checksum. `before` are further bytes that it covers. */
export function verify(checksum: Checksum, from: Bytes, before: readonly Expression[] = []): Statement[] {
  const { polynomial, every, width } = checksum;
  const crc: Expression = ["crcOver", polynomial << padding(checksum), crcOf(checksum, before), from, every];
  const stored: Expression = ["byte", { ...from, offset: plus(from.offset, every) }];
  const [expected, found] = [
    shiftedRight(crc, padding(checksum)),
    width === 8 ? stored : masked(stored, 0x0f),
  ];
  const because = ["a reply is corrupt: its checksum is ", found, ", but its bytes give ", expected];
  return when(["!=", expected, found], [{ fail: "bus-error", because }]);
}

type Transfer = Extract<Statement, { send: unknown }>;

/** Tries a transfer until the part acknowledges it. The last try is an ordinary one, and so reports its error. */
function retrying(planner: Planner, transfer: Transfer, retryMs = 0): Statement[] {
  if (retryMs === 0) return [transfer];
  const retries = Math.min(retryMs, mostRetries);
  const left = planner.variable("retries", mostRetries, "How many more times a busy part may be tried.");
  const outcome = planner.variable("was_heard", 1, "Whether the part acknowledged the last try.");
  return [
    set(left, retries, `It may be busy for ${retryMs} ms.`),
    {
      while: variable(left),
      do: [
        { ...transfer, mayFail: true, outcome },
        ...when(variable(outcome), [{ break: true }]),
        set(left, minus(variable(left), 1)),
        ...wait(Math.ceil((retryMs * 1000) / retries)),
      ],
    },
    ...when(not(variable(outcome)), [transfer]),
  ];
}

/** A step that sends, receives or does both. */
export function exchange(
  planner: Planner,
  step: Extract<SequenceStep, { send: unknown }>,
  into: () => Bytes,
): Statement[] {
  const { checksum } = planner.part;
  const preparation: Statement[] = [];
  const send = step.send.flatMap(({ kind, value }, index): Expression[] => {
    let number = planner.integers.whole(value, kind === "byte" ? 0xff : 0xffff, kind);
    if (typeof number === "number") number = bits(number);
    if (kind === "byte") return [number];
    if (constantOf(number) === undefined) {
      const name = planner.variable(`word_${index}`, 0xffff, "Part of the command that is being sent.");
      preparation.push(set(name, number));
      number = variable(name);
    }
    const bytes = [shiftedRight(number, 8), masked(number, 0xff)];
    return kind === "word" && checksum
      ? [...bytes, shiftedRight(crcOf(checksum, bytes), padding(checksum))]
      : bytes;
  });
  const shown = send
    .slice(0, 2)
    .flatMap((byte) => [" ", constantOf(byte) === undefined ? byte : hex(constantOf(byte)!)]);
  const doing = send.length > 0 ? ["sending the command", ...shown] : ["receiving a reply"];
  if (step.receive === 0)
    return [...preparation, ...retrying(planner, { send, doing, mayFail: step.mayFail }, step.retryMs)];

  const place = into();
  const address = shiftedLeft(["bus", "address"], 1);
  const header = checksum?.withAddress
    ? [...(send.length > 0 ? [address, ...send] : []), joined(address, 1)]
    : [];
  const group = (checksum?.every ?? Infinity) + 1;
  const checks = Array.from({ length: Math.floor(step.receive / group) }, (_, index) =>
    verify(checksum!, { ...place, offset: plus(place.offset, index * group) }, index === 0 ? header : []),
  );
  const transfer = { send, receive: { into: place, length: step.receive }, doing };
  return [...preparation, ...retrying(planner, transfer, step.retryMs), ...checks.flat()];
}
