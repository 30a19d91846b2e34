import { expect } from "chai";
import { needs } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";

/** What each synthetic log was made to show, as the values of some outputs. */
const examples: Record<string, Record<string, unknown[]>> = {
  steps: { steps: Array.from({ length: 22 }, (_, step) => step + 1) },
  freezer: {
    too_warm: [false, true, false],
    silent: [false, true, false],
    heartbeat: Array.from({ length: 10 }, (_, minute) => 60_000 * (minute + 1)),
  },
  vibration: { strongest_hz: [25, 75], alarm: [false, true] },
};

for (const [name, expected] of Object.entries(examples)) {
  describe(`the ${name} example`, () => {
    const here = new Workspace();
    const simulate = (file: string, ...options: string[]) =>
      succeeds(here.sensorloom("simulate", `${root}examples/${name}/${file}`, "--strict", ...options));
    before(() => here.write("ts.ndjson", simulate("app.ts", "--format", "ndjson", "--no-type-check")));

    it("finds what its log holds", () => {
      const lines = here.read("ts.ndjson").trimEnd().split("\n");
      for (const [output, values] of Object.entries(expected))
        expect(lines.flatMap((line) => JSON.parse(line)[output] ?? [])).to.deep.equal(values);
    });

    it("gives the same in C++", function () {
      needs(this, "g++");
      simulate("app.hpp", "--expect", "ts.ndjson", "--tolerance", "1e-6");
    });
  });
}
