// Chips for the Uno's buses. They are written from the datasheets' facts, and share nothing with the specs.
import type { I2cChip, SpiChip } from "./board.js";

/** Runs of bytes, by the address of each run's first. */
type Contents = Record<number, number[]>;

function registersWith(contents: Contents) {
  const registers = new Uint8Array(256);
  for (const [at, bytes] of Object.entries(contents)) registers.set(bytes, Number(at));
  return registers;
}

interface Quirks {
  /** For each register, the bits that read as 0 whatever was written. */
  selfClearing?: Record<number, number>;
  /** The chip does not answer between these times, and has forgotten what was written when it is back. */
  unpoweredMs?: [from: number, to: number];
}

export function registerChip(address: number, contents: Contents, quirks: Quirks = {}): I2cChip {
  const [offMs, onMs] = quirks.unpoweredMs ?? [Infinity, Infinity];
  const [before, after] = [registersWith(contents), registersWith(contents)];
  let registers = before;
  let at = 0;
  let isPointing = false;
  return {
    address,
    start(isWrite, nowMs) {
      isPointing = isWrite;
      registers = nowMs < offMs ? before : after;
      return nowMs < offMs || nowMs >= onMs;
    },
    write(byte) {
      if (isPointing) at = byte;
      else registers[at] = byte & ~(quirks.selfClearing?.[at] ?? 0);
      if (!isPointing) at++;
      isPointing = false;
      return true;
    },
    read: () => registers[at++],
  };
}

/** Its first byte is a register's address, with the top bit set for a read. It ignores writes. */
export function spiChip(mode: number, contents: Contents): SpiChip {
  const registers = registersWith(contents);
  let command = 0;
  return {
    mode,
    exchange(byte, position) {
      if (position === 0) command = byte;
      return position > 0 && command >= 0x80 ? registers[command - 0x80 + position - 1] : 0xff;
    },
  };
}

/** The datasheet gives 0x92 as the checksum of 0xBEEF, and this model needs no other word but 0. */
const [beef, zero] = [
  [0xbe, 0xef, 0x92],
  [0, 0, 0x81],
];

export const sht31Readings = { temperature: -45 + (175 * 0xbeef) / 65535, humidity: (100 * 0xbeef) / 65535 };

/** It refuses a command that it does not know, and a read before its measurement is done. */
export function sht31({ corruptsUntilMs = 0 } = {}): I2cChip {
  const singleShotMs = new Map([
    [0x2400, 15],
    [0x240b, 6],
    [0x2416, 4],
  ]);
  const periodsMs = new Map([
    [0x20, 2000],
    [0x21, 1000],
    [0x22, 500],
    [0x23, 250],
    [0x27, 100],
  ]);
  const [stop, reset, clearStatus, heaterOff, status, serial, fetch] = [
    0x3093, 0x30a2, 0x3041, 0x3066, 0xf32d, 0x3682, 0xe000,
  ];
  let written: number[] = [];
  let reply: number[] = [];
  let [busyUntilMs, periodMs, nextSampleMs] = [0, 0, Infinity];

  function obey(command: number, nowMs: number) {
    const measurement = [...beef, 0xbe, nowMs < corruptsUntilMs ? 0xee : 0xef, 0x92];
    reply = [];
    if (singleShotMs.has(command)) [reply, busyUntilMs] = [measurement, nowMs + singleShotMs.get(command)!];
    else if (periodsMs.has(command >> 8))
      [periodMs, nextSampleMs] = [periodsMs.get(command >> 8)!, nowMs + 15];
    else if (command === stop || command === reset) [nextSampleMs, busyUntilMs] = [Infinity, nowMs + 1];
    else if (command === status) reply = [...zero];
    else if (command === serial) reply = [...beef, ...beef];
    else if (command !== fetch) return command === clearStatus || command === heaterOff;
    else if (nowMs >= nextSampleMs) {
      reply = measurement;
      while (nextSampleMs <= nowMs) nextSampleMs += periodMs;
    }
    return true;
  }

  return {
    address: 0x44,
    start(isWrite, nowMs) {
      written = [];
      return nowMs >= busyUntilMs && (isWrite || reply.length > 0);
    },
    write: (byte, nowMs) => written.push(byte) === 1 || obey((written[0] << 8) | byte, nowMs),
    read: () => reply.shift() ?? 0xff,
  };
}
