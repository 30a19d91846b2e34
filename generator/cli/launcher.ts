// The entry of both binaries. It starts the bundle from bytecode that the build saved, where V8 accepts it.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Main from "./main.js";

declare const PROGRAM: Main.ProgramName;

const name = PROGRAM === "sensorloom" && process.argv[2] === "generate" ? "generate" : "main";
const bundle = join(__dirname, `${name}.cjs`);
const cache = join(__dirname, `${name}.cache`);
const script = new Script(`(function (module, require, __filename) {${readFileSync(bundle, "utf8")}\n})`, {
  // Bytecode keeps this name, so it must not be the path on the machine that built it.
  filename: `node_modules/sensorloom/dist/bin/${name}.cjs`,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const loaded = { exports: {} as typeof Main };
(script.runInThisContext() as (...parameters: unknown[]) => void)(loaded, require, bundle);

// Saved on exit, so that it holds the functions that a real run compiled.
if (process.env["SENSORLOOM_SAVE_BYTECODE"])
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));
void loaded.exports.main(PROGRAM, process.argv.slice(2));
