// Builds programs for a Cortex-M4 and runs them in QEMU. The benchmarks use it too.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const board = join(root, "examples/firmware/board");

export const armTools: string[] = ["arm-none-eabi-g++", "qemu-system-arm"];

const flags = `-Os -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -Wall -Wextra -Werror -Wno-psabi
  -fno-exceptions -fno-rtti -fno-threadsafe-statics -ffunction-sections -fdata-sections
  -nostartfiles --specs=nano.specs -Wl,--gc-sections`.split(/\s+/);

const run = (program: string, args: readonly string[], input?: string): string =>
  execFileSync(program, args, { input, encoding: "utf8", timeout: 120_000, stdio: "pipe" });

/** Builds `sources`, which may include "board.hpp", into `elf`. A program that needs a heap does not link. */
export function buildFirmware(
  elf: string,
  sources: readonly string[],
  more: readonly string[] = ["-std=c++20"],
): string {
  const folders = [`-I${join(root, "dist/include")}`, `-I${board}`];
  run("arm-none-eabi-g++", [
    ...flags,
    ...folders,
    ...more,
    "-T",
    join(board, "mps2.ld"),
    join(board, "startup.cc"),
    ...sources,
    "-o",
    elf,
  ]);
  return elf;
}

/** Bytes of code, constants and initial data. */
export function flashBytes(elf: string): number {
  const [text, data] = run("arm-none-eabi-size", [elf]).split("\n")[1]!.trim().split(/\s+/).map(Number);
  return text! + data!;
}

export function heapSymbols(elf: string): string[] {
  return run("arm-none-eabi-nm", [elf]).match(/\b(_?(malloc|calloc|sbrk)(_r)?|_Zn[wa]\w+)$/gm) ?? [];
}

/** One of QEMU's own sensor models, and the properties to set on it from outside before the program starts. */
interface QemuSensor {
  readonly model: string;
  readonly address: number;
  readonly set: Readonly<Record<string, number>>;
}

/** What the program printed; it must exit with 0. Each instruction takes the same time, so runs repeat exactly. */
export function runFirmware(elf: string, sensors: readonly QemuSensor[] = []): string {
  const settings = sensors.flatMap(({ set }, index) =>
    Object.entries(set).map(([property, value]) => ({
      execute: "qom-set",
      arguments: { path: `/machine/peripheral/sensor${index}`, property, value },
    })),
  );
  const commands = [{ execute: "qmp_capabilities" }, ...settings, { execute: "cont" }];
  const replies = run(
    "qemu-system-arm",
    [
      ..."-M mps2-an386 -display none -serial null -monitor none -icount shift=7,sleep=off -S -qmp stdio".split(
        " ",
      ),
      ...[
        "-chardev",
        `file,id=console,path=${elf}.out`,
        "-semihosting-config",
        "enable=on,target=native,chardev=console",
      ],
      ...sensors.flatMap(({ model, address }, index) => [
        "-device",
        `${model},id=sensor${index},bus=i2c,address=${address}`,
      ]),
      ...["-kernel", elf],
    ],
    commands.map((command) => `${JSON.stringify(command)}\n`).join(""),
  );
  if (replies.includes('"error"')) throw new Error(`QEMU refused a value: ${replies}`);
  return readFileSync(`${elf}.out`, "utf8");
}

/** The instructions in a span of `board::ticks()`: a tick is 40 ns, and an instruction 128. */
export function instructionsIn(ticks: number): number {
  return Math.round((ticks * 40) / 128);
}
