import type { Command } from "commander";
import { includeDir } from "../../installation.js";
import { describe } from "../command.js";
import { print } from "../terminal.js";

export function define(command: Command): void {
  describe(
    command,
    "print the folder to put on your compiler's include path",
    'g++ -std=c++20 -I"$(sensorloom include-dir)" main.cc',
  ).action(() => print(`${includeDir}\n`));
}
