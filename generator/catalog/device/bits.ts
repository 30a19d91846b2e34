// Turns `{at, type, bits}` into masks for writing, and into byte offsets for reading.
import { hex } from "../../../runtime/typescript/hex.js";
import type { Field, Reading, Transfer } from "../../../runtime/typescript/sensor/description.js";
import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import type { Origin } from "../../input/origin.js";
import type { Bits, SplitBits } from "../../precompiled/sensor.js";
import { itemsOf } from "../sensor-spec.js";
import type { Located } from "../spec-files.js";

/** `width` bits from bit `shift` up, in a register of `size` bytes, or in so many bytes of a reply. */
export interface Span {
  readonly at: number;
  readonly reply?: string;
  readonly size: number;
  readonly bigEndian: boolean;
  readonly signed: boolean;
  readonly shift: number;
  readonly width: number;
  readonly origin: Origin;
}

/** What a spec's bits may refer to. */
export interface Places {
  readonly diagnostics: Diagnostics;
  readonly hasBanks: boolean;
  /** The length of each reply. Where it is absent, only registers will do. */
  readonly replies?: ReadonlyMap<string, number>;
  /** For each reply, the bytes that hold a checksum, with the number of low bits that it takes. */
  readonly checksums?: ReadonlyMap<string, ReadonlyMap<number, number>>;
}

/** The name of the reply that `measure` itself receives. */
export const measureReply = "measure";

const maxTransfer = 64;

export function registersOnly({ diagnostics, hasBanks }: Places): Places {
  return { diagnostics, hasBanks };
}

/** A register's address, with its bank. */
export function addressOf(
  { value: { at, bank = 0 }, origin }: Located<{ readonly at: number; readonly bank?: number }>,
  { hasBanks, diagnostics }: Places,
): number {
  if (bank > 0 && !hasBanks)
    diagnostics.error(
      origin.at("bank"),
      "say which register selects the bank, as in banks: { at: 0x76 } under device",
    );
  return bank * 0x100 + at;
}

function placeOf({ value, origin }: Located<Bits>, size: number, places: Places): Pick<Span, "at" | "reply"> {
  const { at, bank, byte = 0, reply = measureReply } = value;
  const { replies, diagnostics } = places;
  const replyKey = (["reply", "byte"] as const).find((key) => value[key] !== undefined);
  const length = replies?.get(reply);
  if (replyKey === undefined) {
    if (at !== undefined) return { at: addressOf({ value: { at, bank }, origin }, places) };
    diagnostics.error(
      origin,
      `these bits lack the key "at"${replies ? ', or "byte" for a place in a reply' : ""}`,
    );
  } else if (!replies) {
    diagnostics.error(origin.at(replyKey).key(), 'these bits must be in a register, so give them "at"');
  } else if (at !== undefined) {
    diagnostics.error(origin.at("at").key(), '"at" is the address of a register; in a reply, use "byte"');
  } else if (length === undefined) {
    const problem =
      value.reply === undefined
        ? 'name the "reply" that holds this byte, since no step of measure receives anything'
        : `no reply named "${reply}" is declared, or it comes too late to be used here${suggestion(reply, replies.keys())}`;
    diagnostics.error(origin.at(replyKey), problem);
  } else if (length === 0) {
    // The reply's own mistake has been reported.
  } else if (byte + size > length) {
    diagnostics.error(
      origin.at(value.byte === undefined ? "reply" : "byte"),
      `the reply "${reply}" ends with byte ${length - 1}, but these bits need byte ${byte + size - 1}`,
    );
  } else {
    return { at: byte, reply };
  }
  return { at: 0 };
}

function checkClearOfChecksums(span: Span, { checksums, diagnostics }: Places): void {
  const { at, reply = "", size, bigEndian, shift, width } = span;
  for (let bit = shift; bit < shift + width; bit++) {
    const byte = at + (bigEndian ? size - 1 - (bit >> 3) : bit >> 3);
    if ((bit & 7) >= (checksums?.get(reply)?.get(byte) ?? 0)) continue;
    const advice = "bytes are counted from 0, checksums included";
    diagnostics.error(span.origin, `byte ${byte} of the reply "${reply}" holds a checksum; ${advice}`);
    return;
  }
}

export function spanOf({ value, origin }: Located<Bits>, places: Places): Span {
  const { type = "u8", bits } = value;
  const total = parseInt(type.slice(1));
  const [high = total - 1, low = bits === undefined ? 0 : high] = bits?.split(":").map(Number) ?? [];
  const size = total / 8;
  const place = placeOf({ value, origin }, size, places);
  const whole = { ...place, size, bigEndian: type.endsWith("be"), signed: type.startsWith("s"), origin };
  if (high >= low && high < total) {
    const span = { ...whole, shift: low, width: high - low + 1 };
    checkClearOfChecksums(span, places);
    return span;
  }
  const fault = high < low ? `write the higher bit first: "${low}:${high}"` : `a ${type} has no bit ${high}`;
  places.diagnostics.error(origin.at("bits"), fault);
  return { ...whole, shift: 0, width: total };
}

/** Most significant first. */
export function spansOf({ value, origin }: Located<SplitBits>, places: Places): Span[] {
  const pieces = Array.isArray(value) ? itemsOf({ value, origin }) : [{ value, origin }];
  const spans = pieces.map((piece) => spanOf(piece, places));
  if (widthOf(spans) > 32)
    places.diagnostics.error(origin, `these pieces make ${widthOf(spans)} bits; the limit is 32`);
  return spans;
}

export function widthOf(spans: readonly Span[]): number {
  return spans.reduce((sum, { width }) => sum + width, 0);
}

/** The lowest and the highest number that some bits hold. */
export function boundsOf(spans: readonly Span[]): { lowest: number; highest: number } {
  const size = 2 ** widthOf(spans);
  const lowest = spans[0]?.signed ? -size / 2 : 0;
  return { lowest, highest: lowest + size - 1 };
}

export function fieldOf({ at, reply, size, bigEndian, shift, width }: Span): Field {
  const mask = (2 ** width - 1) * 2 ** shift;
  return { at, mask, ...(size > 1 && { size, bigEndian }), ...(reply !== undefined && { reply }) };
}

/** A value of some bits, shifted into place. It reports one that they cannot hold. */
export function inPlace(number: Located<number>, span: Span, diagnostics: Diagnostics): number {
  checkFits(number, span.width, "value", diagnostics);
  return number.value * 2 ** span.shift;
}

/** Reports a number that its bits cannot hold. */
export function checkFits(
  number: Located<number>,
  width: number,
  noun: string,
  diagnostics: Diagnostics,
): void {
  if (number.value < 2 ** width) return;
  const room = `${width} ${width === 1 ? "bit" : "bits"}`;
  diagnostics.error(
    number.origin,
    `the ${noun} ${number.value} does not fit in ${room}; the largest is ${2 ** width - 1}`,
  );
}

/** The bytes that some reads and then some replies bring, joined, and where each span is among them. */
export class Layout {
  readonly transfers: readonly Transfer[];
  readonly replies: readonly string[];

  /** Without `transfers`, it reads just what `spans` need: one transfer for each run of adjacent bytes. */
  constructor(
    spans: readonly Span[],
    private readonly addressing: "bytes" | "registers",
    private readonly places: Places,
    transfers?: readonly Transfer[],
  ) {
    this.transfers = transfers ?? this.#cover(spans.filter(({ reply }) => reply === undefined));
    this.replies = [...(places.replies?.keys() ?? [])].filter((name) =>
      spans.some(({ reply }) => reply === name),
    );
  }

  #cover(spans: readonly Span[]): Transfer[] {
    const runs: { at: number; length: number }[] = [];
    for (const { at, size } of spans.toSorted((a, b) => a.at - b.at)) {
      const last = runs.at(-1);
      const isInBank = last && at >> 8 === last.at >> 8;
      const adjoins =
        isInBank && (this.addressing === "bytes" ? at <= last.at + last.length : at === last.at);
      if (adjoins && at + size - last.at <= maxTransfer)
        last.length = Math.max(last.length, at + size - last.at);
      else runs.push({ at, length: size });
    }
    return runs;
  }

  #offsetOf({ at, reply, origin }: Span, byte: number): number {
    let start = 0;
    for (const transfer of this.transfers) {
      const within = this.addressing === "bytes" || at === transfer.at ? at + byte - transfer.at : -1;
      const isInside = within >= 0 && within < transfer.length;
      const lastAddress = (transfer.at & 0xff) + (this.addressing === "bytes" ? within : 0);
      if (reply === undefined && isInside && lastAddress <= 0xff) return start + within;
      start += transfer.length;
    }
    for (const name of this.replies) {
      if (name === reply) return start + at + byte;
      start += this.places.replies!.get(name)!;
    }
    this.places.diagnostics.error(origin, `no read brings the register ${hex(at + byte)}`);
    return 0;
  }

  reading(spans: readonly Span[]): Reading {
    const pieces = spans.flatMap((span) => {
      const bytes: Reading["pieces"][number][] = [];
      for (let significance = span.size - 1; significance >= 0; significance--) {
        const shift = Math.max(span.shift - 8 * significance, 0);
        const width = Math.min(span.shift + span.width - 8 * significance, 8) - shift;
        const byte = span.bigEndian ? span.size - 1 - significance : significance;
        if (width > 0) bytes.push({ offset: this.#offsetOf(span, byte), shift, width });
      }
      return bytes;
    });
    return { pieces, signed: spans[0]?.signed ?? false };
  }
}
