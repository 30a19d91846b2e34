// The size of examples/firmware, as its own `freezer.size` target reports it.
import { join } from "node:path";
import { type Benchmark, root, run } from "./measure.js";

export const benchmark: Benchmark = (scratch) => {
  run(["cmake", "-S", join(root, "examples/firmware"), "-B", "build"], scratch);
  const { stdout } = run(["cmake", "--build", "build", "--target", "freezer.size"], scratch);
  const sizes = /(\d+) bytes of flash, (\d+) bytes of RAM/.exec(stdout);
  if (!sizes) throw new Error("freezer.size printed no sizes");
  return [
    { name: "freezer alarm, flash", value: Number(sizes[1]), unit: "bytes" },
    { name: "freezer alarm, static RAM", value: Number(sizes[2]), unit: "bytes" },
  ];
};
