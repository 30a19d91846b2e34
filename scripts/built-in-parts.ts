// Sends the built-in specs through the generator, as a user's would go.
import { execFileSync } from "node:child_process";
import { builtInSpecs } from "../generator/installation.js";

function generate(args: readonly string[], env: NodeJS.ProcessEnv = {}): void {
  execFileSync(process.execPath, ["dist/bin/sensorloom.cjs", "generate", ...args], {
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
}

export function generateBuiltInParts(): void {
  // Most runs of the command are this one, so its bytecode is what the launcher keeps.
  generate([...builtInSpecs(), "--header", "generator/precompiled/warm-up.h"], {
    SENSORLOOM_SAVE_BYTECODE: "1",
  });
  generate([...builtInSpecs(), "--cpp", "dist/include", "--ts", "dist/sensors"]);
}
