// The C++ runtime on a Cortex-M4, against loops written by hand.
import { join } from "node:path";
import { buildFirmware, flashBytes, instructionsIn, runFirmware } from "../test/support/qemu.js";
import { type Benchmark, root } from "./measure.js";

const rows = 2080;

function measure(
  version: string,
  scratch: string,
): { instructions: number; flash: number; checksum: number } {
  const flags = [
    "-std=c++20",
    "-fno-math-errno",
    "-ffp-contract=off",
    `-DVERSION=${version}`,
    `-DROWS=${rows}`,
  ];
  const elf = buildFirmware(join(scratch, "flow.elf"), [join(root, "bench/flow/firmware.cc")], flags);
  const [ticks, checksum] = runFirmware(elf).split(" ").map(Number);
  return { instructions: instructionsIn(ticks!) / rows, flash: flashBytes(elf), checksum: checksum! };
}

export const benchmark: Benchmark = (scratch) =>
  ["peak", "wide"].flatMap((graph) => {
    const flow = measure(`${graph}::Flow`, scratch);
    const byHand = measure(`${graph}::ByHand`, scratch);
    if (!flow.checksum || flow.checksum !== byHand.checksum)
      throw new Error(`the two versions of ${graph} disagree`);
    return [
      {
        name: `${graph} graph, instructions against a hand-written loop`,
        value: flow.instructions / byHand.instructions,
        unit: "×",
        atMost: 1.1,
        detail: `${flow.instructions.toFixed(1)} and ${byHand.instructions.toFixed(1)} a row`,
      },
      {
        name: `${graph} graph, flash beyond the hand-written loop's`,
        value: flow.flash - byHand.flash,
        unit: "bytes",
        atMost: 256,
        detail: `whole images of ${flow.flash} and ${byHand.flash}`,
      },
    ];
  });
