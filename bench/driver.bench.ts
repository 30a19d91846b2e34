import { readdirSync } from "node:fs";
import { join } from "node:path";
import { buildFirmware, flashBytes, heapSymbols, runFirmware } from "../test/support/qemu.js";
import { type Benchmark, root } from "./measure.js";

export const benchmark: Benchmark = (scratch) => {
  const build = (name: string, elf = name, ...flags: string[]): string =>
    buildFirmware(
      join(scratch, `${elf}.elf`),
      [join(root, "bench/driver", `${name}.cc`)],
      ["-std=c++17", ...flags],
    );
  const everyPart = readdirSync(join(root, "dist/include/sensorloom/parts"), {
    recursive: true,
    encoding: "utf8",
  })
    .filter((path) => path.endsWith(".hpp"))
    .flatMap((path) => ["-include", `sensorloom/parts/${path}`]);

  const [generated, byHand] = [build("generated"), build("by_hand")];
  if (runFirmware(generated) !== runFirmware(byHand))
    throw new Error("the two drivers differ in their traffic or values");
  const harness = flashBytes(build("empty"));
  const [ours, theirs] = [flashBytes(generated) - harness, flashBytes(byHand) - harness];
  const shared = flashBytes(build("generated", "shared", "-DSHARED_BETWEEN_FILES")) - harness;
  const unused = flashBytes(build("generated", "all", ...everyPart)) - flashBytes(generated);
  return [
    {
      name: "ISM330DHCX flash, with the driver shared between files",
      value: shared,
      unit: "bytes",
      atMost: 1000,
    },
    {
      name: "the same, against a hand-written one with equal duties",
      value: shared / theirs,
      unit: "×",
      detail: `${theirs} bytes by hand, and ${ours} generated for one file`,
    },
    { name: "heap functions linked", value: heapSymbols(generated).length, unit: "", atMost: 0 },
    { name: "flash for including all the other parts", value: unused, unit: "bytes", atMost: 0 },
  ];
};
