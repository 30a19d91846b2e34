// Sends the built-in specs through the generator, as a user's would go.
import { execFileSync } from "node:child_process";
import { builtInSpecs } from "../generator/installation.js";

export function generateBuiltInParts(): void {
  const outputs = ["--c", "dist/include", "--cpp", "dist/include", "--ts", "dist/sensors"];
  execFileSync(process.execPath, ["dist/bin/sensorloom.cjs", "generate", ...builtInSpecs(), ...outputs], {
    stdio: "inherit",
  });
}
