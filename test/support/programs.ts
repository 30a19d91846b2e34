import { Diagnostics } from "../../generator/input/diagnostics.js";
import { readModel } from "../../generator/learn/model.js";
import { compileModel } from "../../generator/mlc/compile.js";
import { importProgram } from "../../generator/mlc/import.js";
import { Workspace } from "./workspace.js";

const tree = "p2p_jolt <= 0.1\n| mean_accZ <= -0.5: down\n| mean_accZ > -0.5: up\np2p_jolt > 0.1: shaken\n";
/** The files of a small model with a filter and an end counter. */
export const example = (sensor = "LSM6DSOX", rate = 26) => ({
  "model.yaml": `sensor: ${sensor}
config: {acc_odr: ${rate}, acc_fs: 4, ws: 26}
filters: {jolt: {type: high_pass, input: accV}}
features: [mean_accZ, p2p_jolt]
trees: [{file: tree.txt, results: {up: 0, down: 4, shaken: 8}, end_counters: [0, 0, 2]}]`,
  "tree.txt": tree,
});

export function compile(files, model = "model.yaml") {
  const diagnostics = new Diagnostics();
  const program = compileModel(readModel(new Workspace(files).path(model), diagnostics), diagnostics);
  return { ...program, warnings: diagnostics.all.map(({ message }) => message).join("\n") };
}

/** The files that importing a program's text gives. */
export function imported(text, part, diagnostics = new Diagnostics()) {
  const files = importProgram(new Workspace().write("program", text), part, part.name, "", diagnostics);
  return Object.fromEntries(files.map(({ path, text }) => [path, text]));
}
