// Sends the built-in specs through the generator, as a user's would go.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { builtInSpecs } from "../generator/installation.js";

function sensorloom(args: readonly string[], env: NodeJS.ProcessEnv = {}): void {
  execFileSync(process.execPath, ["dist/bin/sensorloom.cjs", ...args], {
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
}

export function generateBuiltInParts(): void {
  // A typical run of each bundle, whose bytecode the launcher keeps.
  const saving = { SENSORLOOM_SAVE_BYTECODE: "1" };
  sensorloom(["check", ...builtInSpecs()], saving);
  sensorloom(["generate", ...builtInSpecs(), "--header", "dist/warm-up.h"], saving);
  rmSync("dist/warm-up.h");
  sensorloom(["generate", ...builtInSpecs(), "--cpp", "dist/include", "--ts", "dist/sensors"]);
}
