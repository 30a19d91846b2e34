// Decides how a simulated device answers, from the same steps that its driver is made of.
import type {
  Field,
  PartDescription,
  Reading,
  Transfer,
} from "../../runtime/typescript/sensor/description.js";
import {
  bytesBroughtBy,
  type Identity,
  type SequenceStep,
  shiftOf,
} from "../../runtime/typescript/sensor/sequence.js";
import type {
  Answer,
  CellBits,
  SimulatedPoll,
  Simulation,
  Trigger,
} from "../../runtime/typescript/sensor/simulation.js";
import { outcomesOf } from "../catalog/device/formula-analysis.js";
import { lastingWrites } from "./health.js";

type Pattern = Trigger["pattern"];

const maxPatterns = 64;
const lowestBit = (mask: number): number => 2 ** shiftOf(mask);

/** Where each byte of a part is, in a simulated device's memory. */
class Cells {
  readonly registerWidth: number;
  readonly banks: number;
  readonly count: number;
  readonly #replies = new Map<string, number>();

  constructor(private readonly part: PartDescription) {
    this.registerWidth = part.addressing === "registers" ? 4 : 1;
    this.banks = part.bankAt === undefined ? 1 : 8;
    this.count = this.banks * 256 * this.registerWidth;
    for (const [name, { length }] of Object.entries(part.replies)) {
      this.#replies.set(name, this.count);
      this.count += length;
    }
  }

  at({ at, reply }: Pick<Field, "at" | "reply">, byte: number): number {
    if (reply !== undefined) return this.#replies.get(reply)! + at + byte;
    return this.registerWidth === 1 ? (at & ~0xff) + ((at + byte) & 0xff) : at * 4 + (byte % 4);
  }

  /** The lowest bits come first. */
  bits(field: Field, value: number): CellBits[] {
    const { size = 1, bigEndian, mask } = field;
    return Array.from({ length: size }, (_, significance) => ({
      cell: this.at(field, bigEndian ? size - 1 - significance : significance),
      mask: (mask >>> (8 * significance)) & 0xff,
      value: ((value & mask) >>> (8 * significance)) & 0xff,
    })).filter((bits) => bits.mask !== 0);
  }

  of(reads: readonly Transfer[], replies: readonly string[]): number[] {
    return [
      ...reads,
      ...replies.map((reply) => ({ at: 0, reply, length: this.part.replies[reply]!.length })),
    ].flatMap((place) => Array.from({ length: place.length }, (_, byte) => this.at(place, byte)));
  }
}

function countBits(cells: readonly number[], { pieces }: Reading, count: number): CellBits[] {
  let below = pieces.reduce((sum, { width }) => sum + width, 0);
  return pieces.map(({ offset, shift, width }) => {
    const mask = (2 ** width - 1) << shift;
    return { cell: cells[offset]!, mask, value: ((count >>> (below -= width)) << shift) & mask };
  });
}

function identityBits(cells: Cells, { field, bytes, oneOf, noneOf }: Identity): CellBits[] {
  if (bytes) return bytes.map((value, byte) => ({ cell: cells.at(field, byte), mask: 0xff, value }));
  let value = oneOf?.[0] ?? 0;
  while (noneOf?.includes(value)) value += lowestBit(field.mask);
  return (oneOf ?? noneOf) ? cells.bits(field, value) : [];
}

/** The messages by which a write or a send can be recognised, under any settings. */
function patternsOf(step: SequenceStep, { settings }: PartDescription): Pattern[] {
  const few = (formula: Parameters<typeof outcomesOf>[0]): number[] | undefined => {
    const outcomes = outcomesOf(formula, settings)?.map(Math.round);
    return outcomes && new Set(outcomes).size <= maxPatterns ? [...new Set(outcomes)] : undefined;
  };
  const bytesOf = (mask: number, value: number, size: number, bigEndian = true): Pattern =>
    Array.from({ length: size }, (_, index) => {
      const shift = 8 * (bigEndian ? size - 1 - index : index);
      return { mask: (mask >>> shift) & 0xff, value: (value >>> shift) & 0xff };
    });
  if ("write" in step) {
    const { at, mask, size = 1, bigEndian = false } = step.write;
    const withValue = (value: number, known = mask): Pattern => [
      ...bytesOf(0xff, at, 1),
      ...bytesOf(known, (value * lowestBit(mask)) & known, size, bigEndian),
    ];
    // Where the values are too many to list, the bits that they share tell this write from others.
    const [first, ...others] = outcomesOf(step.value, settings)?.map(Math.round) ?? [];
    const varying = others.reduce((found, value) => found | ((value ^ first!) * lowestBit(mask)), 0);
    return (
      few(step.value)?.map((value) => withValue(value)) ?? [
        first === undefined ? bytesOf(0xff, at, 1) : withValue(first, mask & ~varying),
      ]
    );
  }
  let patterns: Pattern[] = [[]];
  for (const { kind, value } of "send" in step ? step.send : []) {
    const values = kind === "word" ? undefined : few(value);
    if (!values || values.length * patterns.length > maxPatterns) break;
    patterns = patterns.flatMap((start) =>
      values.map((number) => [...start, ...bytesOf(0xffff, number, kind === "byte" ? 1 : 2)]),
    );
  }
  return patterns.filter((pattern) => pattern.length > 0);
}

class Behaviour {
  readonly triggers: Trigger[] = [];
  /** The bits of the reset commands, which clear themselves. */
  readonly resetBits: CellBits[] = [];
  readonly answers: Answer[] = [];
  readonly polls: SimulatedPoll[] = [];
  readonly checksums: Simulation["checksums"][number][] = [];

  constructor(
    private readonly part: PartDescription,
    private readonly cells: Cells,
    private readonly flags: readonly CellBits[],
  ) {}

  /** A write or a send, with the steps up to the next one. */
  add(
    steps: readonly SequenceStep[],
    { reply, isReset = false }: { reply?: string; isReset?: boolean } = {},
  ): void {
    const starts = steps.flatMap((step, index) =>
      "write" in step || ("send" in step && step.send.length > 0) ? index : [],
    );
    const firstAnswer = this.answers.length;
    const answersBefore = (index: number): number =>
      steps.slice(0, index).filter((step) => bytesBroughtBy(step) > 0).length;
    if (reply !== undefined) this.#addAnswers(steps, reply);
    this.#addPolls(steps.slice(0, starts[0]), false);
    starts.forEach((start, index) => {
      const step = steps[start]!;
      const following = steps.slice(start + 1, starts[index + 1]);
      const answer = firstAnswer + answersBefore(start);
      const effects = {
        isCommand: "send" in step,
        // A write that is followed by waiting is a reset command; a row of writes only restores values.
        resets: isReset && !("stays" in step) && following.some((next) => "waitMs" in next || "poll" in next),
        answer: reply !== undefined && answer < this.answers.length ? answer : -1,
        poll: this.#addPolls(following, true),
      };
      if (effects.resets && "write" in step)
        this.resetBits.push(...this.cells.bits(step.write, step.value === 0 ? step.write.mask : 0));
      if (effects.isCommand || effects.resets || effects.answer >= 0 || effects.poll >= 0)
        this.triggers.push(...patternsOf(step, this.part).map((pattern) => ({ pattern, ...effects })));
    });
  }

  /** A message that several answers follow, such as "read the result", chooses none of them. */
  distinctTriggers(): Trigger[] {
    const isShared = ({ pattern, answer }: Trigger): boolean =>
      this.triggers.some(
        (other) =>
          other.answer >= 0 &&
          other.answer !== answer &&
          JSON.stringify(other.pattern) === JSON.stringify(pattern),
      );
    const triggers = this.triggers.map((trigger) =>
      isShared(trigger) ? { ...trigger, answer: -1 } : trigger,
    );
    return [...new Map(triggers.map((trigger) => [JSON.stringify(trigger), trigger])).values()];
  }

  #addAnswers(steps: readonly SequenceStep[], reply: string): void {
    const { checksum } = this.part;
    let cell = this.cells.at({ at: 0, reply }, 0);
    let isUnasked = true;
    for (const step of steps) {
      if ("verify" in step) this.checksums.push({ ...step.verify, cell: this.cells.at({ at: 0, reply }, 0) });
      if ("send" in step && step.send.length > 0 && step.when === undefined) isUnasked = false;
      const length = bytesBroughtBy(step);
      if (length === 0) continue;
      this.answers.push({ cell, length, register: "read" in step ? step.read.at : -1, isUnasked });
      for (
        let start = 0;
        checksum && "send" in step && start + checksum.every < length;
        start += checksum.every + 1
      )
        this.checksums.push({
          ...checksum,
          withAddress: checksum.withAddress && start === 0,
          cell: cell + start,
        });
      [cell, isUnasked] = [cell + length, true];
    }
  }

  /** Gives the position of the first, or -1. */
  #addPolls(steps: readonly SequenceStep[], isTriggered: boolean): number {
    const polls = steps.filter((step) => "poll" in step);
    const first = polls.length > 0 ? this.polls.length : -1;
    polls.forEach(({ poll, until, isNegated, everyMs }, index) => {
      const bits = this.cells.bits(poll, isNegated ? until ^ lowestBit(poll.mask) : until);
      const isForSample = bits.some(({ cell, mask }) =>
        this.flags.some((flag) => flag.cell === cell && flag.mask & mask),
      );
      const isFirst = !isTriggered && index === 0;
      this.polls.push({
        bits,
        isFree: isFirst && !isForSample,
        isLast: index === polls.length - 1,
        pauseUs: isFirst && isForSample ? everyMs * 1000 : 0,
      });
    });
    return first;
  }
}

export function simulationOf(part: PartDescription): Simulation {
  const cells = new Cells(part);
  const distinct = (bits: readonly CellBits[]): CellBits[] => [
    ...new Map(bits.map((item) => [JSON.stringify(item), item])).values(),
  ];
  const flags = (isReady: boolean): CellBits[] =>
    distinct(
      part.sources.flatMap(({ ready }) => {
        if (!ready) return [];
        const { mask, equals = mask } = ready;
        return cells.bits(ready, isReady ? equals : ~equals);
      }),
    );
  const behaviour = new Behaviour(part, cells, flags(true));
  behaviour.add(part.reset, { isReset: true });
  const { beforeProbe, init, beforeChange, afterChange, measure, acknowledge, routes } = part;
  for (const steps of [
    beforeProbe,
    init,
    beforeChange,
    afterChange,
    part.whileRunning,
    part.keepAlive,
    measure,
    acknowledge,
    ...routes.map(({ setup }) => setup),
  ])
    behaviour.add(steps);
  for (const [reply, { steps }] of Object.entries(part.replies)) behaviour.add(steps, { reply });

  const frame = cells.of(part.reads, part.sampleReplies);
  const calibration = cells.of(part.calibrationReads, part.calibrationReplies);
  const typical = Object.entries(part.typical).flatMap(([name, count]) =>
    Object.hasOwn(part.calibration, name)
      ? countBits(calibration, part.calibration[name]!, count)
      : countBits(frame, part.sources.find(({ id }) => id === name)?.reading ?? part.counts[name]!, count),
  );
  // Where a reset writes settings, it gives them their power-on values.
  const restored = part.reset.flatMap((step) => {
    if (!("write" in step) || typeof step.value !== "number") return [];
    const { write, value } = step;
    const settings = part.registers.find(({ at }) => at === write.at)?.mask ?? 0;
    return cells.bits({ ...write, mask: write.mask & settings }, value * lowestBit(write.mask));
  });
  const lost = lastingWrites(part).flatMap(({ write, value }) =>
    cells.bits(write, value === 0 ? write.mask : 0),
  );
  return {
    registerWidth: cells.registerWidth,
    banks: cells.banks,
    cells: cells.count,
    spiAddressBits: (part.reads[0]?.at ?? 0) & ((part.spi?.read ?? 0) | (part.spi?.write ?? 0)),
    frame,
    calibration,
    atPowerOn: [...part.identity.flatMap((test) => identityBits(cells, test)), ...typical],
    atReset: [
      ...[...part.registers, ...routes.map(({ field }) => field)].flatMap((field) => cells.bits(field, 0)),
      ...restored,
      ...lost,
      ...behaviour.resetBits,
    ],
    atSample: flags(true),
    atRead: flags(false),
    triggers: behaviour.distinctTriggers(),
    answers: behaviour.answers,
    polls: behaviour.polls,
    checksums: behaviour.checksums,
  };
}
