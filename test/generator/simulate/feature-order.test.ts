import { expect } from "chai";
import { cpSync } from "node:fs";
import { firstRelease } from "../../releases/first-release.js";
import { needs } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

describe("the features of a tree that the first release stored, in the wrong order", () => {
  for (const file of ["app.ts", "app.hpp"]) {
    it(`get a warning, in ${file}`, function () {
      if (file.endsWith(".hpp")) needs(this, "c++");
      const workspace = new Workspace();
      cpSync(`${firstRelease}/examples/classify`, workspace.dir, { recursive: true });
      const warnings = () => {
        const result = workspace.sensorloom("place", file);
        succeeds(result);
        return result.stderr;
      };
      expect(warnings()).not.to.include("out of order");
      const swapped = { p2p_accX: "var_accY", var_accY: "p2p_accX" };
      workspace.write(
        file,
        workspace.read(file).replace(/p2p_accX|var_accY/g, (name) => swapped[name]),
      );
      expect(warnings()).to.match(/warning: input \d of ".*" is out of order; the tree takes /);
    });
  }
});
