import { buildSync } from "esbuild";
import { root, Workspace } from "./workspace.js";

/**
 * A folder whose files `i2c-1`, `i2c-2` and `spidev0.0` are buses to the command. `setup` is JavaScript that
 * fills `kernel.devices`; it can use `SimulatedDevice` and the built-in `parts`. Setting NO_KOFFI hides koffi.
 */
export function fakeBoard(setup: string, files: Record<string, string> = {}) {
  const workspace = new Workspace({ "i2c-1": "", "i2c-2": "", "spidev0.0": "", ...files }).linkPackage();
  const contents = `
    const kernel = new (require("./test/support/fake-kernel.ts").FakeKernel)();
    const { SimulatedDevice } = require("sensorloom");
    const parts = require("sensorloom/sensors");
    const Module = require("node:module");
    const load = Module._load;
    Module._load = (name, ...rest) => {
      if (name !== "koffi") return load(name, ...rest);
      if (process.env.NO_KOFFI) throw new Error("not installed");
      return kernel.koffi;
    };
    process.on("exit", () => require("node:fs").writeFileSync("kernel.log", kernel.log.join("\\n")));
    ${setup}`;
  buildSync({
    stdin: { contents, resolveDir: root },
    bundle: true,
    platform: "node",
    external: ["sensorloom"],
    outfile: workspace.path("board.cjs"),
  });
  const start = ["-r", "./board.cjs", `${root}dist/bin/sensorloom.cjs`];
  return {
    workspace,
    start,
    sensorloom: (line: string, env: Record<string, string> = {}) =>
      workspace.run(process.execPath, [...start, ...line.split(" ")], { env }),
    /** The transactions of the last command. */
    transactions: () => workspace.read("kernel.log").split("\n"),
  };
}
