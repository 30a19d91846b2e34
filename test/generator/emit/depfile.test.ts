import { expect } from "chai";
import { utimesSync } from "node:fs";
import { resolve } from "node:path";
import { depfile } from "../../../generator/emit/depfile.js";
import { InputError } from "../../../generator/input/diagnostics.js";
import { needs } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const marks = [..." \t!\"#$%&'()*+,-:;<=>?@[\\]^`{|}~é", "(1)", "[1]", "\\#", "\\ "];
const names = marks.flatMap((mark) => [`a${mark}b/s.yaml`, `ab${mark}/s.yaml`, `${mark}s`, `s${mark}`]);

function attempt(target: string, input: string) {
  try {
    return depfile(target, [input]);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

describe("a depfile", () => {
  const accepted = names.filter((name) => attempt("out", name));

  const tools = {
    make: (targets: string[]) => ({
      Makefile: `all: ${targets.join(" ")}\n${targets.map((name) => `${name}:\n\t@echo made $@.; touch $@\n-include ${name}.d\n`).join("")}`,
    }),
    ninja: (targets: string[]) => ({
      "build.ninja": `rule r\n  command = touch $out\n  description = made $out.\n  depfile = $out.d\n${targets.map((name) => `build ${name}: r\n`).join("")}`,
    }),
  };
  for (const [tool, buildFile] of Object.entries(tools)) {
    it(`that is not refused makes ${tool} rebuild exactly when an input changes`, function () {
      needs(this, tool);
      const workspace = new Workspace(buildFile(accepted.map((_, index) => `out${index}`)));
      const setTimes = (seconds: number) => {
        for (const name of accepted) utimesSync(workspace.path(name), seconds, seconds);
      };
      const rebuilt = () => {
        const said = succeeds(workspace.run(tool));
        return accepted.filter((_, index) => said.includes(`made out${index}.`));
      };
      accepted.forEach((name, index) => {
        workspace.write(name, "");
        workspace.write(`out${index}.d`, depfile(`out${index}`, [name]));
      });
      setTimes(1000);
      rebuilt();
      expect(rebuilt()).to.deep.equal([]);
      setTimes(Date.now() / 1000 + 100);
      expect(rebuilt()).to.deep.equal(accepted);
    });
  }

  it("takes the names that people use, and refuses those that a tool would misread", () => {
    expect(accepted).to.include.members([..." #$%+,:@~é", "(1)"].map((mark) => `a${mark}b/s.yaml`));
    for (const mark of "=;|&'") expect(() => depfile("out", [`a${mark}b/s.yaml`])).to.throw(`the "${mark}"`);
    expect(() => depfile("100%.h", [])).to.throw('the "%"');
  });

  it("leaves out an awkward folder above the project", () => {
    const start = process.cwd();
    const workspace = new Workspace({ "R&D/build/.keep": "" });
    process.chdir(workspace.path("R&D/build"));
    try {
      expect(depfile("out", [resolve("../s.yaml")])).to.equal("out: \\\n  ../s.yaml\n../s.yaml:\n");
    } finally {
      process.chdir(start);
    }
  });
});
