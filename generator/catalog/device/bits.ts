// Turns `{at, type, bits}` into masks for writing, and into byte offsets for reading.
import { hex } from "../../../runtime/typescript/hex.js";
import type { Field, Reading, Transfer } from "../../../runtime/typescript/sensor/description.js";
import type { Diagnostics } from "../../input/diagnostics.js";
import type { Origin } from "../../input/origin.js";
import type { Bits, SplitBits } from "../../precompiled/sensor.js";
import { itemsOf } from "../sensor-spec.js";
import type { Located } from "../spec-files.js";

/** `width` bits from bit `shift` up, in a register of `size` bytes. */
export interface Span {
  readonly at: number;
  readonly size: number;
  readonly bigEndian: boolean;
  readonly signed: boolean;
  readonly shift: number;
  readonly width: number;
  readonly origin: Origin;
}

const maxTransfer = 64;

export function spanOf({ value, origin }: Located<Bits>, diagnostics: Diagnostics): Span {
  const { at, type = "u8", bits } = value;
  const total = parseInt(type.slice(1));
  const [high = total - 1, low = bits === undefined ? 0 : high] = bits?.split(":").map(Number) ?? [];
  const whole = { at, size: total / 8, bigEndian: type.endsWith("be"), signed: type.startsWith("s"), origin };
  if (high >= low && high < total) return { ...whole, shift: low, width: high - low + 1 };
  const fault = high < low ? `write the higher bit first: "${low}:${high}"` : `a ${type} has no bit ${high}`;
  diagnostics.error(origin.at("bits"), fault);
  return { ...whole, shift: 0, width: total };
}

/** Most significant first. */
export function spansOf({ value, origin }: Located<SplitBits>, diagnostics: Diagnostics): Span[] {
  const pieces = Array.isArray(value) ? itemsOf({ value, origin }) : [{ value, origin }];
  const spans = pieces.map((piece) => spanOf(piece, diagnostics));
  if (widthOf(spans) > 32)
    diagnostics.error(origin, `these pieces make ${widthOf(spans)} bits; the limit is 32`);
  return spans;
}

export function widthOf(spans: readonly Span[]): number {
  return spans.reduce((sum, { width }) => sum + width, 0);
}

export function fieldOf({ at, size, bigEndian, shift, width }: Span): Field {
  return { at, mask: (2 ** width - 1) * 2 ** shift, ...(size > 1 && { size, bigEndian }) };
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
    `the ${noun} ${number.value} does not fit in ${room}; the most is ${2 ** width - 1}`,
  );
}

/** The bytes that a list of transfers brings, joined, and where each register is among them. */
export class Layout {
  readonly transfers: readonly Transfer[];

  /** Without `transfers`, it reads just what `spans` need: one transfer for each run of adjacent bytes. */
  constructor(
    spans: readonly Span[],
    private readonly addressing: "bytes" | "registers",
    private readonly diagnostics: Diagnostics,
    transfers?: readonly Transfer[],
  ) {
    this.transfers = transfers ?? this.#cover(spans);
  }

  #cover(spans: readonly Span[]): Transfer[] {
    const runs: { at: number; length: number }[] = [];
    for (const { at, size } of spans.toSorted((a, b) => a.at - b.at)) {
      const last = runs.at(-1);
      const adjoins = last && (this.addressing === "bytes" ? at <= last.at + last.length : at === last.at);
      if (adjoins && at + size - last.at <= maxTransfer)
        last.length = Math.max(last.length, at + size - last.at);
      else runs.push({ at, length: size });
    }
    return runs;
  }

  #offsetOf({ at, origin }: Span, byte: number): number {
    let start = 0;
    for (const transfer of this.transfers) {
      const within = this.addressing === "bytes" || at === transfer.at ? at + byte - transfer.at : -1;
      if (within >= 0 && within < transfer.length && transfer.at + within <= 0xff) return start + within;
      start += transfer.length;
    }
    this.diagnostics.error(origin, `no read brings the register ${hex(at + byte)}`);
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
