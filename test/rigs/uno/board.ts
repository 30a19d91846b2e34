// Builds a sketch with Debian's Arduino core, and runs it on avr8js's model of the Uno's processor.
import * as avr from "avr8js";
import { mkdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { succeeds, type Workspace } from "../../support/workspace.js";

export const unoTools = ["arduino-builder", "avr-g++", "avr-objcopy"];

const hertz = 16e6;
const flashBytes = 32768;
const ramBytes = 2048;

/** Builds against the libraries in the workspace's libraries/. Returns the program and the builder's report. */
export function buildSketch(workspace: Workspace, sketch: string) {
  // The core is compiled once, since every sketch is built in the same folder.
  mkdirSync(workspace.path("build"), { recursive: true });
  const result = workspace.run("arduino-builder", [
    ...["-compile", "-fqbn", "arduino:avr:uno", "-warnings", "all", "-tools", "/usr/bin"],
    ...["-hardware", "/usr/share/arduino/hardware", "-hardware", "/usr/share/arduino-builder"],
    // Debian's core uses this macro, and Debian's compiler does not define it.
    ...["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=9"],
    ...["-libraries", workspace.path("libraries"), "-build-path", workspace.path("build"), sketch],
  ]);
  const report = succeeds(result) + result.stderr;
  const elf = `build/${basename(sketch)}.elf`;
  succeeds(workspace.run("avr-objcopy", ["-O", "binary", "-R", ".eeprom", elf, "flash.bin"]));
  return { program: readFileSync(workspace.path("flash.bin")), report };
}

export interface I2cChip {
  address: number;
  /** A start condition with the chip's address. Returns whether the chip acknowledges it. */
  start(isWrite: boolean, nowMs: number): boolean;
  write(byte: number, nowMs: number): boolean;
  read(): number;
}

export interface SpiChip {
  mode: number;
  /** `position` counts from the fall of the select line, which is pin 10. */
  exchange(byte: number, position: number): number;
}

function connectI2c(cpu: avr.CPU, chip: I2cChip | undefined, transactions: Set<string>) {
  const twi = new avr.AVRTWI(cpu, avr.twiConfig, hertz);
  const nowMs = () => (cpu.cycles / hertz) * 1000;
  const messages: { kind: string; length: number }[] = [];
  // A byte and its acknowledgement take nine clocks.
  const afterAByte = (complete: () => void) =>
    void cpu.addClockEvent(complete, (9 * hertz) / twi.sclFrequency);
  twi.eventHandler = {
    start: () => twi.completeStart(),
    connectToSlave(address, isWrite) {
      messages.push({ kind: isWrite ? "w" : "r", length: 0 });
      afterAByte(() => twi.completeConnect(address === chip?.address && chip.start(isWrite, nowMs())));
    },
    writeByte(byte) {
      messages.at(-1)!.length++;
      afterAByte(() => twi.completeWrite(chip!.write(byte, nowMs())));
    },
    readByte() {
      messages.at(-1)!.length++;
      afterAByte(() => twi.completeRead(chip!.read()));
    },
    stop() {
      transactions.add(
        messages
          .splice(0)
          .map(({ kind, length }) => kind + length)
          .join(" "),
      );
      twi.completeStop();
    },
  };
}

function connectSpi(cpu: avr.CPU, chip: SpiChip | undefined) {
  const spi = new avr.AVRSPI(cpu, avr.spiConfig, hertz);
  const port = new avr.AVRIOPort(cpu, avr.portBConfig);
  const isSelected = () => port.pinState(2) === avr.PinState.Low;
  let position = 0;
  port.addListener(() => {
    if (!isSelected()) position = 0;
  });
  spi.onByte = (byte) => {
    const reply = isSelected() && spi.spiMode === chip?.mode ? chip.exchange(byte, position++) : 0xff;
    cpu.addClockEvent(() => spi.completeTransfer(reply), spi.transferCycles);
  };
}

/** Runs for `seconds` of the board's time, or `maxLines`. Returns the lines, and the kinds of I2C transaction. */
export function runOnUno(
  program: Uint8Array,
  seconds: number,
  chips: { i2c?: I2cChip; spi?: SpiChip },
  maxLines = Infinity,
) {
  const flash = new Uint8Array(flashBytes);
  flash.set(program);
  const cpu = new avr.CPU(new Uint16Array(flash.buffer), ramBytes);
  const printed: number[] = [];
  let lines = 0;
  const transactions = new Set<string>();
  new avr.AVRTimer(cpu, avr.timer0Config);
  new avr.AVRUSART(cpu, avr.usart0Config, hertz).onByteTransmit = (byte) => {
    printed.push(byte);
    if (byte === 0x0a) lines++;
  };
  connectI2c(cpu, chips.i2c, transactions);
  connectSpi(cpu, chips.spi);
  while (cpu.cycles < seconds * hertz && lines < maxLines) {
    avr.avrInstruction(cpu);
    cpu.tick();
  }
  const output = Buffer.from(printed.slice(0, printed.lastIndexOf(0x0a) + 1)).toString();
  return { output, transactions: [...transactions] };
}
