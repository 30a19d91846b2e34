// The entry of both binaries.
import { join } from "node:path";
import { loadBundle } from "./bytecode.js";
import type * as Main from "./main.js";

declare const PROGRAM: Main.BinaryName;

const args = process.argv.slice(2);
const command = /^[a-z][\w-]{0,20}$/.test(args[0] ?? "") && !args.includes("--help") ? args[0]! : "help";
const bundle = PROGRAM === "sensorloom" && args[0] === "generate" ? "generate.cjs" : "main.cjs";
const { main } = loadBundle(join(__dirname, bundle), `${PROGRAM}-${command}`) as typeof Main;
void main(PROGRAM, args);
