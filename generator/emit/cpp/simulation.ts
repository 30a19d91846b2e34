// A part's simulation tables as C++, in the types of runtime/cpp/sensorloom/simulated/tables.hpp.
import { hex } from "../../../runtime/typescript/hex.js";
import type { PartDescription, Reading, Setting } from "../../../runtime/typescript/sensor/description.js";
import type { CellBits, Simulation } from "../../../runtime/typescript/sensor/simulation.js";
import type { CPart } from "../c/part.js";

const braces = (...members: (string | number | boolean)[]): string => `{${members.join(", ")}}`;

function table(type: string, name: string, rows: readonly (string | number)[]): string {
  return `static constexpr std::array<${type}, ${rows.length}> ${name}${rows.length > 0 ? `{${braces(...rows)}}` : "{}"};`;
}

/** A table that other tables refer to by first row and count. */
class SharedRows {
  readonly rows: string[] = [];

  add(rows: readonly string[]): string {
    return braces(this.rows.push(...rows) - rows.length, rows.length);
  }
}

const cellBits = ({ cell, mask, value }: CellBits): string => braces(hex(cell), hex(mask), hex(value));

/** Where a setting's code is among the cells. It has no pieces if no register holds the setting. */
function codeReading(part: PartDescription, { key, range }: Setting, registerWidth: number): Reading {
  const bytes = part.registers.flatMap(({ at, size = 1, bigEndian, holds }) =>
    holds
      .filter((held) => held.key === key)
      .flatMap(({ from, width, shift }) =>
        Array.from({ length: size }, (_, byte) => {
          const [low, high] = [Math.max(shift, 8 * byte), Math.min(shift + width, 8 * byte + 8)];
          const offset = at * registerWidth + (bigEndian ? size - 1 - byte : byte);
          return { from: from + low - shift, offset, shift: low - 8 * byte, width: high - low };
        }),
      ),
  );
  const pieces = bytes.filter(({ width }) => width > 0).sort((a, b) => b.from - a.from);
  return { pieces, signed: range !== undefined && range.min < 0 };
}

function habits({ i2c, spi, bankAt = -1, mlc }: PartDescription, { spiAddressBits }: Simulation): string {
  const { read = 0, write = 0, increment = 0, dummyBytes = 0, page } = spi ?? {};
  const selectors = [page?.at ?? -1, page?.upper ?? 0, bankAt, mlc?.bank.at ?? -1];
  return braces(i2c?.increment ?? 0, read, write, increment, dummyBytes, spiAddressBits, ...selectors);
}

export function simulationView(part: PartDescription, tables: Simulation, c: CPart): object {
  const { fifo, sources } = part;
  const [pieces, patterns, pollBits] = [new SharedRows(), new SharedRows(), new SharedRows()];
  const reading = ({ pieces: own, signed }: Reading = { pieces: [], signed: false }): string =>
    braces(pieces.add(own.map(({ offset, shift, width }) => braces(offset, shift, width))), signed);
  const bits = (name: string, list: readonly CellBits[]): string =>
    table("sl::CellBits", name, list.map(cellBits));
  const triggers = tables.triggers.map(({ pattern, isCommand, resets, answer, poll }) => {
    const bytes = patterns.add(pattern.map(({ mask, value }) => braces(hex(mask), hex(value))));
    return braces(bytes, isCommand, resets, answer, poll);
  });
  const polls = tables.polls.map((poll) =>
    braces(pollBits.add(poll.bits.map(cellBits)), poll.isFree, poll.isLast, poll.pauseUs),
  );
  const answers = tables.answers.map(({ cell, length, register, isUnasked }) =>
    braces(cell, length, register, isUnasked),
  );
  const checksums = tables.checksums.map(({ cell, every, width, polynomial, start, withAddress }) =>
    braces(cell, every, width, hex(polynomial), hex(start), withAddress),
  );
  const readings = sources.map((source) => reading(source.reading));
  const words = fifo?.tags.flatMap((word) =>
    sources.map(({ id }) => reading(Object.hasOwn(word.readings, id) ? word.readings[id] : undefined)),
  );
  const ofFifo = fifo && [
    `static constexpr int fifo_status_at = ${hex(fifo.status.at)}, fifo_word_at = ${hex(fifo.word.at)};`,
    `static constexpr std::size_t fifo_status_length = ${fifo.status.length}, fifo_word_length = ${fifo.word.length};`,
    ...(["level", "overrun", "tag"] as const).map(
      (name) => `static constexpr sl::Reading fifo_${name}${reading(fifo[name])};`,
    ),
    table(
      "int",
      "tags",
      fifo.tags.map(({ tag }) => tag),
    ),
    table("sl::Reading", "word_readings", words!),
  ];
  return {
    members: [
      `static constexpr std::size_t register_width = ${tables.registerWidth}, cells = ${tables.cells};`,
      `static constexpr int banks = ${tables.banks};`,
      `static constexpr sl::BusHabits habits${habits(part, tables)};`,
      table(
        "std::size_t",
        "frame",
        tables.frame.map((cell) => hex(cell)),
      ),
      table(
        "std::size_t",
        "calibration",
        tables.calibration.map((cell) => hex(cell)),
      ),
      bits("at_power_on", tables.atPowerOn),
      bits("at_reset", tables.atReset),
      bits("at_sample", tables.atSample),
      bits("at_read", tables.atRead),
      table("sl::Trigger", "triggers", triggers),
      table("sl::PatternByte", "patterns", patterns.rows),
      table("sl::Answer", "answers", answers),
      table("sl::SimulatedPoll", "polls", polls),
      table("sl::CellBits", "poll_bits", pollBits.rows),
      table("sl::CellChecksum", "checksums", checksums),
      table("sl::Reading", "readings", readings),
      ...(ofFifo ?? []),
      table("sl::Piece", "pieces", pieces.rows),
    ],
    codes: part.settings
      .map((setting) => ({ id: setting.id, reading: codeReading(part, setting, tables.registerWidth) }))
      .filter((stored) => stored.reading.pieces.length > 0)
      .map((stored) => ({ id: stored.id, code: c.printer.count("memory", stored.reading) })),
  };
}
