import { expect } from "chai";
import { join } from "node:path";
import { needs, tsxLoader } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";

const moduleAt = (name: string) => JSON.stringify(join(root, "generator/cli", name));
const program = `
import { setTimeout } from "node:timers/promises";
import { withProgress } from ${moduleAt("progress.ts")};
import { print, printNote } from ${moduleAt("terminal.ts")};
await withProgress("working", async (advance) => {
  for (const [fraction, say] of [[0.25, () => printNote("a note")], [0.5, () => print("a result\\n")], [1, () => {}]]) {
    await setTimeout(350);
    advance(fraction);
    await say();
  }
});`;

/** What a terminal is left showing. Any other control sequence stays in the text. */
function screen(written: string) {
  const overwrite = (line: string, text: string) => text + line.slice(text.length);
  return written.split("\n").map((line) => line.split("\r\x1b[K").at(-1)!.split("\r").reduce(overwrite));
}

describe("the progress bar", () => {
  const workspace = new Workspace({ "main.mjs": program });
  const env = { NODE: process.execPath, LOADER: tsxLoader };

  it("gives way to notes and results on a terminal, and leaves nothing behind", function () {
    needs(this, "script");
    const command = '"$NODE" --import "$LOADER" main.mjs';
    const written = succeeds(workspace.run("script", ["-qec", command, "/dev/null"], { env }));
    expect(written.match(/working \d+%/g)).to.deep.equal(["working 25%", "working 50%", "working 100%"]);
    expect(screen(written)).to.deep.equal(["a note", "a result", ""]);
  });

  it("stays out of a pipe", () => {
    const { stdout, stderr } = workspace.run(env.NODE, ["--import", env.LOADER, "main.mjs"]);
    expect([stdout, stderr]).to.deep.equal(["a result\n", "a note\n"]);
  });
});
