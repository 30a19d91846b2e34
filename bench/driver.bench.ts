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
      name: "ISM330DHCX flash, against a hand-written driver",
      value: ours / theirs,
      unit: "×",
      atMost: 1.5,
      detail: `${ours} bytes against ${theirs}`,
    },
    {
      name: "the same, if the driver is shared between files",
      value: shared / theirs,
      unit: "×",
      detail: `${shared} bytes`,
    },
    { name: "heap functions linked", value: heapSymbols(generated).length, unit: "", atMost: 0 },
    { name: "flash for including the ten other parts", value: unused, unit: "bytes", atMost: 0 },
  ];
};
